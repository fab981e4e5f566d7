"""The kit for plugin authors: two commands, and the pytest helpers in `wsrp_devkit.testing`."""

from collections.abc import Callable

import wsrp


def _new_plugin() -> Callable[..., None]:
    """Write the package of a new plugin, ready to install."""
    from wsrp_devkit._commands import new_plugin

    return new_plugin


def _check_plugin() -> Callable[..., None]:
    """Test a plugin against the rules of its kind, and time it."""
    from wsrp_devkit._commands import check_plugin

    return check_plugin


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("new-plugin", _new_plugin), wsrp.Command("check-plugin", _check_plugin)]
