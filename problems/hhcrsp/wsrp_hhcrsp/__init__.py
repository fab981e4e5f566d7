"""The format of the public home healthcare routing and scheduling benchmark."""

import wsrp
from wsrp_hhcrsp import _instance, _solution, _writer


@wsrp.hookimpl
def wsrp_readers() -> list[wsrp.Reader]:
    return [wsrp.Reader("hhcrsp", _instance.read, accepts=_instance.accepts)]


@wsrp.hookimpl
def wsrp_plan_readers() -> list[wsrp.PlanReader]:
    return [wsrp.PlanReader("hhcrsp", _solution.read, accepts=_solution.accepts)]


@wsrp.hookimpl
def wsrp_writers() -> list[wsrp.Writer]:
    return [wsrp.Writer("hhcrsp", _writer.write, check=_writer.check)]
