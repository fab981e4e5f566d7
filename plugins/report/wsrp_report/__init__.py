"""Plans for people: a rota as a workbook or CSV, a page, and `wsrp report`."""

from collections.abc import Callable

import wsrp


def _write_workbook(score: wsrp.Score) -> bytes:
    """A workbook: the rota, what needs attention, and a sheet for each worker"""
    from wsrp_report._workbook import workbook

    return workbook(score)


def _write_csv(score: wsrp.Score) -> bytes:
    """The rota, one row a slot"""
    from wsrp_report._csv import rota_csv

    return rota_csv(score)


def _write_page(score: wsrp.Score) -> bytes:
    """A page that works offline: timelines, a map, costs, and a printed sheet for each worker"""
    from wsrp_report._page import page

    return page(score)


def _load_command() -> Callable[..., None]:
    """Make a rota or a page from a stored plan."""
    from wsrp_report._command import report

    return report


@wsrp.hookimpl
def wsrp_writers() -> list[wsrp.Writer]:
    return [
        wsrp.Writer("xlsx", _write_workbook, extensions=(".xlsx",)),
        wsrp.Writer("csv", _write_csv, extensions=(".csv",)),
        wsrp.Writer("html", _write_page, extensions=(".html", ".htm")),
    ]


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("report", _load_command)]
