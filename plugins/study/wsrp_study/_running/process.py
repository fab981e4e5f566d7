"""A child process, as its parent sees it."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from wsrp_study._deadline import Ending, read_ending
from wsrp_study._running.child import Answer

SECONDS_TO_EXIT = 5
_SERVE = "import sys; from wsrp_study._running.child import serve; serve(sys.argv[1])"


class ChildDied(Exception):
    """Its text is the exit code or the signal."""

    def __init__(self, how: str, ending: Ending) -> None:
        super().__init__(how)
        self.ending = ending


class Process:
    def __init__(self) -> None:
        handle, name = tempfile.mkstemp(prefix="wsrp-run-", suffix=".log")
        os.close(handle)
        self._log = Path(name)
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE, name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,  # so that it does not get the terminal's Ctrl-C
        )

    def ask(self, request: object) -> Answer:
        """Raises `ChildDied` if the process ends instead of answering."""
        child = self._child
        assert child.stdin and child.stdout
        try:
            pickle.dump(request, child.stdin)
            child.stdin.flush()
            return pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            ending = read_ending(self._read_log())
            with contextlib.suppress(subprocess.TimeoutExpired):
                if not ending.hung:  # it may still be on its way out, with a code of its own
                    child.wait(SECONDS_TO_EXIT)
            raise ChildDied(self.stop(), ending) from None

    def _read_log(self) -> str:
        with contextlib.suppress(OSError):
            return self._log.read_text("ascii", errors="replace")
        return ""

    def kill(self) -> None:
        """With any processes that a plugin has started, where the system can tell them."""
        with contextlib.suppress(OSError):
            if hasattr(os, "killpg") and self._child.returncode is None:
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.kill()

    def stop(self) -> str:
        """End the process, and say how it ended."""
        with contextlib.suppress(OSError), self._child:
            self.kill()
        code = self._child.wait()
        with contextlib.suppress(OSError):
            self._log.unlink()
        return f"exit code {code}" if code >= 0 else f"signal {-code}, {signal.strsignal(-code)}"
