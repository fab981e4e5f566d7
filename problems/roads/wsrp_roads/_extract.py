"""The user's map: an OpenStreetMap extract."""

import importlib.util
from pathlib import Path

import wsrp
from wsrp_roads import _cache

INSTALL_OSMIUM = (
    "reading a map needs wsrp's extra 'roads'. In wsrp's folder, run: pip install '.[roads]'. "
    "Or install its parts: pip install osmium, and on Python 3.12 or later osrm-bindings."
)
FETCH_AGAIN = "Download it again, as an .osm.pbf file."


class Extract:
    """`key` stands for the content in the cache. `format` is the file's proper ending."""

    def __init__(self, path: Path) -> None:
        if not importlib.util.find_spec("osmium"):
            raise wsrp.InputError(INSTALL_OSMIUM, file=str(path))
        self.path = path
        self.key = _cache.key_of_file(path)
        self.format = self._recognise()

    def fault(self, message: str) -> wsrp.InputError:
        return wsrp.InputError(message, file=str(self.path))

    def _recognise(self) -> str:
        """By content, since a browser may have saved it as `region.osm (1).pbf`."""
        with self.path.open("rb") as file:
            start = file.read(1000)
        if b"OSMHeader" in start[:20]:
            return "osm.pbf"
        if start.startswith(b"BZh"):
            return "osm.bz2"
        if start.startswith(b"\x1f\x8b"):
            return "osm.gz"
        if b"<osm" in start:
            return "osm"
        raise self.fault(f"is not an OpenStreetMap extract. {FETCH_AGAIN}")
