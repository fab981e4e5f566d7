"""Looks up what the installed plugins offer."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from wsrp._errors import InputError, PluginError, suggest
from wsrp._plugins.descriptions import Description
from wsrp._plugins.discovery import Plugin, discover, offers_of

Offer = TypeVar("Offer", bound=Description)

UNPACKAGED = "this script"
FINGERPRINT_DIGITS = 12


class Registry:
    """The plugins of this process. `wsrp.registry()` returns it."""

    def __init__(self, plugins: Iterable[Plugin]) -> None:
        self._plugins = list(plugins)
        self._index_providers()

    def _index_providers(self) -> None:
        """By identity, since two plugins may make equal offers. The first to make one has it."""
        self._providers = {id(o): plugin for plugin in self._plugins[::-1] for o in plugin.offers}

    @property
    def plugins(self) -> tuple[Plugin, ...]:
        """Every plugin, the broken ones too."""
        return tuple(self._plugins)

    def all(self, kind: type[Offer]) -> list[Offer]:
        """Everything of one kind, such as `wsrp.Crossover`, sorted by name."""
        offers = (offer for plugin in self._plugins for offer in plugin.offers)
        return sorted((o for o in offers if isinstance(o, kind)), key=lambda offer: offer.name)

    def get(self, kind: type[Offer], name: str) -> Offer:
        """The one offer of that kind and name. Raises `InputError`, with advice, otherwise."""
        offers = self.all(kind)
        matches = [offer for offer in offers if offer.name == name]
        if len(matches) > 1:
            owners = [p.distribution for p in self._plugins if any(m in p.offers for m in matches)]
            message = f"The {kind.kind} {name!r} is claimed by {' and '.join(owners)}."
            raise InputError(f"{message} Uninstall one of them.")
        if not matches:
            raise InputError(self._why_missing(kind.kind, name, [o.name for o in offers]))
        return matches[0]

    def provider(self, offer: Description) -> Plugin:
        """The plugin that made an offer."""
        return self._providers.get(id(offer)) or Plugin(offer.name, UNPACKAGED, "", (offer,))

    def fingerprint(self, offer: Description) -> str:
        """A hash that changes when the code behind an offer is edited.

        For an installed plugin that is its whole package, as it is on disk now. For any other
        offer it is all the user's own code and data that its function reaches.
        """
        from wsrp._plugins import fingerprints

        module = self.provider(offer)._module
        digest = fingerprints.of_installed(module) if module else fingerprints.of_unpackaged(offer)
        return digest[:FINGERPRINT_DIGITS]

    @contextlib.contextmanager
    def including(self, plugin: object) -> Iterator[None]:
        """For a `with` block, add one offer, or a module or object with `hookimpl` functions."""
        if isinstance(plugin, Description):
            added = Plugin(plugin.name, UNPACKAGED, "", (plugin,))
        else:
            name = getattr(plugin, "__name__", type(plugin).__name__)
            added = Plugin(name, UNPACKAGED, "", offers_of(plugin))
        self._plugins.append(added)
        self._index_providers()
        try:
            yield
        finally:
            self._plugins.remove(added)
            self._index_providers()

    def _why_missing(self, kind: str, name: str, known: list[str]) -> str:
        for plugin in self._plugins:
            if plugin.error and plugin.name == name:
                return f"The plugin {name!r} ({plugin.distribution}) is broken: {plugin.error}"
        message = f"No {kind} named {name!r} is installed.{suggest(name, known)}"
        return f"{message} Installed: {', '.join(known) or 'none'}.{self._broken_advice()}"

    def _broken_advice(self) -> str:
        """A sentence, after a space, for when something is missing; or nothing."""
        names = ", ".join(plugin.distribution for plugin in self._plugins if plugin.error)
        return f" It may be in a broken plugin ({names}): see `wsrp list-plugins`." if names else ""


@functools.cache
def registry() -> Registry:
    """The installed plugins, discovered at the first call."""
    return Registry(discover())


def installed_offer(plugin: str, kind: type[Offer], name: str) -> Offer:
    """What a pickle of an offer calls. Another plugin may have an offer of the same name."""
    for offer in registry().all(kind):
        if offer.name == name and registry().provider(offer).name == plugin:
            return offer
    return registry().get(kind, name)


def resolve(kind: type[Offer], given: Any) -> Offer:
    """An offer from its name, from its description, or from a plain function."""
    if isinstance(given, str):
        return registry().get(kind, given)
    if isinstance(given, kind):
        return given
    if callable(given):
        return kind(re.sub(r"\W", "", getattr(given, "__name__", "")) or "function", given)
    raise InputError(f"A {kind.kind} is a name, a function or a wsrp.{kind.__name__}: {given!r}")


def resolve_all(kind: type[Offer], given: Any) -> list[Offer]:
    """The same for one or several, with repeats dropped."""
    offers: list[Offer] = []
    for item in given if isinstance(given, list | tuple) else [given]:
        offer = resolve(kind, item)
        offers += [] if offer in offers else [offer]
    return offers


def blame(offer: Description, cause: BaseException | str) -> PluginError:
    """The error for a plugin that raised `cause`, or that did what `cause` says."""
    if not isinstance(cause, str):
        cause = f"raised {type(cause).__name__}: {cause}"
    distribution = registry().provider(offer).distribution
    return PluginError(f"The {offer.kind} {offer.name!r} (from {distribution}) {cause}")


@contextlib.contextmanager
def blaming(offer: Description) -> Iterator[None]:
    """Report whatever a plugin's code raises by the plugin's name and distribution."""
    try:
        yield
    except (InputError, PluginError):
        raise
    except (Exception, SystemExit) as error:
        raise blame(offer, error) from error
