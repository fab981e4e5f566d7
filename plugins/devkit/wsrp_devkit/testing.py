"""For a plugin's own tests: the rules of `wsrp check-plugin`, and small days to try it on."""

from typing import Any

import wsrp
from wsrp_devkit import _check, _lookup
from wsrp_devkit._days import small_day

__all__ = ["check_plugin", "small_day"]


def check_plugin(plugin: object) -> None:
    """Raise `AssertionError`, with a small failing input, if a plugin breaks a rule.

    `plugin` is a description such as `wsrp.Mutation("name", function)`, a module or object
    with hooks, or the name of an installed plugin. Only a name needs it to be installed.
    """
    __tracebackhide__ = True  # asks pytest to show the report, not this function
    offers, broken = _lookup.find(plugin) if isinstance(plugin, str) else (_offers(plugin), [])
    reports = [*map(_check.broken, broken), *map(_check.check, offers)]
    if failed := [str(report) for report in reports if report.failures]:
        raise AssertionError("\n\n".join(failed))


def _offers(plugin: Any) -> list[Any]:
    if hasattr(plugin, "kind") and hasattr(plugin, "function"):
        return [plugin]
    registry = wsrp.registry()
    with registry.including(plugin):
        offers = list(registry.plugins[-1].offers)
    if offers:
        return offers
    if callable(plugin):
        raise TypeError("Say what the function is, as in wsrp.Mutation('name', function).")
    raise AssertionError(_lookup.offers_nothing(repr(plugin)))
