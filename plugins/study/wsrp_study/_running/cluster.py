"""Makes runs on a Dask cluster. Each worker hands them to child processes of its own."""

from __future__ import annotations

import asyncio
import contextlib
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any

import attrs

import wsrp
from wsrp.cli import warn
from wsrp_study._running.pool import Crew, Pool
from wsrp_study._running.study import Design
from wsrp_study._task import Outcome, Task

CONNECT_SECONDS = 15

Needs = dict[tuple[str, str], str]
"""The version of the plugin behind each kind and name."""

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
        installed = pool.call(_installed)
        faults = [
            f"has version {installed[kind, name]} of the {kind} {name!r}, not {version}"
            if (kind, name) in installed
            else f"lacks the {kind} {name!r}"
            for (kind, name), version in self.needs.items()
            if installed.get((kind, name)) != version
        ]
        if faults or _pools.setdefault(self.token, pool) is not pool:
            pool.close()
        return faults

    def leave(self) -> None:
        _pools.pop(self.token, Pool()).close()


def _installed() -> Needs:
    return {(o.kind, o.name): p.version for p in wsrp.registry().plugins for o in p.offers}


async def _join(session: Session) -> list[str]:
    return await asyncio.to_thread(session.join)


def wsrp_run(session: Session, task: Task) -> Outcome:
    if faults := session.join():
        raise ImportError(f"a worker that joined late {', '.join(faults)}")
    return _pools[session.token].run(task)


@contextlib.contextmanager
def cluster_crew(address: str, design: Design) -> Iterator[Crew]:
    needs = {(o.kind, o.name): wsrp.registry().provider(o).version for o in design.offers()}
    session = Session(uuid.uuid4().hex, needs)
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
