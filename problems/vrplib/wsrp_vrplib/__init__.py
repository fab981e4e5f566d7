"""Vehicle routing with capacities and windows, in the formats of VRPLIB and of Solomon."""

import wsrp
from wsrp_vrplib import _instance, _solution


@wsrp.hookimpl
def wsrp_readers() -> list[wsrp.Reader]:
    return [wsrp.Reader("vrplib", _instance.read, accepts=_instance.accepts)]


@wsrp.hookimpl
def wsrp_plan_readers() -> list[wsrp.PlanReader]:
    return [wsrp.PlanReader("vrplib", _solution.read, accepts=_solution.accepts)]


@wsrp.hookimpl
def wsrp_writers() -> list[wsrp.Writer]:
    return [
        wsrp.Writer(
            "vrplib",
            _solution.write,
            extensions=(".sol",),
            check=_solution.check,
            replaces=_solution.accepts,
        )
    ]
