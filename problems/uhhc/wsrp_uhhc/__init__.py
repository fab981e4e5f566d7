"""The format of the public unified home healthcare benchmark (UHHC)."""

import wsrp
from wsrp_uhhc import _instance, _solution, _writer


@wsrp.hookimpl
def wsrp_readers() -> list[wsrp.Reader]:
    return [wsrp.Reader("uhhc", _instance.read, accepts=_instance.accepts)]


@wsrp.hookimpl
def wsrp_plan_readers() -> list[wsrp.PlanReader]:
    return [wsrp.PlanReader("uhhc", _solution.read, accepts=_solution.accepts)]


@wsrp.hookimpl
def wsrp_writers() -> list[wsrp.Writer]:
    return [wsrp.Writer("uhhc", _writer.write, check=_writer.check)]
