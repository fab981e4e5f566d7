import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("WSRP_DATA") or Path(__file__).parents[3] / "shared" / "data")


def data_folder(name):
    """A folder of benchmark data, which the project does not ship. Skips the test without it."""
    if not (DATA / name).exists():
        pytest.skip(f"needs the benchmark data {name!r}: set WSRP_DATA to the folder that holds it")
    return DATA / name
