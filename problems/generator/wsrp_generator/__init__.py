"""`wsrp generate`: made-up home-care days of any size."""

from collections.abc import Callable

import wsrp


def _load() -> Callable[..., None]:
    from wsrp_generator._command import generate

    return generate


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("generate", _load, summary="Make up a home-care day of any size.")]
