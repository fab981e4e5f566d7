"""The standard fitness terms."""

import wsrp
from wsrp_terms import constraints, costs, preferences, timing


@wsrp.hookimpl
def wsrp_terms() -> list[wsrp.Term]:
    return [*costs.TERMS, *preferences.TERMS, *constraints.TERMS, *timing.TERMS]
