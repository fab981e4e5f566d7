"""Crossovers that misbehave, which the tests install as the distribution `toys`."""

import contextlib
import os
import signal
import time

import wsrp


def chatty(first, second, rng, problem):
    print("a plugin's own output", flush=True)
    return second.copy(), first.copy()


def raising(first, second, rng, problem):
    if not os.environ.get("TOYS_MENDED"):
        raise ValueError("a slip")
    return second.copy(), first.copy()


def fatal(first, second, rng, problem):
    os.kill(os.getpid(), signal.SIGKILL)


def stalling(first, second, rng, problem):
    """The first process to get here names itself and its parent in TOYS_STALL, and hangs."""
    with contextlib.suppress(KeyError, FileExistsError):
        with open(os.environ["TOYS_STALL"], "x") as file:
            file.write(f"{os.getpid()} {os.getppid()}")
        time.sleep(300)
    return second.copy(), first.copy()


@wsrp.hookimpl
def wsrp_crossovers():
    return [wsrp.Crossover(toy.__name__, toy) for toy in (chatty, raising, fatal, stalling)]
