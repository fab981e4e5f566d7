"""The rota as CSV."""

import csv
import io
from datetime import timedelta

import wsrp
from wsrp_report._columns import RECORD, Value, figure_columns, rota_columns, with_records
from wsrp_report._rounds import Layout

FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r", "'")
"""Text that begins so gets an apostrophe, which keeps a spreadsheet from running it."""


def rota_csv(score: wsrp.Score) -> bytes:
    layout, text = Layout(score), io.StringIO()
    columns = [*rota_columns(layout), *figure_columns(layout)]
    rows = [[_field(column.value(call)) for column in columns] for call in layout.calls]
    writer = csv.writer(text)
    writer.writerow([*(column.heading for column in columns), RECORD])
    writer.writerows(with_records(rows, layout, len(columns)))
    return text.getvalue().encode("utf-8-sig")


def _field(value: Value) -> Value:
    if isinstance(value, timedelta):
        minutes, rest = divmod(round(1000 * value.total_seconds()), 60_000)
        if rest % 1000:  # Excel would show this as minutes and seconds, and save it so
            return f"'{wsrp.clock(minutes)}:{rest / 1000:06.3f}"
        return wsrp.clock(minutes) + (f":{rest // 1000:02d}" if rest else "")
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_SIGNS) else value
