"""Keeps what is slow to make, so that it is there whole or not at all."""

import atexit
import contextlib
import functools
import hashlib
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from filelock import FileLock

import wsrp

FOLDER_NAME = "roads-1"
"""The number goes up whenever the form of anything that is kept changes."""
KEY_LENGTH = 24
MANIFEST = "finished"


def folder() -> Path:
    """Only its owner may look inside, since travel times tell where clients live."""
    path = (wsrp.cache_folder() or _temporary_folder()) / FOLDER_NAME
    path.mkdir(mode=0o700, exist_ok=True)
    return path


@functools.cache
def _temporary_folder() -> Path:
    path = tempfile.mkdtemp(prefix="wsrp-")
    atexit.register(shutil.rmtree, path, ignore_errors=True)
    return Path(path)


def key_of(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:KEY_LENGTH]


def key_of_file(path: Path) -> str:
    """A hash of the content, which is read again only when the file has been touched."""
    if not path.is_file():
        raise wsrp.InputError("is not a file. Check the path.", file=str(path))
    state = path.stat()
    seen = key_of(path.resolve(), state.st_size, state.st_mtime_ns, state.st_ctime_ns)
    note = folder() / f"file-{seen}"
    if not note.is_file() or note.stat().st_size != KEY_LENGTH:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        wsrp.write_file(note, digest[:KEY_LENGTH].encode())
    return note.read_text("ascii")


def is_finished(name: str) -> bool:
    """Whether a folder was made to the end, and has lost nothing since."""
    path = folder() / name
    try:
        return (path / MANIFEST).read_text("utf-8") == _manifest(path)
    except (OSError, ValueError):
        return False


def _manifest(path: Path) -> str:
    files = sorted(file for file in path.iterdir() if file.name != MANIFEST)
    return "".join(f"{file.name} {file.stat().st_size}\n" for file in files)


def prepared(name: str, fill: Callable[[Path], None], doing: str) -> Path:
    """The folder of that name. If it is not there yet, `fill` makes it while `doing` is shown."""
    target = folder() / name
    if is_finished(name):
        return target
    with _showing(doing), FileLock(folder() / f"{name}.lock"):
        if is_finished(name):  # another process made it while we waited
            return target
        for remains in [target, *folder().glob(f"{name}.draft-*")]:
            shutil.rmtree(remains, ignore_errors=True)
        draft = Path(tempfile.mkdtemp(prefix=f"{name}.draft-", dir=folder()))
        try:
            fill(draft)
            wsrp.write_file(draft / MANIFEST, _manifest(draft).encode())
            draft.rename(target)
        except sqlite3.OperationalError as error:
            message = f"cannot be written: {error}. Free some space, or set WSRP_CACHE_DIR."
            raise wsrp.InputError(message, file=str(folder())) from None
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return target


@contextlib.contextmanager
def _showing(doing: str) -> Iterator[None]:
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    from wsrp.cli import console

    screen = console(stderr=True)
    message = f"{doing}. This is done once."
    if not screen.is_terminal:
        screen.print(message, soft_wrap=True)
        yield
        return
    text = TextColumn("{task.description}", markup=False)
    with Progress(SpinnerColumn(), text, TimeElapsedColumn(), console=screen) as progress:
        task = progress.add_task(wsrp.printable(message), total=1)
        yield
        progress.advance(task)
