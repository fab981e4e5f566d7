"""The plan as one page that needs no other file and no network."""

from collections.abc import Sequence
from typing import NamedTuple

import jinja2
from markupsafe import Markup

import wsrp
from wsrp_report._map import Atlas, Map, places_of
from wsrp_report._record import page_record
from wsrp_report._rounds import Call, Layout, Round
from wsrp_report._timeline import Timeline
from wsrp_report._week import weeks
from wsrp_report._words import day_title

GOLDEN_ANGLE = 137.508
"""Steps of this many degrees keep neighbouring workers' hues far apart."""


class DayView(NamedTuple):
    """What the page shows of one day. `out` has the ids of the workers who have visits."""

    day: int
    rounds: Sequence[Round]
    unassigned: Sequence[Call]
    map: Map | None
    out: set[str]
    absent: list[wsrp.Worker]
    idle: list[wsrp.Worker]


def page(score: wsrp.Score) -> bytes:
    layout = Layout(score)
    atlas = Atlas(layout.instance, layout.rounds)
    template = environment_for(layout).get_template("page.html")
    text = template.render(
        score=score,
        live=False,
        record=page_record(score.plan),
        atlas=atlas,
        map_of=lambda round_: atlas.map_of(places_of(round_), [round_]),
        weeks=list(weeks(layout)),
        days=[_day_view(layout, atlas, day) for day in range(layout.instance.day_count)],
        changes=wsrp.changes(score),
    )
    return text.encode()


def part_of_page(score: wsrp.Score, day: int | None) -> str:
    """For a live page: one day; or for None the grid of weeks, if there are several days."""
    layout = Layout(score)
    template = environment_for(layout).get_template("view.html")
    if day is None and layout.instance.day_count > 1:
        return template.render(score=score, live=True, view=None, weeks=list(weeks(layout)))
    day = day or 0
    atlas = Atlas(layout.instance, [round_ for round_ in layout.rounds if round_.day == day])
    view = _day_view(layout, atlas, day)
    return template.render(score=score, live=True, view=view, weeks=[], atlas=atlas)


def _day_view(layout: Layout, atlas: Atlas, day: int) -> DayView:
    problem = layout.score.problem
    rounds = [round_ for round_ in layout.rounds if round_.day == day]
    unassigned = [call for call in layout.unassigned if call.visit.day == day]
    places = [name for round_ in rounds for name in places_of(round_)]
    places += [call.visit.location for call in unassigned]
    out = {round_.worker.id for round_ in rounds}
    absent, idle = [], []
    for index, worker in enumerate(problem.workers):
        if problem.away[day, index]:
            absent.append(worker)
        elif problem.working[day, index] and worker.id not in out:
            idle.append(worker)
    return DayView(day, rounds, unassigned, atlas.map_of(places, rounds), out, absent, idle)


def environment_for(layout: Layout) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wsrp_report", "_templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    # Workers who have visits are numbered, for links and colours.
    numbers = {worker: number for number, worker in enumerate(layout.rounds_of)}
    environment.globals |= {
        "layout": layout,
        "name": layout.instance.name,
        "several_days": layout.instance.day_count > 1,
        "timeline": Timeline(layout),
    }
    environment.filters |= {
        "clock": lambda minutes: wsrp.clock(max(minutes, 0)),
        "day_title": lambda day: day_title(layout.instance, day),
        "figure": _figure,
        "hours": wsrp.hours,
        "hue": lambda worker: round((210 + GOLDEN_ANGLE * numbers.get(worker.id, 0)) % 360),
        "label": lambda worker: layout.workers[worker].label,
        "number": lambda worker: numbers[worker.id],
    }
    return environment


def _shown(value: object) -> object:
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return wsrp.printable(str(value)) if plain else value


def _figure(value: float, form: str = ",.2f") -> str:
    return format(value, form)
