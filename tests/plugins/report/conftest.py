import pytest

import wsrp
from support import day_data


@pytest.fixture
def names():
    """Names that something could take for a formula, markup or an escape."""
    return [
        *("=1+1", "<b>x</b>", "[red]x", "Zoë", "+44", "-x", "@sum", "'quoted", "#N/A", "007"),
        *('"><img src=x onerror=alert(1)>', "</script>", "{{ 7 * 7 }}", "a_x0041_b", "Rota"),
    ]


@pytest.fixture
def named(names):
    """A score in which each name is a worker, a visit, a place, an area and a skill."""
    visits = [{"id": n, "location": n, "area": n, "skills": [n], "start": 480} for n in names]
    data = day_data(visits, [{"id": n, "home": n} for n in names], dict.fromkeys(names, 0))
    data["locations"] = [{"id": n, "lat": 52 + i / 99, "lon": -1} for i, n in enumerate(names)]
    problem = wsrp.Problem(wsrp.Instance.from_data(data | {"name": "</title><b>x</b>"}))
    return wsrp.Score(problem, range(len(names)), problem.start)


@pytest.fixture
def small():
    """A day to check by hand: w0 makes three visits, one late and past midnight; w2 is idle."""
    visits = [
        {"start": 480, "location": "near"},
        {"start": 540, "location": "far", "workers_needed": 2, "area": "north"},
        {"start": 700, "skills": ["peg"]},
        {"start": 1440, "latest_start": 1450, "location": "near"},
    ]
    staff = [{"home": "home"}, {"areas": ["south"]}, {}]
    data = day_data(visits, staff, {"home": 0, "near": 10, "far": 30}, name="Monday")
    for place, lon in zip(data["locations"], (0, 0.01, 0.03), strict=True):
        place |= {"lat": 50, "lon": lon}
    problem = wsrp.Problem(wsrp.Instance.from_data(data))
    return wsrp.Score(problem, [0, 0, 1, -1, 0], [480, 540, 540, 700, 1465.3456])


@pytest.fixture
def week():
    """Wednesday to Friday. Ann makes one visit a day; w1 costs more, and is off on Wednesday."""
    told = {"client_name": "Mr Oak", "type": "Lunch", "notes": "Mind the dog"}
    visits = [{"start": 540, "duration": 60, "day": day, **told} for day in range(3)]
    staff = [
        {"name": "Ann", "rules": {"contract_minutes": 840}},
        {"hourly_cost": 100, "days": [{"day": 1}, {"day": 2}]},
    ]
    data = day_data(visits, staff, {"oak": 0}, first_date="2027-03-03")
    data["locations"][0]["address"] = "1 Oak Row; Flat 2"
    problem = wsrp.Problem(wsrp.Instance.from_data(data))
    return wsrp.Score(problem, [0, 0, 0], problem.start)
