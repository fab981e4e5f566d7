import pytest

import wsrp
from support import day

DAY = day([{"start": 500}, {"start": 600, "latest_start": 650, "workers_needed": 2}], [{}, {}])


def plan(*routes):
    listed = [
        {"worker": worker, "visits": [{"visit": v, "start": start} for v, start in stops.items()]}
        for worker, stops in routes
    ]
    return wsrp.Plan.from_data({"format": "wsrp-plan", "version": 1, "routes": listed})


@pytest.mark.parametrize(
    ("routes", "complaint"),
    [
        ([("w7", {})], r"routes\[0\].worker: there is no worker 'w7'"),
        ([("w0", {"v7": 500})], r"routes\[0\].visits\[0\].visit: there is no visit 'v7'"),
        ([("w0", {}), ("w0", {})], "'w0' has two routes"),
        ([("w0", {"v0": 500}), ("w1", {"v0": 500})], "'v0' needs only 1"),
        ([("w0", {"v0": 505})], "'v0' is fixed at 08:20"),
        ([("w0", {"v1": 599})], "'v1' cannot start before 10:00"),
        ([("w0", {"v1": 600}), ("w1", {"v1": 610})], "'v1' start together"),
    ],
)
def test_a_plan_that_does_not_fit_the_day_is_refused(routes, complaint):
    with pytest.raises(wsrp.InputError, match=complaint):
        wsrp.score(DAY, plan(*routes))


def test_stops_are_put_in_start_order_and_what_is_missing_is_listed():
    scored = wsrp.score(DAY, plan(("w1", {"v1": 640, "v0": 500}))).plan
    assert scored.routes == plan(("w1", {"v0": 500, "v1": 640})).routes
    assert scored.unassigned == (wsrp.Shortfall(visit="v1", missing=1),)
