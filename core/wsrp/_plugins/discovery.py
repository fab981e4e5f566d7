"""Finds plugins through the entry-point group `wsrp`.

pluggy's own loader stops at the first broken import, keeps a half-registered plugin and skips
a duplicate name in silence. Here a plugin either offers everything or is listed as broken.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from importlib import metadata

import attrs
import pluggy

from wsrp._plugins import hooks
from wsrp._plugins.descriptions import Description


@attrs.frozen
class Plugin:
    """One entry point: what it `offers`, or the `error` that broke it."""

    name: str
    distribution: str
    version: str
    offers: tuple[Description, ...] = ()
    error: str = ""
    _module: str = attrs.field(default="", repr=False)


def discover() -> list[Plugin]:
    """Every installed plugin, by name. One that is also in the all-in-one bundle counts once."""
    found: dict[tuple[str, str], tuple[Plugin, Callable[[], object]]] = {}
    for point in metadata.entry_points(group="wsrp"):
        about = point.dist.metadata if point.dist else {"Name": "unknown", "Version": ""}
        key = point.name, point.value
        if key not in found or found[key][0].distribution == "wsrp":
            module = point.value.partition(":")[0].strip()
            plugin = Plugin(point.name, about["Name"], about["Version"], module=module)
            found[key] = plugin, point.load
    manager = _new_manager()
    return [_load(*found[key], manager) for key in sorted(found)]


def _load(plugin: Plugin, load: Callable[[], object], manager: pluggy.PluginManager) -> Plugin:
    try:
        return attrs.evolve(plugin, offers=offers_of(load(), manager))
    except (Exception, SystemExit) as error:
        return attrs.evolve(plugin, error=f"{type(error).__name__}: {error}")


def offers_of(
    module: object, manager: pluggy.PluginManager | None = None
) -> tuple[Description, ...]:
    """Call the hooks of a module, or of any object with `hookimpl` methods."""
    needed = getattr(module, "WSRP_API", 1)
    if needed > hooks.API_VERSION:
        raise ImportError(f"needs plugin API {needed}, not {hooks.API_VERSION}. Upgrade wsrp.")
    manager = manager or _new_manager()
    try:
        manager.register(module)
        manager.check_pending()
        return tuple(_call_hooks(manager))
    finally:
        if manager.is_registered(module):
            manager.unregister(module)


def _new_manager() -> pluggy.PluginManager:
    """It holds one plugin at a time, so that every offer and every error has a known source."""
    manager = pluggy.PluginManager("wsrp")
    manager.add_hookspecs(hooks)
    return manager


def _call_hooks(manager: pluggy.PluginManager) -> Iterator[Description]:
    for hook, kind in hooks.OFFERED_BY.items():
        for batch in getattr(manager.hook, hook)():
            for offer in [batch] if isinstance(batch, Description) else batch:
                if not isinstance(offer, kind):
                    raise TypeError(f"{hook} gave {offer!r}, which is no wsrp.{kind.__name__}")
                yield offer
