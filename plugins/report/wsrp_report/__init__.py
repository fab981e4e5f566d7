"""Plans for people: a rota as a workbook or CSV, a page, calendars, and `wsrp report`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import wsrp
from wsrp_report._recognising import is_own_csv, is_own_page, is_own_workbook, is_own_zip


def _write_workbook(score: wsrp.Score) -> bytes:
    """A workbook: the rota, what needs attention, hours, and a sheet for each worker"""
    from wsrp_report._workbook.book import workbook

    return workbook(score)


def _write_csv(score: wsrp.Score) -> bytes:
    """The rota, one row a slot"""
    from wsrp_report._csv import rota_csv

    return rota_csv(score)


def _write_page(score: wsrp.Score) -> bytes:
    """A page that works offline: timelines, a map, costs, and a printed sheet for each worker"""
    from wsrp_report._page import page

    return page(score)


def _draw(score: wsrp.Score, day: int | None) -> str:
    """The page's timeline, map and grid of weeks"""
    from wsrp_report._page import part_of_page

    return part_of_page(score, day)


def _page_file(name: str) -> str:
    from importlib import resources

    return resources.files("wsrp_report").joinpath("_templates", name).read_text("utf-8")


def _write_calendar(score: wsrp.Score) -> bytes:
    """One calendar of all visits"""
    from wsrp_report._calendar import whole_calendar

    return whole_calendar(score)


def _write_handouts(score: wsrp.Score) -> bytes:
    """A page and a calendar for each worker, which hold their own visits only"""
    from wsrp_report._handouts import handouts

    return handouts(score)


def _check_dated(instance: wsrp.Instance) -> None:
    if not instance.first_date:
        raise wsrp.InputError(
            "A calendar needs dates, and these visits have none. "
            "Give them a date in the sheets, or first_date in JSON."
        )


def _read_page(source: wsrp.Source, instance: wsrp.Instance) -> wsrp.Plan:
    """The plan in a page that wsrp wrote"""
    from wsrp_report._record import plan_in_page

    return plan_in_page(source)


def _load_command() -> Callable[..., None]:
    """Make a rota, a page or calendars from a stored plan."""
    from wsrp_report._command import report

    return report


@wsrp.hookimpl
def wsrp_writers() -> list[wsrp.Writer]:
    return [
        wsrp.Writer("xlsx", _write_workbook, extensions=(".xlsx",), replaces=is_own_workbook),
        wsrp.Writer("csv", _write_csv, extensions=(".csv",), replaces=is_own_csv),
        wsrp.Writer("html", _write_page, extensions=(".html", ".htm")),
        wsrp.Writer("ics", _write_calendar, extensions=(".ics",), check=_check_dated),
        wsrp.Writer(
            "handouts", _write_handouts, extensions=(".zip",), replaces=is_own_zip, hands_out=True
        ),
    ]


@wsrp.hookimpl
def wsrp_views() -> list[wsrp.View]:
    style, script = partial(_page_file, "page.css"), partial(_page_file, "page.js")
    return [wsrp.View("report", _draw, style=style, script=script)]


@wsrp.hookimpl
def wsrp_plan_readers() -> list[wsrp.PlanReader]:
    return [wsrp.PlanReader("page", _read_page, accepts=is_own_page)]


@wsrp.hookimpl
def wsrp_commands() -> list[wsrp.Command]:
    return [wsrp.Command("report", _load_command)]
