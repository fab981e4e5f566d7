"""`wsrp serve`: a planner's desk in the browser, over a JSON API.

A request passes `_guard`, and `_routes` hands it to the `_desk`. That keeps each version of a rota
in the `_store`, tells one events through `_edits`, and has `_searches` plan in other processes.
"""

from collections.abc import Callable

import wsrp


def _load_command() -> Callable[..., None]:
    """Plan in the browser, or through a JSON API."""
    from wsrp_serve._command import serve

    return serve


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("serve", _load_command)]
