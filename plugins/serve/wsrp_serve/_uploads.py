"""Reads uploaded files, which may make the server read no other file and call no other server."""

import os
import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

import wsrp
from wsrp_serve._limits import MOST_FILES, Refusal

MOST_BYTES_IN_A_NAME = 200
HEADINGS_FILE = "mapped-headings.csv"

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"|?*\x00-\x1f\ud800-\udfff]')
_DEVICES_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class File(NamedTuple):
    name: str
    content: bytes


@attrs.define
class Upload:
    """`headings` is the text of a file of headings. Even a reading that fails fills `unknown`."""

    files: Sequence[File]
    headings: str = ""
    date: str = ""
    plan: File | None = None
    unknown: list[wsrp.UnknownHeading] = attrs.Factory(list)

    def read(self, options: Mapping[str, Any]) -> wsrp.Rota:
        """`options` are those of the command line, and the only ones that can name a path."""
        if len(self.files) > MOST_FILES:
            raise Refusal(413, f"That is {len(self.files)} files, and the limit is {MOST_FILES}.")
        with tempfile.TemporaryDirectory(prefix="wsrp-") as temporary:
            folder = Path(temporary, "files", Path(_safe_name(self.files[0].name)).stem)
            plan_folder = Path(temporary, "plan")

            def plain(text: str) -> str:
                """Messages name the files as their sender knows them."""
                for own in folder, plan_folder:
                    text = text.replace(f"{own}{os.sep}", "").replace(str(own), "the upload")
                return text

            try:
                return self._read_in(folder, plan_folder, options, plain)
            except wsrp.InputError as error:
                faults = [wsrp.Fault(plain(f.message), plain(f.place)) for f in error.faults]
                raise wsrp.InputError(*faults, file=plain(error.file)) from None

    def _read_in(
        self,
        folder: Path,
        plan_folder: Path,
        options: Mapping[str, Any],
        plain: Callable[[str], str],
    ) -> wsrp.Rota:
        paths = [_save(file, folder) for file in self.files]
        if self.headings.strip():
            paths.append(_save(File(HEADINGS_FILE, self.headings.encode(errors="replace")), folder))
        path = paths[0] if len(paths) == 1 else folder
        options = _usable(options, path) | ({"date": self.date} if self.date else {})
        instance = wsrp.read_instance(
            path, warn=lambda message: None, unknown=self.unknown.append, trusted=False, **options
        )
        doubts = list(instance.warnings)
        plan = None
        if self.plan:
            plan = wsrp.read_plan(_save(self.plan, plan_folder), instance, warn=doubts.append)
        instance = attrs.evolve(instance, warnings=tuple(map(plain, doubts)))
        return wsrp.Rota(instance, plan)


def _usable(options: Mapping[str, Any], path: Path) -> dict[str, Any]:
    """Without the options of other formats, as --headings is for a JSON file."""
    source = wsrp.Source(path)
    readers = [r for r in wsrp.registry().all(wsrp.Reader) if r.options and not r.accepts(source)]
    foreign = {option.name for reader in readers for option in reader.options}
    return {name: value for name, value in options.items() if name not in foreign}


def _save(file: File, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / _safe_name(file.name)
    if path.exists():
        raise wsrp.InputError(f"Two files are called {path.name!r}. Rename one.")
    path.write_bytes(file.content)
    return path


def _safe_name(name: str) -> str:
    """The last part of a name, which cannot lead out of a folder."""
    last = re.split(r"[/\\]", name)[-1]
    shortened = _NOT_IN_FILE_NAMES.sub("_", last).encode()[-MOST_BYTES_IN_A_NAME:]
    safe = shortened.decode(errors="ignore").strip(". ")
    return f"_{safe}" if _DEVICES_ON_WINDOWS.match(safe) else safe or "upload"
