"""Finds what a name stands for."""

import re
from typing import Any

import wsrp


def find(name: str) -> tuple[list[Any], list[wsrp.Plugin]]:
    """The offers and broken plugins that go by an offer's, a plugin's or a package's name."""
    plugins = wsrp.registry().plugins
    whole = [p for p in plugins if _plain(name) in (_plain(p.name), _plain(p.distribution))]
    offers = [offer for plugin in plugins for offer in plugin.offers if offer.name == name]
    if not offers:
        whole = whole or [p for p in plugins if _plain(name) == _plain(f"wsrp-{p.name}")]
        offers = [offer for plugin in whole for offer in plugin.offers]
    broken = [plugin for plugin in whole if plugin.error]
    if offers or broken:
        return offers, broken
    if whole:
        raise wsrp.InputError(offers_nothing(f"The plugin {name!r}"))
    raise wsrp.InputError(_why_missing(name, plugins))


def offers_nothing(subject: str) -> str:
    return f"{subject} offers nothing. Each of its hooks needs `@wsrp.hookimpl` and a `return`."


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _why_missing(name: str, plugins: tuple[wsrp.Plugin, ...]) -> str:
    known = [p.name for p in plugins] + [offer.name for p in plugins for offer in p.offers]
    message = f"No plugin named {name!r} is installed.{wsrp.suggest(name, known)}"
    if broken := ", ".join(plugin.name for plugin in plugins if plugin.error):
        message += f" It may be in a broken plugin: {broken}."
    return f"{message} Install a new one with `pip install ./FOLDER`; see `wsrp list-plugins`."
