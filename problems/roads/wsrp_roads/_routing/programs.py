"""Finds OSRM on this machine, and runs its programs."""

import contextlib
import ctypes
import functools
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import IO, NamedTuple

NEEDED = ("osrm-extract", "osrm-contract", "osrm-routed")
PROFILE_FOLDERS = ("share/profiles", "share/osrm/profiles", "profiles")
"""Where a wheel, an installation and a build keep the profiles, beside the programs' folder."""
READY = b"running and waiting for requests"
PR_SET_PDEATHSIG = 1


class ProgramError(Exception):
    """One of OSRM's programs failed. The message is its reason."""


class Installation(NamedTuple):
    """If OSRM `is_embedded`, it can be imported, and needs no server."""

    programs: Path
    profiles: Path
    version: str
    is_embedded: bool


@functools.cache
def installation() -> Installation | None:
    with contextlib.suppress(metadata.PackageNotFoundError):
        wheel = metadata.distribution("osrm-bindings")
        package = Path(str(wheel.locate_file("osrm")))
        if (package / "bin" / NEEDED[0]).is_file():
            version = f"v{wheel.version}"
            return Installation(package / "bin", package / PROFILE_FOLDERS[0], version, True)
    found = shutil.which(NEEDED[0])
    if not found:
        return None
    programs = Path(found).resolve().parent
    folders = (programs.parent / folder for folder in PROFILE_FOLDERS)
    profiles = next((folder for folder in folders if (folder / "car.lua").is_file()), None)
    if not profiles or not all(shutil.which(name, path=programs) for name in NEEDED):
        return None
    asked = subprocess.run([found, "--version"], capture_output=True, text=True, check=False)
    return Installation(programs, profiles, asked.stdout.strip(), False)


def run(program: Path, *arguments: object) -> None:
    with _started(program, arguments) as (process, log):
        if process.wait():
            raise _failure(process, log)


@contextlib.contextmanager
def serving(osrm: Installation, network: Path, most_points: int) -> Iterator[str]:
    """Serve a prepared network to this machine alone. Yields the address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    limits = ("--max-table-size", most_points, "--max-viaroute-size", most_points)
    arguments = ("--ip", "127.0.0.1", "--port", port, *limits, network)
    with _started(osrm.programs / "osrm-routed", arguments) as (process, log):
        # Its own word shows that the port is its own, where an answer could be another's.
        while READY not in log.read_bytes():
            if process.poll() is not None:
                raise _failure(process, log)
            time.sleep(0.01)
        yield f"http://127.0.0.1:{port}"


@contextlib.contextmanager
def _started(
    program: Path, arguments: tuple[object, ...]
) -> Iterator[tuple["subprocess.Popen[bytes]", Path]]:
    """A running program and the file of its output. Both are gone afterwards."""
    with tempfile.TemporaryDirectory(prefix="wsrp-") as folder:
        log = Path(folder) / "log"
        with log.open("wb") as output:
            process = _start([str(program), *map(str, arguments)], output)
        try:
            yield process, log
        finally:
            process.kill()
            process.wait()


def _start(command: list[str], output: IO[bytes]) -> "subprocess.Popen[bytes]":
    end_with_parent = None
    if sys.platform == "linux":  # so that not even a killed wsrp leaves a server behind
        prctl = ctypes.CDLL(None).prctl
        end_with_parent = functools.partial(prctl, PR_SET_PDEATHSIG, signal.SIGKILL)
    return subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, preexec_fn=end_with_parent
    )


def _failure(process: "subprocess.Popen[bytes]", log: Path) -> ProgramError:
    lines = log.read_text("utf-8", "replace").splitlines()
    reasons = [line.partition("[error]")[2] or line.partition("what():")[2] for line in lines]
    reason = next(filter(None, reasons), f"it ended with code {process.returncode}")
    return ProgramError(reason.replace("\x1b[0m", "").strip(" ."))
