"""The standard fitness terms."""

import wsrp
from wsrp_terms import constraints, costs, preferences, replanning, timing


@wsrp.hookimpl
def wsrp_terms() -> list[wsrp.Term]:
    modules = costs, preferences, constraints, timing, replanning
    return [term for module in modules for term in module.TERMS]
