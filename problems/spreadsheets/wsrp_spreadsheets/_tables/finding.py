"""Opens files, and finds the sheet that is wanted among them."""

from collections.abc import Sequence
from pathlib import Path

import attrs

from wsrp import InputError, Source
from wsrp_spreadsheets._cells.text import listed, words
from wsrp_spreadsheets._files.delimited import Recognise, split
from wsrp_spreadsheets._files.encoding import decode
from wsrp_spreadsheets._files.formats import OLE_SIGNATURE, ZIP_SIGNATURE, spreadsheets_in
from wsrp_spreadsheets._files.sheet import Sheet
from wsrp_spreadsheets._files.workbook import read_workbook
from wsrp_spreadsheets._tables.columns import Layout
from wsrp_spreadsheets._tables.layouts import ROTA
from wsrp_spreadsheets._tables.report import Report

MOST_TEXT_BYTES = 200_000_000
MOST_FILES_SEARCHED = 12

_WORKBOOK_SIGNATURES = (ZIP_SIGNATURE, OLE_SIGNATURE)


@attrs.define
class Files:
    """The files of one reading. Each is read once, since it may be a pipe."""

    main: Source
    report: Report
    _sources: dict[Path, Source] = attrs.Factory(dict)
    _workbooks: dict[Path, list[Sheet]] = attrs.Factory(dict)
    _taken: set[Sheet | Path] = attrs.Factory(set)

    def preload(self, paths: Sequence[Path]) -> None:
        """Files of one day share a code page, so each is evidence for the others."""
        for path in paths:
            self.source(path)

    def sheets(self, path: Path, recognise: Recognise) -> list[Sheet]:
        source = self.source(path)
        with source.naming():
            if path.is_dir():
                raise InputError("is a folder. Name a file in it.")
            if source.content.startswith(_WORKBOOK_SIGNATURES):
                if path not in self._workbooks:
                    self._workbooks[path] = read_workbook(str(path), source.content)
                return self._workbooks[path]
            if len(source.content) > MOST_TEXT_BYTES:
                raise InputError("is larger than the limit of 200 MB. Split the day by region.")
            text = decode(
                source.content, self._texts_but(path), lambda m: self.report.warn(str(path), m)
            )
            return [split(str(path), text, recognise)]

    def required(self, path: Path, layout: Layout, advice: str = "") -> Sheet:
        """The sheet that has the layout's name, or else its columns, or else the only one."""
        files = self._files_for(path, layout)
        sheets = [s for file in files for s in self.sheets(file, layout.recognises)]
        free = [s for s in sheets if s not in self._taken and Path(s.file) not in self._taken]
        fitting = [sheet for sheet in free if layout.fits(sheet)]
        found = (
            [sheet for sheet in free if _is_named(sheet.name, layout)]
            or [sheet for sheet in fitting if not ROTA.fits(sheet)]
            or fitting
            or (free if len(sheets) == 1 else [])
        )
        if not sheets and not path.is_dir():
            raise InputError("is empty. Fill it in, as `wsrp template` shows.", file=str(path))
        if not found:
            name = layout.titles[0]
            fix = f"a file {name}.csv" if path.is_dir() else f"a sheet named {name.title()}"
            fix = f"Add {fix}{advice and ', or ' + advice}."
            if advice and sheets and sheets[0].delimiter and not path.is_dir():
                fix = f"To give them, {advice}."
            if free and not (sheets[0].delimiter and len(sheets) == 1):
                fix += f" For another name, add the setting 'word NAME' with the value {name}."
            raise InputError(f"has no {name} sheet. {fix}", file=str(path))
        return self._take(found, path, layout)

    def optional(self, path: Path, layout: Layout, recognise: Recognise) -> Sheet | None:
        """The sheet of a workbook, or the file of a folder, that has the layout's name."""
        found = [s for s in self._opened(path) if _is_named(s.name, layout)]
        for file in spreadsheets_in(path) if path.is_dir() else ():
            if _is_named(file.stem, layout):
                found += self.sheets(file, recognise)[:1]
            elif layout.titles[0] in words(file.stem):
                self.report.warn(str(file), f"was not used. To use it, call it {layout.titles[0]}.")
        found = [sheet for sheet in found if sheet not in self._taken]
        return self._take(found, path, layout) if found else None

    def first(self, path: Path, layout: Layout, recognise: Recognise) -> Sheet:
        """The sheet that has the layout's name, or else the first."""
        sheets = [sheet for sheet in self.sheets(path, recognise) if sheet not in self._taken]
        if not sheets:
            raise InputError(f"has no {layout.titles[0]} sheet. Add one.", file=str(path))
        named = [sheet for sheet in sheets if _is_named(sheet.name, layout)]
        return self._take(named or sheets[:1], path, layout)

    def glance(self, path: Path, layout: Layout, recognise: Recognise, by: Layout) -> list[Sheet]:
        """The sheets with the layout's name that lie beside those of `by`. None is taken."""
        files = spreadsheets_in(path) if path.is_dir() else []
        named = [file for file in files if _is_named(file.stem, layout)]
        found = [sheet for file in named for sheet in self.sheets(file, recognise)[:1]]
        for file in self._files_for(path, by):
            if file not in named and self.source(file).content.startswith(_WORKBOOK_SIGNATURES):
                found += [s for s in self.sheets(file, recognise) if _is_named(s.name, layout)]
        return found

    def has_spare(self, path: Path) -> bool:
        """Whether a folder or a workbook has more to offer than the sheet that was taken."""
        several = len(self._workbooks.get(path, ())) > 1 or path.is_dir()
        return several and bool(self._taken)

    def mark_used(self, sheet: Sheet) -> None:
        self._taken.add(Path(sheet.file) if sheet.delimiter else sheet)

    def name_unused(self) -> None:
        for path, sheets in self._workbooks.items():
            unused = [sheet.name for sheet in sheets if sheet not in self._taken]
            if 0 < len(unused) < len(sheets):
                self.report.warn(str(path), f"sheets not used: {listed(unused)}.")

    def source(self, path: Path) -> Source:
        return self._sources.setdefault(path, self.main if path == self.main.path else Source(path))

    def _texts_but(self, path: Path) -> list[bytes]:
        others = (s for p, s in self._sources.items() if p != path and p.is_file())
        return [s.content for s in others if not s.content.startswith((b"PK", OLE_SIGNATURE))]

    def _opened(self, path: Path) -> list[Sheet]:
        """The sheets of the workbooks at or in `path` that something was taken from."""
        return [
            sheet
            for file, sheets in self._workbooks.items()
            if path in (file, file.parent) and self._taken.intersection(sheets)
            for sheet in sheets
        ]

    def _files_for(self, path: Path, layout: Layout) -> list[Path]:
        if not path.is_dir():
            return [path]
        files = spreadsheets_in(path)
        named = [file for file in files if _is_named(file.stem, layout)]
        named = named or [file for file in files if set(words(file.stem)) & set(layout.titles)]
        if len(named) > 1:
            raise _several([file.name for file in named], path, layout)
        self.preload(files[:MOST_FILES_SEARCHED])
        return named or (files if len(files) <= MOST_FILES_SEARCHED else [])

    def _take(self, found: list[Sheet], path: Path, layout: Layout) -> Sheet:
        if len(found) > 1:
            one_file = len({sheet.file for sheet in found}) == 1
            raise _several([s.name if one_file else Path(s.file).name for s in found], path, layout)
        self.mark_used(found[0])
        return found[0]


def _several(names: list[str], path: Path, layout: Layout) -> InputError:
    name = layout.titles[0]
    message = f"the {name} could be in any of {listed(names)}. Name just one of them {name!r}."
    return InputError(message, file=str(path))


def _is_named(name: str, layout: Layout) -> bool:
    """Google Sheets exports `Day - Visits`, LibreOffice `Day-Visits`, Numbers `Visits-Table 1`."""
    return any("".join(words(part)) in layout.titles for part in [name, *name.split("-")])
