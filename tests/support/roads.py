"""A tiny invented map, and days on it. Positions are metres to the east and to the north.

Oberdorf (9902)                Landstrasse runs north through both villages, at 36 km/h.
+--- Kirchweg ---+ 3000        Cars get from Mühlweg to Fürst-Otto-Strasse only by it;
|                              walkers have a path as well. Inselweg touches no other road.
+--- Fürst-Otto-Strasse --+ 500
|                         :    St John's Road, with British postcodes, lies to the south.
+--- Mühlweg -------------+ 0
Unterdorf (9901)          1000
"""

import json
import math
from xml.sax.saxutils import quoteattr

ORIGIN = 47.0, 9.0
METRES_A_DEGREE = 111_195


def point(east, north):
    lat, lon = ORIGIN
    across = METRES_A_DEGREE * math.cos(math.radians(lat))
    return round(lat + north / METRES_A_DEGREE, 6), round(lon + east / across, 6)


def position(location):
    """The inverse of `point`, to the nearest 10 m."""
    across = METRES_A_DEGREE * math.cos(math.radians(ORIGIN[0]))
    east, north = (location.lon - ORIGIN[1]) * across, (location.lat - ORIGIN[0]) * METRES_A_DEGREE
    return round(east, -1), round(north, -1)


STREETS = [
    ("Landstrasse", "primary", [(0, -500), (0, 0), (0, 500), (0, 3000)]),
    ("Mühlweg", "residential", [(0, 0), (1000, 0)]),
    ("Fürst-Otto-Strasse", "residential", [(0, 500), (1000, 500)]),
    ("", "footway", [(1000, 0), (1000, 500)]),
    ("Kirchweg", "residential", [(0, 3000), (600, 3000)]),
    ("Kirchweg", "residential", [(0, 0), (-600, 0)]),
    ("Inselweg", "residential", [(3000, 1500), (3200, 1500)]),
    ("St John's Road", "residential", [(0, -500), (900, -500)]),
]
HOUSES = [
    ("Landstrasse", "1", "9901", "Unterdorf", (20, 100)),
    ("Landstrasse", "1", "9902", "Oberdorf", (20, 2900)),
    ("Landstrasse", "7", "", "", (20, 300)),
    ("Landstrasse", "7", "", "", (20, 2700)),
    ("Landstrasse", "90", "9902", "Oberdorf", (20, 2800)),
    ("Mühlweg", "2", "9901", "Unterdorf", (200, 20)),
    ("Mühlweg", "2a", "9901", "Unterdorf", (340, 20)),
    ("Mühlweg", "10-14", "9901", "Unterdorf", (600, 20)),
    ("Mühlweg", "30", "9901", "Unterdorf", (900, 20)),
    ("Mühlweg", "40", "9901", "Unterdorf", (700, -20)),
    ("Mühlweg", "40", "", "", (500, -20)),
    ("Fürst-Otto-Strasse", "5", "9901", "Unterdorf", (900, 520)),
    ("Inselweg", "1", "", "", (3100, 1520)),
    ("St John's Road", "12", "ZZ1 2AB", "Newtown", (500, -520)),
    ("St John's Road", "80", "ZZ1 3CD", "Eastend, Newtown (ZZ)", (880, -520)),
]
VILLAGES = {"Unterdorf": (100, 100), "Oberdorf": (100, 2900)}


def map_as_xml():
    """Houses are buildings, as most real ones are, but for every third, which is a point."""
    nodes, ways = {}, []

    def node(spot, **tags):
        return nodes.setdefault(spot, (len(nodes) + 1, tags))[0]

    for name, kind, spots in STREETS:
        speed = "" if kind == "footway" else "45"  # OSRM drives at four fifths of the limit
        ways.append((list(map(node, spots)), {"highway": kind, "name": name, "maxspeed": speed}))
    for index, (*parts, (east, north)) in enumerate(HOUSES):
        names = "addr:street", "addr:housenumber", "addr:postcode", "addr:city"
        tags = dict(zip(names, parts, strict=True))
        if index % 3 == 0:
            node((east, north), **tags)
        else:
            corners = [(-5, -5), (5, -5), (5, 5), (-5, 5), (-5, -5)]
            outline = [node((east + x, north + y)) for x, y in corners]
            ways.append((outline, {"building": "yes", **tags}))
    node((750, -480), **{"addr:street": "St John's Road", "addr:housename": "Rose Cottage"})
    for name, spot in VILLAGES.items():
        node(spot, place="village", name=name)

    def tagged(tags):
        return "".join(f'<tag k="{k}" v={quoteattr(v)}/>' for k, v in tags.items() if v)

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for spot, (number, tags) in nodes.items():
        lat, lon = point(*spot)
        lines.append(f'<node id="{number}" lat="{lat}" lon="{lon}">{tagged(tags)}</node>')
    for number, (members, tags) in enumerate(ways, 1):
        references = "".join(f'<nd ref="{member}"/>' for member in members)
        lines.append(f'<way id="{number}">{references}{tagged(tags)}</way>')
    return "\n".join([*lines, "</osm>"]).encode()


def write_day(path, places, modes=("car",), **fields):
    """`places` maps ids to addresses or positions. All live at the first, and visit the others."""
    locations = [
        {"id": name, "address": where}
        if isinstance(where, str)
        else {"id": name, **dict(zip(("lat", "lon"), point(*where), strict=True))}
        for name, where in places.items()
    ]
    home, *clients = places
    data = {
        "format": "wsrp-instance",
        "version": 1,
        "locations": locations,
        "workers": [{"id": mode, "home": home, "mode": mode} for mode in modes],
        "visits": [
            {"id": name, "location": name, "start": 60 * hour, "duration": 10}
            for hour, name in enumerate(clients, 6)
        ],
    }
    path.write_text(json.dumps(data | fields))
    return path
