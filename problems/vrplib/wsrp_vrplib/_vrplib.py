"""The VRPLIB format: lines of `KEY : value`, and sections with a row for each node."""

import numpy as np

import wsrp
from wsrp import Floats
from wsrp_vrplib._fleet import Fleet, Node, require_few_enough, straight_trips
from wsrp_vrplib._lines import LARGEST, Line

TYPES = "CVRPTW", "VRPTW"
KNOWN = (
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION"),
    *("SERVICE_TIME_SECTION", "DEPOT_SECTION"),
)


class Document:
    """`values` has what follows each key or title, and `rows` the lines of each section."""

    def __init__(self, lines: list[Line]) -> None:
        self.values: dict[str, Line] = {}
        self.rows: dict[str, list[Line]] = {}
        section = None
        for line in lines:
            key, colon, value = (part.strip() for part in line.text.partition(":"))
            key = key.upper()
            if key == "EOF":
                if line is not lines[-1]:
                    raise line.error("says EOF, yet the file goes on. Remove it, or what follows.")
            elif colon or key.endswith("_SECTION"):
                if key in self.values and key != "COMMENT":
                    raise line.error(f"states {key[:40]} again. Remove one of the two.")
                self.values[key] = Line(line.number, value)
                section = self.rows.setdefault(key, []) if key.endswith("_SECTION") else None
            elif section is None:
                raise line.error("is neither `KEY : value` nor in a section. Correct it.")
            else:
                section.append(line)

    def value(self, key: str) -> Line:
        if key not in self.values:
            raise wsrp.InputError(f"has no {key}, which a file with windows needs. Add it.")
        return self.values[key]

    def require_one_of(self, key: str, *read: str) -> str:
        line = self.value(key)
        if line.text.upper() not in read:
            stated = f"{key} is {line.text[:40]!r}, which wsrp does not read"
            raise line.error(f"{stated}. It reads {' and '.join(read)}.")
        return line.text.upper()

    def table(self, title: str, nodes: int, width: int, least: float = 0) -> list[list[float]]:
        """A section's rows, without the numbers of their nodes."""
        heading, table = self.value(title), []
        for due, line in enumerate(self.rows[title], 1):
            number, *row = line.numbers(1 + width, least)
            if number != due:
                raise line.error(f"has node {number:g}, where {due} is due. List each in turn.")
            table.append(row)
        if len(table) != nodes:
            message = f"{title} has {len(table)} rows, and DIMENSION is {nodes}. Make them agree."
            raise heading.error(message)
        return table


def parse(lines: list[Line]) -> Fleet:
    document = Document(lines)
    _refuse_variants(document)
    size = _count(document, "DIMENSION", "nodes")
    demands = document.table("DEMAND_SECTION", size, 1)
    windows = document.table("TIME_WINDOW_SECTION", size, 2)
    columns = demands, windows, _services(document, size), document.rows["TIME_WINDOW_SECTION"]
    nodes = [
        Node(demand, opens, closes, service, line)
        for [demand], [opens, closes], [service], line in zip(*columns, strict=True)
    ]
    is_limited = "VEHICLES" in document.values
    vehicles = _count(document, "VEHICLES", "vehicles") if is_limited else max(1, size - 1)
    [capacity] = document.value("CAPACITY").numbers(1)
    return Fleet(vehicles, capacity, nodes, _trips(document, size))


def _refuse_variants(document: Document) -> None:
    document.require_one_of("TYPE", *TYPES)
    for key, line in document.values.items():
        if key not in KNOWN:
            advice = wsrp.suggest(key, KNOWN) or " Remove it, or use wsrp's own format."
            raise line.error(f"{key[:40]} is of a variant that wsrp does not read.{advice}")
    depots = [n for line in document.rows.get("DEPOT_SECTION", ()) for n in line.numbers(least=-1)]
    if depots not in ([], [1], [1, -1]):
        message = "wsrp reads only files with one depot, which is node 1."
        raise document.value("DEPOT_SECTION").error(f"{message} Use wsrp's own format.")


def _count(document: Document, key: str, what: str) -> int:
    line = document.value(key)
    return require_few_enough(line.whole_numbers(1)[0], what, line)


def _services(document: Document, size: int) -> list[list[float]]:
    if "SERVICE_TIME_SECTION" not in document.rows:
        return [[0.0], *[document.value("SERVICE_TIME").numbers(1)] * (size - 1)]
    if line := document.values.get("SERVICE_TIME"):
        raise line.error("there is a SERVICE_TIME_SECTION too. Remove one of the two.")
    return document.table("SERVICE_TIME_SECTION", size, 1)


def _trips(document: Document, size: int) -> Floats:
    if document.require_one_of("EDGE_WEIGHT_TYPE", "EUC_2D", "EXPLICIT") == "EUC_2D":
        if line := document.values.get("EDGE_WEIGHT_SECTION"):
            raise line.error("contradicts EUC_2D. Make EDGE_WEIGHT_TYPE say EXPLICIT.")
        return straight_trips(document.table("NODE_COORD_SECTION", size, 2, least=-LARGEST))
    document.require_one_of("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    heading = document.value("EDGE_WEIGHT_SECTION")
    trips = [number for line in document.rows["EDGE_WEIGHT_SECTION"] for number in line.numbers()]
    if len(trips) != size**2:
        raise heading.error(f"has {len(trips):,} numbers, where {size**2:,} are due. Correct it.")
    matrix = np.reshape(trips, (size, size))
    np.fill_diagonal(matrix, 0)  # some files forbid staying put by a large number
    return matrix
