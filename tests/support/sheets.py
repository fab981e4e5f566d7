"""Spreadsheets for tests: rows in, a saved file out."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import pytest

import wsrp

VISIT = {"id": "v1", "client": "c1", "latitude": "51.45", "longitude": "-2.58"}
VISIT |= {"start": "09:30", "duration": "45"}
WORKER = {"id": "w1", "latitude": "51.46", "longitude": "-2.59"}


def table(usual, *records):
    """A header and rows. Each record changes the usual one; None drops a column."""
    prefix = usual["id"][0]
    rows = [usual | {"id": f"{prefix}{n}"} | record for n, record in enumerate(records or [{}], 1)]
    names = list({name: 0 for row in rows for name, value in row.items() if value is not None})
    return [names, *([row.get(name, "") for name in names] for row in rows)]


def visits(*records):
    return table(VISIT, *records)


def workers(*records):
    return table(WORKER, *records)


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def as_xlsx(sheets, edit=None):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_ods(sheets):
    """Cells are text, or raw XML if they begin with `<table:`."""

    def cell(value):
        text = f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p>'
        return value if value.startswith("<table:") else f"{text}</table:table-cell>"

    def sheet(name, rows):
        xml = (f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        return f'<table:table table:name="{name}">{"".join(xml)}</table:table>'

    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    body = "".join(sheet(name, rows) for name, rows in sheets.items())
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content {' '.join(spaces)}><office:body>"
            f"<office:spreadsheet>{body}</office:spreadsheet>"
            "</office:body></office:document-content>",
        }
    )


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


class Desk:
    """A folder to save files in and read them from. `warnings` are those of the last reading."""

    def __init__(self, folder):
        self.folder = folder
        self.warnings = ""

    def save(self, name, content):
        content = content if isinstance(content, str | bytes) else as_csv(content)
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def open(self, path, **companions):
        said = []
        try:
            return wsrp.read_instance(path, warn=said.append, **companions)
        finally:
            self.warnings = "\n".join(said).replace(f"{self.folder}/", "")

    def read(self, visit_rows=None, worker_rows=None, travel=None):
        return self.open(
            self.save("visits.csv", visits() if visit_rows is None else visit_rows),
            workers=self.save("workers.csv", workers() if worker_rows is None else worker_rows),
            travel=travel and self.save("travel.csv", travel),
        )

    def workbook(self, content, name="day.xlsx"):
        return self.open(self.save(name, content))

    def refusal(self, *arguments, by=None, **options):
        with pytest.raises(wsrp.InputError) as caught:
            (by or self.read)(*arguments, **options)
        return str(caught.value).replace(f"{self.folder}/", "")
