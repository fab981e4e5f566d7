"""The plugins' code behind a run: how it is known again, and how it reaches another process."""

from __future__ import annotations

import contextlib
import functools
import pickle
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import cloudpickle

import wsrp


@attrs.frozen
class Code:
    """`fingerprints` are by `source`, and `pickles` hold the offers that are not installed."""

    titles: frozenset[str] = frozenset()
    fingerprints: Mapping[str, str] = attrs.Factory(dict)
    pickles: tuple[bytes, ...] = attrs.field(default=(), repr=False)

    @contextlib.contextmanager
    def included(self) -> Iterator[None]:
        """Let this process find the unpackaged offers by name."""
        with contextlib.ExitStack() as stack:
            for offer in map(_unpickled, self.pickles):
                stack.enter_context(wsrp.registry().including(offer))
            yield


class CodeReader:
    """Reads each plugin once, so that all the runs of one command expect the same code."""

    def __init__(self) -> None:
        self._fingerprints: dict[str, str] = {}
        self._pickles: dict[str, bytes] = {}

    def fingerprint(self, offer: Any) -> str:
        name = source(offer)
        if name not in self._fingerprints:
            self._fingerprints[name] = wsrp.registry().fingerprint(offer)
        return self._fingerprints[name]

    def read(self, offers: Iterable[Any]) -> Code:
        by_title = {title(offer): offer for offer in offers}
        unpackaged = [name for name, offer in by_title.items() if not is_installed(offer)]
        for name in set(unpackaged) - self._pickles.keys():
            self._pickles[name] = _pickled(by_title[name])
        return Code(
            titles=frozenset(by_title),
            fingerprints={source(offer): self.fingerprint(offer) for offer in by_title.values()},
            pickles=tuple(self._pickles[name] for name in unpackaged),
        )


def is_installed(offer: Any) -> bool:
    return bool(wsrp.registry().provider(offer).version)


def title(offer: Any) -> str:
    return f"{offer.kind} {offer.name!r}"


def source(offer: Any) -> str:
    """What a fingerprint is of: an installed plugin as a whole, or else the one offer."""
    plugin = wsrp.registry().provider(offer)
    return f"plugin {plugin.name!r}" if is_installed(offer) else title(offer)


def _pickled(offer: Any) -> bytes:
    """With the user's own modules as they are in memory, which is what the fingerprint is of."""
    with contextlib.ExitStack() as stack:
        for module in _loose_modules():
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            return cloudpickle.dumps(offer)
        except Exception as error:
            message = f"The {title(offer)} cannot be sent to another process: {error}."
            advice = "Let it open its own files and connections, or install it as a plugin."
            raise wsrp.InputError(f"{message} {advice}") from None


def _loose_modules() -> Iterator[Any]:
    """The imported modules that lie beside the script, or in the working folder."""
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    folders = {Path.cwd(), Path(script).absolute().parent} if script else {Path.cwd()}
    # A script may itself be installed, and lie among the libraries.
    folders -= {Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")}
    registered = cloudpickle.list_registry_pickle_by_value()
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.endswith(".py") and module.__name__ == name:
            place = Path(file).parent if file.endswith("__init__.py") else Path(file)
            is_top_level = "." not in name and name not in {"__main__", "wsrp", *registered}
            if is_top_level and place.absolute().parent in folders:
                yield module


@functools.cache
def _unpickled(data: bytes) -> Any:
    """Once in a process, since its kernels would otherwise be loaded for every run."""
    return pickle.loads(data)
