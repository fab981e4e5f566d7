"""Writes files whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from wsrp._errors import InputError

PathLike = str | os.PathLike[str]


def write_file(path: PathLike, content: bytes) -> None:
    """Replace a file's content atomically. Raises `InputError` if it cannot be written."""
    _write(path, content, keep=True)


def check_writable(path: PathLike) -> None:
    """Raise the `InputError` that `write_file` would, and change nothing."""
    _write(path, b"", keep=False)


def _write(path: PathLike, content: bytes, keep: bool) -> None:
    try:
        if os.path.isdir(path):
            raise IsADirectoryError(0, "it is a folder")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise PermissionError(0, "it is read-only")
        if os.path.isfile(path) and not keep:
            _check_unlocked(path)
        if os.path.isfile(path) or not os.path.exists(path):
            _replace(Path(os.path.realpath(path)), content, keep)
        elif keep:  # a pipe or a device
            Path(path).write_bytes(content)
    except OSError as error:
        message = f"cannot be written: {error.strerror}. Choose another path."
        raise InputError(message, file=os.fspath(path)) from None


def _check_unlocked(path: PathLike) -> None:
    """Windows lets nobody write to a file that Excel has open, whatever its permissions say."""
    try:
        os.close(os.open(path, os.O_WRONLY))
    except PermissionError:
        raise PermissionError(0, "another program, such as Excel, has it open") from None


def _replace(target: Path, content: bytes, keep: bool) -> None:
    existed = _exists(target)
    draft = target.with_name(f".wsrp-{secrets.token_hex(6)}.tmp")
    file = draft.open("xb")
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if existed:
            shutil.copymode(target, draft)
        if keep:
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _exists(path: Path) -> bool:
    """Unlike `Path.exists`, this raises for a name that no file could have."""
    try:
        path.stat()
    except FileNotFoundError:
        return False
    return True
