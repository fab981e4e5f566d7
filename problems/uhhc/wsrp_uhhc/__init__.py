"""The format of the public unified home healthcare benchmark (UHHC)."""

import wsrp
from wsrp_uhhc import _instance


@wsrp.hookimpl
def wsrp_readers() -> list[wsrp.Reader]:
    return [wsrp.Reader("uhhc", _instance.read, accepts=_instance.accepts)]
