"""Crossovers that misbehave, which the tests install as the distribution `toys`."""

import contextlib
import ctypes
import os
import re
import signal
import time

import numpy as np
import psutil

import wsrp

LEAKED = []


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


def sleeping(first, second, rng, problem):
    time.sleep(1000)


def spinning(first, second, rng, problem):
    """In C, and holding Python's lock, so that no thread of its process can step in."""
    re.match("(a+)+b", "a" * 100)


def segfault(first, second, rng, problem):
    ctypes.string_at(0)


def leaking(first, second, rng, problem):
    """Leaks once a run, and raises if it finds its process already swollen."""
    if not any(rng is earlier for earlier, _ in LEAKED):
        assert psutil.Process().memory_info().rss < 600e6
        LEAKED.append((rng, np.ones(160_000_000, np.uint8)))
    return second.copy(), first.copy()


@wsrp.hookimpl
def wsrp_crossovers():
    toys = chatty, raising, fatal, stalling, sleeping, spinning, segfault, leaking
    return [wsrp.Crossover(toy.__name__, toy) for toy in toys]
