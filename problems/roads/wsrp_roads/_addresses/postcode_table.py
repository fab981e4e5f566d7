"""Reads a table of postcodes: GeoNames', the ONS directory, or any with the headings below."""

import codecs
import contextlib
import csv
import io
import itertools
import re
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

import wsrp
from wsrp_roads import _cache
from wsrp_roads._addresses import words
from wsrp_roads._geometry import Box, Point, metres

INDEX = "postcodes.sqlite"
HEADINGS = {
    "code": ("pcds", "pcd", "pcd7", "postcode", "postalcode", "zip", "zipcode", "plz", "code"),
    "lat": ("lat", "latitude"),
    "lon": ("long", "lon", "lng", "longitude"),
    "town": ("placename", "town", "city", "place"),
    "ended": ("doterm",),
}
GEONAMES_COLUMNS = {"code": 1, "town": 2, "lat": 9, "lon": 10}
GEONAMES_WIDTH = 12
HEADER_WITHIN = 20
ONS_NO_LATITUDE = 99.999999
NO_VALUE = ("", "na", "n/a", "null", "none", "nan", "-")
SEARCH_RADII_METRES = (300, 3000, 30_000)


class Entry(NamedTuple):
    """A row of the table. A postcode may have several, one for each of its villages."""

    town_key: str
    has_ended: bool
    point: Point


class _Layout(NamedTuple):
    delimiter: str
    lines_above: int
    columns: dict[str, int]
    width: int


class PostcodeTable:
    """The table is read into the cache once, since a whole country's has millions of rows."""

    def __init__(self, path: Path) -> None:
        name = f"{_cache.key_of_file(path)}-postcodes"
        doing = f"Reading the postcodes in {path.name}"
        folder = _cache.prepared(name, lambda draft: _write_index(path, draft / INDEX), doing)
        self._database = sqlite3.connect(folder / INDEX)

    def close(self) -> None:
        self._database.close()

    def entries(self, key: str) -> list[Entry]:
        query = "SELECT town_key, has_ended, lat, lon FROM postcodes WHERE key = ?"
        rows = self._database.execute(query, (key,))
        return [Entry(town, bool(ended), Point(lat, lon)) for town, ended, lat, lon in rows]

    def metres_to_next(self, key: str, point: Point) -> float | None:
        """The distance to the nearest other postcode, which shows how large postcodes are here."""
        query = """SELECT lat, lon FROM postcodes
                   WHERE key != ? AND lat >= ? AND lon >= ? AND lat <= ? AND lon <= ?"""
        for radius in SEARCH_RADII_METRES:
            rows = self._database.execute(query, (key, *Box.around([point]).widened(radius)))
            distances = [metres(point, Point(*row)) for row in rows]
            if apart := [distance for distance in distances if distance > 1]:
                return min(apart)
        return None


def _write_index(path: Path, target: Path) -> None:
    with contextlib.closing(sqlite3.connect(target)) as database:
        database.execute("CREATE TABLE postcodes (key, town_key, has_ended, lat, lon)")
        try:
            with _opened(path) as text:
                database.executemany("INSERT INTO postcodes VALUES (?, ?, ?, ?, ?)", _rows(text))
            if not database.execute("SELECT 1 FROM postcodes").fetchone():
                raise wsrp.InputError("holds no postcode with coordinates. Download it again.")
        except (csv.Error, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise wsrp.InputError(
                f"is damaged: {error}. Download it again.", file=str(path)
            ) from None
        except wsrp.InputError as error:
            error.file = str(path)
            raise
        database.executescript(
            """CREATE INDEX by_key ON postcodes (key);
               CREATE INDEX by_point ON postcodes (lat, lon);"""
        )


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[IO[str]]:
    """The text of the file, or of the table in it if it is the archive as downloaded."""
    with contextlib.ExitStack() as stack:
        file: IO[bytes] = stack.enter_context(path.open("rb"))
        if zipfile.is_zipfile(path):
            archive = stack.enter_context(zipfile.ZipFile(file))
            file = stack.enter_context(archive.open(_table_in(archive)))
        start = file.read(1 << 16)
        file.seek(0)
        yield io.TextIOWrapper(file, _encoding(start), errors="replace", newline="")


def _table_in(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    for ending in (".csv", ".txt"):
        members = [
            member
            for member in archive.infolist()
            if member.filename.lower().endswith(ending) and "readme" not in member.filename.lower()
        ]
        if members:
            return max(members, key=lambda member: member.file_size)
    raise wsrp.InputError("holds no .csv or .txt file. If it is a workbook, save it as CSV.")


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _rows(text: IO[str]) -> Iterator[tuple[str, str, bool, float, float]]:
    first_lines = list(itertools.islice(text, HEADER_WITHIN))
    delimiter, skipped, columns, width = _layout(first_lines)
    lines = itertools.chain(first_lines[skipped:], text)
    # GeoNames quotes nothing, and some of its names begin with a quotation mark.
    is_bare = columns is GEONAMES_COLUMNS and delimiter == "\t" and first_lines[skipped][0] != '"'
    reader = csv.reader(
        lines,
        delimiter=delimiter,
        quoting=csv.QUOTE_NONE if is_bare else csv.QUOTE_MINIMAL,
        skipinitialspace=True,
    )
    for cells in reader:
        if any(cell.strip() for cell in cells[width:]):
            message = "has more cells than the headings. Put numbers that hold a comma in quotes."
            raise wsrp.InputError(wsrp.Fault(message, f"line {skipped + reader.line_num}"))
        row = {name: cells[at].strip() for name, at in columns.items() if at < len(cells)}
        key = words.postcode_key(row.get("code", "").removesuffix(".0"))
        if key and key not in HEADINGS["code"]:
            point = _point(row, skipped + reader.line_num)
            if point:
                has_ended = row.get("ended", "").lower() not in NO_VALUE
                town_key = words.name_key(row["town"]) if row.get("town") else ""
                yield key, town_key, has_ended, *point


def _layout(lines: list[str]) -> _Layout:
    for number, line in enumerate(lines):
        for delimiter in "\t;,|":
            cells = next(csv.reader([line], delimiter=delimiter), [])
            headings = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
            columns = {}
            for name, spellings in HEADINGS.items():
                if found := [headings.index(word) for word in spellings if word in headings]:
                    columns[name] = found[0]
            if columns.keys() >= {"code", "lat", "lon"}:
                return _Layout(delimiter, number + 1, columns, len(cells))
            is_as_wide = len(cells) >= GEONAMES_WIDTH - 1 and not any(cells[GEONAMES_WIDTH:])
            if is_as_wide and re.fullmatch("[A-Za-z]{2}", cells[0].strip()):
                return _Layout(delimiter, number, GEONAMES_COLUMNS, GEONAMES_WIDTH)
    raise wsrp.InputError(
        "is not a table of postcodes. Use a file of GeoNames, the ONS Postcode Directory, "
        "or a CSV file with the headings postcode, latitude and longitude."
    )


def _point(row: dict[str, str], line: int) -> Point | None:
    """None for a postcode that has no place, such as that of a post box."""
    texts = row.get("lat", ""), row.get("lon", "")
    if all(text.lower() in NO_VALUE for text in texts):
        return None
    with contextlib.suppress(ValueError):
        point = Point(*(float(text.replace(",", ".").replace("−", "-")) for text in texts))
        if point.lat == ONS_NO_LATITUDE or point == (0, 0):
            return None
        if point.is_on_earth:
            return point
    message = f"{texts[0][:30]!r} and {texts[1][:30]!r} are not a latitude and a longitude."
    raise wsrp.InputError(wsrp.Fault(f"{message} Correct the row, or delete it.", f"line {line}"))
