import json
import os

import pytest

import wsrp
from support import day, day_data

TEXT = json.dumps(day_data([{"start": 500, "id": "Zoë"}], [{}]), ensure_ascii=False, indent=1)


@pytest.mark.parametrize("name", ["day.json", "day"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_is_read(tmp_path, encoding, name):
    (tmp_path / name).write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert wsrp.read_instance(tmp_path / name).visits[0].id == "Zoë"


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "is empty"),
        (b'{"format": "wsrp-instance",\n "version" 1}', "line 2, column 12: is not valid JSON"),
        (TEXT.encode()[:-20], "is not valid JSON"),
        (TEXT.encode("cp1252"), r"line \d+: is not UTF-8"),
        (b'{"visits": [{"id": "v1", "start": 1, "start": 2}]}', "'v1'.*'start' twice"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"version": ' + b"9" * 5000 + b"}", "thousands of digits"),
        (b"[1, 2]", "is not a wsrp-instance file"),
        (b"null", "is not a wsrp-instance file|is in no format"),
        (b'{"format": "wsrp-plan", "version": 1}', "Its format is 'wsrp-plan'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_named_with_the_place(tmp_path, content, complaint):
    (tmp_path / "day.json").write_bytes(content)
    with pytest.raises(wsrp.InputError, match=f"day.json: .*({complaint})"):
        wsrp.read_instance(tmp_path / "day.json")


def test_a_missing_file_is_called_missing(tmp_path):
    with pytest.raises(wsrp.InputError, match=r"gone\.csv: cannot be read: No such file"):
        wsrp.read_instance(tmp_path / "gone.csv")


def test_a_file_over_1_gb_is_refused(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(10**9 + 1)
    with pytest.raises(wsrp.InputError, match="limit of 1 GB"):
        wsrp.read_instance(tmp_path / "huge.json")


def test_a_failed_write_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "day.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(wsrp.InputError, match=r"day\.json: cannot be written: No space"):
        wsrp.write_instance(day([], []), path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_write_goes_through_a_link_and_keeps_the_permissions(tmp_path):
    (real := tmp_path / "real").touch(0o600)
    (link := tmp_path / "link").symlink_to(real)
    wsrp.write_file(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_checking_a_path_creates_nothing(tmp_path):
    wsrp.check_writable(tmp_path / "plan.json")
    assert not list(tmp_path.iterdir())
