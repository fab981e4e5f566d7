"""Seeded ways to spoil a file. `WSRP_FUZZ=20` runs twenty times as many cases."""

import contextlib
import copy
import os
import random
import re

import wsrp

SCALE = int(os.environ.get("WSRP_FUZZ", "1"))

VALUES = [
    *(None, True, False, 0, -1, 1, 0.5, 1e-320, 1e7, 1e12, 1e308, 10**400, -(10**30), 2**31),
    *(float("nan"), float("inf"), "", " ", "x", "\ud800", "\0", "{0}", "\x1b[2J", "9" * 5000),
    *([], {}, [[]], [None], [{}], {"": 1}, {"id": []}, [1, 2, 3], [[1, 0]], {"visit": "v1"}),
]
CELLS = [
    *("", " ", "-", "0", "-0", "-1", "1e999", "1e-999", "nan", "inf", "9" * 400, "0." + "0" * 400),
    *("1e12", "1e7", ".", ",", ":", ";", "1,234", "1.234,5", "0.5", "9.5", "2400", "9999", "1_0"),
    *("25:00", "167:59", "0:00:00.0001", "12:34.5", "9-5", "1-", "0-0", "22-6;6-22", "½", "²", "٣"),
    *("0001-01-01 0:00", "9999-12-31 23:59", "31/12/1899 1:00", "1900-01-31 9:00", "47514.5"),
    *(
        "1/2/3",
        "29 Feb",
        "0 days x",
        "pt",
        "h",
        "°",
        "1°99'",
        "£",
        "%",
        "w1:",
        ":1",
        "w1:1e9",
        "[]",
    ),
    *("v1", "w1", "id", "start", "end", "Total", "(h)", "(km)", "from", "#N/A", '=""', "'", '"'),
    *("\u200b", "\u202e", "\x1b[2J", "\x85", "İ", "ß", "{0}", "(row 2)", "w1 home", "sep=;"),
    *("a" * 20_000, "1 " * 10_000, "a-" * 10_000, "(" * 20_000, "1:1," * 5_000, " _" * 10_000),
]


def generators(count):
    return map(random.Random, range(count * SCALE))


@contextlib.contextmanager
def result_or_clear_error(content):
    """Anything but an `InputError` with a message of a readable size fails, showing the input."""
    try:
        yield
    except wsrp.InputError as error:
        assert error.faults
        assert all(0 < len(str(fault)) < 1000 for fault in error.faults), str(error)[:2000]
    except Exception as error:
        error.add_note(f"The input was: {content!r:.3000}")
        raise


def spoil_bytes(rng, content):
    content = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at, other = (rng.randrange(len(content) + 1) for _ in range(2))
        content[at : at + rng.choice([0, 1, 1, 4, 40])] = rng.choice(
            [b"", rng.randbytes(1), content[other : other + 30], bytes([rng.choice(b'",;\n{[\0')])]
        )
    return bytes(content[: rng.randrange(len(content) + 1)] if rng.random() < 0.1 else content)


def spoil_data(rng, data):
    """Replace, remove, repeat or transplant values of a JSON document."""
    holder = [copy.deepcopy(data)]
    for _ in range(rng.choice([1, 1, 2, 4])):
        spots = list(_spots(holder))
        shapes = {}
        for shape, *spot in spots:
            shapes.setdefault(shape, []).append(spot)
        parent, key = rng.choice(rng.choice(list(shapes.values())))
        _, other, other_key = rng.choice(spots)
        move = rng.random()
        if move < 0.15 and parent is not holder:
            del parent[key]
        elif move < 0.25 and isinstance(parent, list):
            parent.append(copy.deepcopy(parent[key]))
        else:
            parent[key] = copy.deepcopy(other[other_key] if move < 0.4 else rng.choice(VALUES))
    return holder[0]


def _spots(node, shape=()):
    """Every place in a document, with its path less the list indices, so rare fields get a turn."""
    for key in node if isinstance(node, dict) else range(len(node)):
        inner = (*shape, key if isinstance(node, dict) else "*")
        yield inner, node, key
        if isinstance(node[key], dict | list):
            yield from _spots(node[key], inner)


def spoil_rows(rng, rows):
    rows = [list(row) for row in rows]
    for _ in range(rng.choice([1, 1, 2, 5])):
        row, other = rng.choice(rows), rng.choice(rows)
        column, move = rng.randrange(len(row) + 1), rng.random()
        if move < 0.55:
            row[column : column + 1] = [rng.choice(CELLS)]
        elif move < 0.65:
            row[column : column + 1] = [rng.choice(other or [""])]
        elif move < 0.75:
            row[column : column + 1] = [f"{rng.choice(other or [''])}{rng.choice(CELLS)}"]
        elif move < 0.82:
            rows.insert(rng.randrange(len(rows)), row[: rng.choice([column, None])])
        elif move < 0.86:
            rows = rows[: rng.randint(1, len(rows))]
        elif move < 0.93:
            rows = [each[:column] + each[column + 1 :] for each in rows]
        else:
            cell = rng.choice(CELLS)
            rows = rows[:1] + [[*each[:column], cell, *each[column + 1 :]] for each in rows[1:]]
    return rows


def spoil_xml(rng, xml):
    """Change attributes and values, and leave the XML well formed."""
    for _ in range(rng.choice([1, 3, 10])):
        found = list(re.finditer(rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<)', xml))
        spot = rng.choice(found)
        odd = [b"", b"-1", b"1e308", b"NaN", b"4294967295", b"A0", b"e", b"d", b"b", b"2958466"]
        xml = xml[: spot.start()] + rng.choice([*odd, rng.choice(found)[0]]) + xml[spot.end() :]
    return xml
