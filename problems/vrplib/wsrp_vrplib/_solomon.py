"""Solomon's format: a name, the vehicles, and a table with a row for each customer."""

import wsrp
from wsrp_vrplib._fleet import Fleet, Node, require_few_enough, straight_trips
from wsrp_vrplib._lines import LARGEST, Line

HEADINGS = {1: "VEHICLE", 2: "NUMBER CAPACITY", 4: "CUSTOMER"}
HEADINGS[5] = "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME"
VEHICLES_LINE, FIRST_ROW = 3, 6


def parse(lines: list[Line]) -> Fleet:
    if len(lines) <= FIRST_ROW:
        raise wsrp.InputError("ends before its table of customers. Fetch the whole file.")
    for index, heading in HEADINGS.items():
        if lines[index].text.upper().split() != heading.split():
            raise lines[index].error(f"must be {heading!r} in Solomon's format. Correct it.")
    vehicles, capacity = lines[VEHICLES_LINE].whole_numbers(2)
    require_few_enough(vehicles, "vehicles", lines[VEHICLES_LINE])
    require_few_enough(len(lines) - FIRST_ROW, "rows", lines[-1])
    points, nodes = [], []
    for due, line in enumerate(lines[FIRST_ROW:]):
        number, across, up, demand, opens, closes, service = line.numbers(7, least=-LARGEST)
        if number != due:
            raise line.error(f"has customer {number:g}, where {due} is due. List each in turn.")
        points.append([across, up])
        nodes.append(Node(demand, opens, closes, service, line))
    return Fleet(vehicles, capacity, nodes, straight_trips(points))
