"""Finds the data for tests and benchmarks."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DATA = Path(os.environ.get("WSRP_DATA") or ROOT.parent / "shared" / "data")
PACKED = ROOT / "tests" / "data"
"""The synthetic sets, compressed."""
UNPACKED = ROOT / ".bench" / "data"
"""Where they are unpacked, and where the benchmarks put the sets that they derive."""


def find_data(name):
    """The folder or file of that name, or None."""
    for folder in DATA, UNPACKED:
        if (folder / name).exists():
            return folder / name
    if not (archive := PACKED / f"{name}.tar.xz").exists():
        return None
    with new_folder(UNPACKED / name) as draft:
        shutil.unpack_archive(archive, draft.parent, filter="data")
    return UNPACKED / name


@contextlib.contextmanager
def new_folder(folder):
    """A draft that becomes `folder` once it is whole, unless another process was quicker."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
        draft = Path(temporary, folder.name)
        draft.mkdir()
        yield draft
        try:
            draft.rename(folder)
        except OSError:
            if not folder.exists():
                raise


def data_folder(name):
    """As `find_data`, but skips the test without it. The public sets are not shipped."""
    if not (found := find_data(name)):
        pytest.skip(f"needs the benchmark data {name!r}: set WSRP_DATA to the folder that holds it")
    return found
