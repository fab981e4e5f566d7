import os
import sys
from pathlib import Path

import attrs
import pytest

import wsrp
from support import roads
from wsrp_roads._routing import programs

INSTALLED_BY_CI = Path(sys.prefix) / "osrm" / "osrm" / "bin"


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def own_cache(shared_cache, monkeypatch):
    monkeypatch.setattr(wsrp, "cache_folder", lambda: shared_cache)
    monkeypatch.setenv("PATH", f"{INSTALLED_BY_CI}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    (folder := tmp_path / "cache").mkdir()
    monkeypatch.setattr(wsrp, "cache_folder", lambda: folder)
    return folder


@pytest.fixture(scope="session")
def tiny_map(tmp_path_factory):
    import osmium

    folder = tmp_path_factory.mktemp("map")
    with osmium.SimpleWriter(folder / "tiny.osm.pbf") as writer:
        for thing in osmium.FileProcessor(osmium.io.FileBuffer(roads.map_as_xml(), "osm")):
            writer.add(thing)
    return folder / "tiny.osm.pbf"


@pytest.fixture
def osrm(own_cache):
    if not programs.installation():
        assert not os.environ.get("WSRP_NEEDS_OSRM"), "OSRM should have been installed"
        pytest.skip("needs OSRM: see docs/roads.md")
    return programs.installation()


@pytest.fixture
def read(tmp_path):
    """Writes a day as `support.roads.write_day` does, and reads it with the options given."""

    def read(places, modes=("car",), fields=None, **options):
        path = roads.write_day(tmp_path / "day.json", places, modes, **fields or {})
        day = wsrp.read_instance(path, warn=lambda message: None, **options)
        # Those that name the file are the core's, about days as odd as these.
        return attrs.evolve(day, warnings=tuple(w for w in day.warnings if str(path) not in w))

    return read
