"""The plan as one page that needs no other file and no network."""

import jinja2
from markupsafe import Markup

import wsrp
from wsrp_report._attention import attention
from wsrp_report._map import Atlas, places_of
from wsrp_report._rounds import Rota
from wsrp_report._timeline import Timeline, severity

GOLDEN_ANGLE = 137.508
"""Steps of this many degrees keep neighbouring workers' hues far apart."""


def page(score: wsrp.Score) -> bytes:
    problem, rota = score.problem, Rota(score)
    atlas, working = (
        Atlas(problem.instance, rota.rounds),
        {round_.worker.id for round_ in rota.rounds},
    )
    places = [name for round_ in rota.rounds for name in places_of(round_)]
    absent = problem.replan.absent if problem.replan else ()
    text = (
        _environment()
        .get_template("page.html")
        .render(
            name=problem.instance.name,
            score=score,
            rota=rota,
            timeline=Timeline(rota),
            atlas=atlas,
            day_map=atlas.map_of(
                [*places, *(call.visit.location for call in rota.unassigned)], rota.rounds
            ),
            map_of=lambda round_: atlas.map_of(places_of(round_), [round_]),
            attention=attention(score),
            changes=wsrp.changes(score),
            absent=absent,
            idle=[w.id for w in problem.workers if w.id not in working and w.id not in absent],
        )
    )
    return text.encode()


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("wsrp_report", "_templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {
        "clock": lambda minutes: wsrp.clock(max(minutes, 0)),
        "hours": _hours,
        "figure": _figure,
        "hue": lambda index: round((210 + GOLDEN_ANGLE * index) % 360),
        "severity": severity,
    }
    return environment


def _shown(value: object) -> object:
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return wsrp.printable(str(value)) if plain else value


def _figure(value: float, form: str = ",.2f") -> str:
    return format(value, form)


def _hours(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h {rest:02d}" if hours else f"{rest} min"
