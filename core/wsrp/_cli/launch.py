"""Starts the `wsrp` program, with the short cuts that suit only a process of its own."""

import gc
import io
import os
import sys

from wsrp._cli.exits import FAILED, INTERRUPTED

OBJECTS_PER_COLLECTION = 100_000
"""Imports make many objects and little garbage, so Python's usual rate wastes time."""


def main() -> None:
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    try:
        _run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(FAILED)
    finally:
        gc.freeze()  # spares a last collection of all that was imported


def _run(arguments: list[str]) -> None:
    match arguments:
        case ["list-operators"] | ["list-operators", "--json"]:
            from wsrp._cli.catalogue import print_operators

            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(errors="backslashreplace")
            print_operators("--json" in arguments)
        case _:
            from wsrp._cli import app

            app.main()
