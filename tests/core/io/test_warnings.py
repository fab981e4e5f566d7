import json

import pytest

import wsrp
from support import day_data

THREE = [{"start": 480 + 60 * n} for n in range(3)]


def read(tmp_path, data):
    (path := tmp_path / "day.json").write_text(json.dumps(data))
    said = []
    instance = wsrp.read_instance(path, warn=said.append)
    assert instance.warnings == tuple(said)
    return instance


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (day_data([], [{}]), "no visits to plan"),
        (
            day_data([{"start": 480, "skills": ["Hoist"]}], [{"skills": ["hoist"]}]),
            "the skill 'Hoist' and a worker 'hoist'",
        ),
        (
            day_data([{"start": 480, "area": "north "}], [{"areas": ["north"]}]),
            "the area 'north ' and a worker 'north'",
        ),
        (day_data(THREE, [{}], {"a": 0, "b": 0}), "Every travel time is 0"),
        (day_data([v | {"duration": 0.5} for v in THREE], [{}]), "more than 0.5 min"),
        (day_data([{"start": hour} for hour in (8, 9.5, 17)], [{}]), "09:30 is 570"),
        (day_data(THREE, [{}, {"max_minutes": 8}]), "maximum of w1 is fewer minutes"),
        (day_data(THREE, [{"max_minutes": 2250}]), "of w0 is more than 24 hours"),
        (day_data(THREE, [{"rules": {"contract_minutes": 37.5}}]), "write 2250"),
        (day_data(THREE, [{}], warnings=["A column was not used."]), "A column was not used."),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_likely_slip_is_warned_of_and_kept(tmp_path, data, words):
    (warning,) = read(tmp_path, data).warnings
    assert words in warning


def test_an_ordinary_day_has_no_warnings(tmp_path):
    assert read(tmp_path, wsrp.sample_instance().to_data()).warnings == ()


def test_a_converted_day_keeps_what_was_skipped_but_not_what_can_still_be_mended(tmp_path):
    instance = read(tmp_path, day_data([], [{}], warnings=["A column was not used."]))
    wsrp.write_instance(instance, path := tmp_path / "copy.json")
    assert json.loads(path.read_text())["warnings"] == ["A column was not used."]
