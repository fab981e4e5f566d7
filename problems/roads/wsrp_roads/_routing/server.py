"""Talks to an OSRM server. It follows no redirect and uses no proxy, so only that host is told."""

import base64
import http.client
import json
import re
import ssl
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit

import numpy as np

import wsrp
from wsrp_roads import _cache
from wsrp_roads._geometry import Point
from wsrp_roads._places import MANNER, MODES, quoted
from wsrp_roads._routing.router import Table, TooManyPoints, line_from_answer

USUAL_LIMIT = 100
TIMEOUT_SECONDS = 20.0
PAUSES_SECONDS = (0.5, 2.0)
"""Before the second try and the third."""
MOST_BYTES = 100_000_000
SHORTEST_SECONDS = -2
"""OSRM's rounding can leave a trip between two neighbours a little below zero."""
LONGEST_SECONDS = 1e8
WORTH_RETRYING = (429, 500, 502, 503, 504)
URI_TOO_LONG = 414
PROFILES = {"car": "driving", "bicycle": "cycling", "foot": "walking"}
"""OSRM ignores the profile in the address, but a gateway in front of it may not."""

Result = TypeVar("Result")


def read_servers(options: Sequence[str]) -> dict[str, "Server"]:
    """The servers by mode, from the values of `--osrm`."""
    servers: dict[str, Server] = {}
    for option in options:
        named = re.fullmatch(r"\s*(\w+)\s*=(.*)", option)
        mode, url = (named[1].lower(), named[2]) if named else (MODES[0], option)
        if mode not in MODES:
            raise _bad_option(f"has no mode {quoted(mode)}. The modes are {', '.join(MODES)}.")
        if mode in servers:
            raise _bad_option(f"names two servers for the mode {mode}. Write MODE=URL for each.")
        servers[mode] = Server(url.strip(), mode)
    if len({server.url for server in servers.values()}) < len(servers):
        raise _bad_option("names one server for two modes, but a server knows one. Start another.")
    return servers


def _bad_option(message: str) -> wsrp.InputError:
    return wsrp.InputError(message, file="--osrm")


class Server:
    """A router at an address. `url` is that address without any password."""

    def __init__(
        self, url: str, mode: str, most_points: int = USUAL_LIMIT, timeout: float | None = None
    ) -> None:
        if not _is_address(url):
            raise _bad_option("takes an address such as http://localhost:5000, with no query.")
        self._address = urlsplit(url)
        host = self._address.netloc.rpartition("@")[2]
        self._path = self._address.path.rstrip("/")
        self.url = f"{self._address.scheme}://{host}{self._path}"
        self.mode = mode
        self.key = _cache.key_of(self.url, mode)
        self.most_points = most_points
        self._timeout = timeout or TIMEOUT_SECONDS

    def table(self, sources: Sequence[Point], destinations: Sequence[Point]) -> Table:
        points = [*sources, *destinations]
        numbers = list(map(str, range(len(points))))
        query = (
            f"sources={';'.join(numbers[: len(sources)])}"
            f"&destinations={';'.join(numbers[len(sources) :])}&annotations=duration,distance"
        )
        table = self._ask("table", points, query, Table.from_answer)
        shape = len(sources), len(destinations)
        offsets_shape = len(table.source_offsets), len(table.destination_offsets)
        if not shape == table.seconds.shape == table.metres.shape == offsets_shape:
            raise self._fault("answered with a table of the wrong size.")
        offsets = np.concatenate([table.source_offsets, table.destination_offsets])
        is_impossible = (table.seconds < SHORTEST_SECONDS) | (table.seconds > LONGEST_SECONDS)
        if is_impossible.any() or not np.isfinite(offsets).all():
            raise self._fault("answered with figures that cannot be.")
        return table

    def route(self, points: Sequence[Point]) -> wsrp.Floats:
        query = "overview=full&geometries=geojson&continue_straight=false"
        return self._ask("route", points, query, line_from_answer)

    def close(self) -> None:
        """Each request has its own connection, so nothing is left open."""

    def _ask(
        self, service: str, points: Sequence[Point], query: str, read: Callable[[Any], Result]
    ) -> Result:
        coordinates = ";".join(f"{point.lon:.6f},{point.lat:.6f}" for point in points)
        path = f"{self._path}/{service}/v1/{PROFILES[self.mode]}/{coordinates}"
        status, body = self._get_patiently(f"{path}?{query}&generate_hints=false")
        try:
            answer = json.loads(body)
            code = answer["code"]
        except (ValueError, LookupError, TypeError, RecursionError):
            answer, code = {}, None
        if (code == "TooBig" or status == URI_TOO_LONG) and len(points) > 3:
            self.most_points = len(points) // 2
            raise TooManyPoints
        if code is None:
            raise self._fault(f"answered with HTTP {status}, not as OSRM does. Check the address.")
        if code != "Ok":
            said = f"{code}: {answer.get('message', 'no reason')}"
            raise self._fault(f"answered with the error {quoted(said)}.")
        try:
            return read(answer)
        except (ValueError, LookupError, TypeError, OverflowError):
            raise self._fault(f"answered with an incomplete {service}. Update OSRM.") from None

    def _get_patiently(self, target: str) -> tuple[int, bytes]:
        for pause in (0, *PAUSES_SECONDS):
            time.sleep(pause)
            try:
                status, body = self._get(target)
            except TimeoutError:
                trouble = f"gave no answer within {self._timeout:g} s"
            except ssl.SSLError as error:
                raise self._fault(f"has no secure connection: {error.reason}.") from None
            except OSError as error:
                trouble = f"cannot be reached: {error.strerror or error}"
            except http.client.HTTPException:
                trouble = "broke off its answer"
            else:
                if status not in WORTH_RETRYING:
                    return status, body
                trouble = f"answered with HTTP {status}"
        tries = 1 + len(PAUSES_SECONDS)
        raise self._fault(f"{trouble} (tried {tries} times). Check that it is running well.")

    def _get(self, target: str) -> tuple[int, bytes]:
        address = self._address
        is_secure = address.scheme == "https"
        connect = http.client.HTTPSConnection if is_secure else http.client.HTTPConnection
        port = address.port or connect.default_port
        connection = connect(address.hostname or "", port, timeout=self._timeout)
        deadline = time.monotonic() + self._timeout
        try:
            connection.request("GET", target, headers=self._headers())
            with connection.getresponse() as response:
                body = bytearray()
                # The socket's own time-out starts afresh with each byte of a trickling answer.
                while block := response.read1(1 << 20):
                    body += block
                    if time.monotonic() > deadline:
                        raise TimeoutError
                    if len(body) > MOST_BYTES:
                        raise self._fault("sent far more than OSRM would. Check the address.")
                if response.length:
                    raise http.client.IncompleteRead(b"")
                return response.status, bytes(body)
        finally:
            connection.close()

    def _headers(self) -> dict[str, str]:
        if not self._address.username:
            return {}
        login = unquote(f"{self._address.username}:{self._address.password or ''}")
        return {"Authorization": f"Basic {base64.b64encode(login.encode()).decode()}"}

    def _fault(self, message: str) -> wsrp.InputError:
        return wsrp.InputError(
            f"the OSRM server for travel {MANNER[self.mode]} {message}", file=self.url
        )


def _is_address(url: str) -> bool:
    try:
        address = urlsplit(url)
        has_host = bool((address.hostname or "").encode("idna")) and address.port != 0
    except ValueError:
        return False
    is_plain = bool(re.fullmatch(r"[!-~]+", url)) and not address.query
    return address.scheme in ("http", "https") and has_host and is_plain
