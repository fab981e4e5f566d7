"""The standard fitness terms."""

import wsrp
from wsrp_terms import (
    _constraints,
    _costs,
    _preferences,
    _replanning,
    _shifts,
    _timing,
    _week,
    _working_day,
)


@wsrp.hookimpl
def wsrp_terms() -> list[wsrp.Term]:
    modules = _costs, _preferences, _constraints, _timing, _working_day, _week, _shifts, _replanning
    return [term for module in modules for term in module.TERMS]
