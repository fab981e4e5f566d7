"""Makes runs on a Dask cluster. Each worker hands them to child processes of its own."""

from __future__ import annotations

import asyncio
import contextlib
import functools
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

import attrs

import wsrp
from wsrp.cli import warn
from wsrp_study._code import CodeReader, is_installed
from wsrp_study._running.design import Design
from wsrp_study._running.pool import Crew, Pool
from wsrp_study._task import Outcome, Task

CONNECT_SECONDS = 15

Needs = dict[tuple[str, str], tuple[str, str]]
"""The version and the fingerprint of the plugin behind each kind and name."""

_pools: dict[str, Pool] = {}
"""On a worker, the pool of each study that it has been checked for."""


@attrs.frozen
class Session:
    """What a worker knows of the study. Its methods run on the worker."""

    token: str
    needs: Needs

    def join(self) -> list[str]:
        """Ask a new process what is installed, and return what is amiss."""
        if self.token in _pools:
            return []
        for earlier in list(_pools.values()):
            earlier.stop_idle()  # those of a study that was killed would otherwise stay
        pool = Pool()
        installed = pool.call(functools.partial(_installed, set(self.needs)))
        faults = [
            _difference(f"the {kind} {name!r}", installed.get((kind, name)), needed)
            for (kind, name), needed in self.needs.items()
            if installed.get((kind, name)) != needed
        ]
        if faults or _pools.setdefault(self.token, pool) is not pool:
            pool.close()
        return faults

    def leave(self) -> None:
        _pools.pop(self.token, Pool()).close()


def _installed(wanted: set[tuple[str, str]]) -> Needs:
    offers = (offer for plugin in wsrp.registry().plugins for offer in plugin.offers)
    return _needs(offer for offer in offers if (offer.kind, offer.name) in wanted)


def _needs(offers: Iterable[Any]) -> Needs:
    reader, provider = CodeReader(), wsrp.registry().provider
    return {(o.kind, o.name): (provider(o).version, reader.fingerprint(o)) for o in offers}


def _difference(title: str, found: tuple[str, str] | None, needed: tuple[str, str]) -> str:
    if found is None:
        return f"lacks {title}"
    if found[0] != needed[0]:
        return f"has version {found[0]} of {title}, not {needed[0]}"
    return f"has other code for {title}"


async def _join(session: Session) -> list[str]:
    return await asyncio.to_thread(session.join)


def wsrp_run(session: Session, task: Task) -> Outcome:
    if faults := session.join():
        raise ImportError(f"a worker that joined late {', '.join(faults)}")
    return _pools[session.token].run(task)


@contextlib.contextmanager
def cluster_crew(address: str, design: Design) -> Iterator[Crew]:
    session = Session(uuid.uuid4().hex, _needs(filter(is_installed, design.offers())))
    with _connect(address) as client:
        from distributed import KilledWorker

        executor = client.get_executor(pure=False)

        def size() -> int:
            if client.status != "running":
                raise CancelledError
            return sum(client.nthreads().values())

        try:
            _check_workers(client, session)
            yield Crew(lambda task: executor.submit(wsrp_run, session, task), size)
        except (CancelledError, ImportError, KilledWorker, ConnectionError, TimeoutError) as error:
            raise _stopped(error) from None
        except Exception as error:
            raise error if client.status == "running" else _stopped(error) from None
        finally:
            with contextlib.suppress(Exception):
                client.run(session.leave, on_error="ignore")


def _stopped(error: BaseException) -> wsrp.InputError:
    reason = str(error) if isinstance(error, ImportError) else "it lost its scheduler or workers"
    advice = "The finished runs are stored: mend the cluster and repeat the command."
    return wsrp.InputError(f"The cluster stopped the study: {reason}. {advice}")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = "--scheduler needs Dask: install wsrp's extra `cluster`, or dask[distributed]."
        raise wsrp.InputError(message) from None
    if not address.strip():
        raise wsrp.InputError("--scheduler is empty. Give an address, such as tcp://HOST:8786.")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        advice = "Give the address that `dask scheduler` printed."
        raise wsrp.InputError(f"No Dask scheduler at {address!r}: {error}. {advice}") from None


def _check_workers(client: Any, session: Session) -> None:
    if not client.nthreads():
        warn("The cluster has no workers yet. Waiting for the first.")
        client.wait_for_workers(1)
    faults = [
        f"The worker {worker} {fault}. Install the same wsrp and plugins there as here."
        for worker, answer in sorted(client.run(_join, session, on_error="return").items())
        for fault in (answer if isinstance(answer, list) else [f"cannot run a study ({answer})"])
    ]
    if faults:
        raise wsrp.InputError(*faults)
