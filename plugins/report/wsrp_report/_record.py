"""What rotas and pages remember of a plan's `run`: its rules, absences, pins and time."""

import html
import json
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

import wsrp
from wsrp_report._recognising import PAGE_MARK
from wsrp_report._rounds import Call, Rota

REMEMBERED = "rules", "replan", "outline"


class RowRecords:
    """Makes each row's cell of JSON: the row as planned, and what of the `run` concerns it.

    Every row has what holds for the whole plan, so that rows can be sorted and deleted.
    """

    def __init__(self, rota: Rota) -> None:
        self._run = _remembered(rota.score.plan.run)
        self._rowless = rota.workers.keys() - rota.rounds_of.keys()

    def __call__(self, call: Call) -> str:
        visit = call.visit.id
        start = call.start if call.start % 1 else int(call.start)
        own = {
            **dict.fromkeys(["pins", "missed", "made", "visits"], (visit,)),
            "known_carers": (call.client,),
            "last_ends": (call.worker, *sorted(self._rowless)),
            "notes": (),  # they have a column of their own
        }
        record = {name: _narrowed(entry, own) for name, entry in self._run.items()}
        return _json({"planned": [visit, call.worker, start, call.visit.day], **record})


def _narrowed(entry: Any, own: Mapping[str, Sequence[str]]) -> Any:
    """An entry of the run, with only the `own` keys of each table that is named there."""
    if not isinstance(entry, Mapping):
        return entry
    narrowed = {}
    for name, value in entry.items():
        if name in own and isinstance(value, Mapping):
            value = {key: value[key] for key in own[name] if key in value}
        elif name in own and isinstance(value, list):
            value = [key for key in own[name] if key in value]
        if value not in (None, [], {}):
            narrowed[name] = value
    return narrowed


def page_record(plan: wsrp.Plan) -> str:
    return _json(attrs.evolve(plan, cost=None, run=_remembered(plan.run)).to_data())


def plan_in_page(source: wsrp.Source) -> wsrp.Plan:
    escaped = source.content.partition(PAGE_MARK)[2].partition(b'"')[0]
    try:
        data = json.loads(html.unescape(escaped.decode()))
    except (ValueError, RecursionError):
        raise wsrp.InputError("is a page whose plan is damaged. Name another plan.") from None
    return wsrp.Plan.from_data(data)


def _remembered(run: Mapping[str, Any]) -> dict[str, Any]:
    return {name: run[name] for name in REMEMBERED if name in run}


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))
