import types

import wsrp


def offering(**hooks):
    """A `with` block in which a plugin is installed: `offering(mutations=[...])`."""
    module = types.ModuleType("temporary")
    for kind, offers in hooks.items():
        setattr(module, f"wsrp_{kind}", _hook(offers))
    return wsrp.registry().including(module)


def _hook(offers):
    return wsrp.hookimpl(lambda: offers)
