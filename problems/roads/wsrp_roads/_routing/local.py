"""Routes on the user's own map, which is prepared once for each mode."""

import contextlib
import shutil
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import wsrp
from wsrp_roads import _cache
from wsrp_roads._extract import Extract
from wsrp_roads._geometry import Point
from wsrp_roads._places import MANNER
from wsrp_roads._routing import programs
from wsrp_roads._routing.router import Table, line_from_answer
from wsrp_roads._routing.server import Server

NETWORK = "map.osrm"
MOST_POINTS = 2000
"""For one request. OSRM's answer takes over 100 bytes a trip, and Ctrl-C waits for it."""
PATIENCE_SECONDS = 600

INSTALL_OSRM = (
    "routing on a map needs OSRM. On Python 3.12 or later, run: pip install osrm-bindings. "
    "On Python 3.11, put osrm-extract, osrm-contract and osrm-routed on the PATH, with their "
    "profiles in ../share. To get them, run: pip install --target DIR --python-version 3.12 "
    "--only-binary :all: --no-deps osrm-bindings, and add DIR/osrm/bin to the PATH."
)


def check_installed(extract: Extract) -> None:
    if not programs.installation():
        raise extract.fault(INSTALL_OSRM)


class LocalRouter:
    """Starts at the first question. Without the `extract`, it needs the map to be prepared."""

    def __init__(self, map_key: str, mode: str, extract: Extract | None) -> None:
        self._osrm = programs.installation()
        self._extract = extract
        self._running = contextlib.ExitStack()
        self.mode = mode
        # One version of OSRM cannot read the files of another.
        self.key = f"{map_key}-{mode}-{_cache.key_of(self._osrm and self._osrm.version)[:8]}"
        self.most_points = MOST_POINTS

    def table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> Table:
        return self._engine.table(sources, destinations)

    def route(self, points: Sequence[Point]) -> wsrp.Floats:
        return self._engine.route(points)

    def close(self) -> None:
        self._running.close()

    @cached_property
    def _engine(self) -> "_Embedded | Server":
        if not self._osrm or not (self._extract or _cache.is_finished(self.key)):
            raise wsrp.InputError("The map has not been prepared. Pass it with --map.")
        doing = f"Preparing the map for travel {MANNER[self.mode]}"
        network = _cache.prepared(self.key, self._prepare, doing) / NETWORK
        try:
            if self._osrm.is_embedded:
                return _Embedded(network)
            url = self._running.enter_context(programs.serving(self._osrm, network, MOST_POINTS))
        except (RuntimeError, programs.ProgramError) as error:
            message = f"cannot be loaded by OSRM: {error}. Delete this folder, and run again."
            raise wsrp.InputError(message, file=str(network.parent)) from None
        return Server(url, self.mode, MOST_POINTS, PATIENCE_SECONDS)

    def _prepare(self, folder: Path) -> None:
        osrm, extract = self._osrm, self._extract
        assert osrm and extract
        # OSRM writes beside the map, and tells the format by the name.
        link = folder / f"map.{extract.format}"
        try:
            link.symlink_to(extract.path.resolve())
        except OSError:
            shutil.copyfile(extract.path, link)
        try:
            profile = osrm.profiles / f"{self.mode}.lua"
            programs.run(osrm.programs / "osrm-extract", "--profile", profile, link)
            programs.run(osrm.programs / "osrm-contract", folder / NETWORK)
        except programs.ProgramError as error:
            raise extract.fault(
                f"could not be prepared for travel {MANNER[self.mode]}: {error}. It may have no "
                "such roads, or be too large for this machine's memory or disk."
            ) from None
        link.unlink()


class _Embedded:
    """OSRM inside this process."""

    def __init__(self, network: Path) -> None:
        import osrm

        self._api = osrm
        self._engine = osrm.OSRM(
            storage_config=str(network), algorithm="CH", use_shared_memory=False
        )

    def table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> Table:
        points = [*sources, *destinations]
        question = self._api.TableParameters(
            coordinates=_coordinates(points),
            sources=list(range(len(sources))),
            destinations=list(range(len(sources), len(points))),
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        try:
            return Table.from_answer(self._engine.Table(question))
        except RuntimeError as error:
            raise wsrp.InputError(f"OSRM found no travel times on the map: {error}.") from None

    def route(self, points: Sequence[Point]) -> wsrp.Floats:
        question = self._api.RouteParameters(
            coordinates=_coordinates(points),
            overview="full",
            geometries="geojson",
            continue_straight=False,
            generate_hints=False,
        )
        try:
            return line_from_answer(self._engine.Route(question))
        except RuntimeError as error:
            raise wsrp.InputError(f"OSRM found no route on the map: {error}.") from None


def _coordinates(points: Sequence[Point]) -> list[tuple[float, float]]:
    """Rounded as for a server, so that both give the same answers."""
    return [(round(float(point.lon), 6), round(float(point.lat), 6)) for point in points]
