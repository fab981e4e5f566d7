"""The process in which runs are made. It answers pickled calls from its parent."""

import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO


def _listen(requests: BinaryIO, calls: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        os._exit(0)  # the parent has gone, so a run in progress is of no use


def serve() -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # so that a plugin that prints cannot garble an answer
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    while True:
        function, arguments = calls.get()
        pickle.dump(function(*arguments), answers)
        sys.stdout.flush()
        answers.flush()


if __name__ == "__main__":
    serve()
