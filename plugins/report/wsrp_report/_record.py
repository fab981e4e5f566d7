"""How rotas and pages hold a plan's memory."""

import html
import json

import wsrp
from wsrp.unstable import memory_pieces, without_figures
from wsrp_report._recognising import PAGE_MARK
from wsrp_report._rounds import Layout


def row_records(layout: Layout) -> list[str]:
    """A cell of JSON for each call: the call as it is planned, and a piece of the memory.

    Any cells beyond the calls need rows of their own.
    """
    plan = layout.score.plan
    rules = {"rules": plan.run["rules"]} if "rules" in plan.run else {}
    pieces = memory_pieces(plan, len(layout.calls))
    records: list[dict[str, object]] = [{"memory": piece} for piece in pieces]
    for index, call in enumerate(layout.calls):
        start = call.start if call.start % 1 else int(call.start)
        planned = [call.visit.id, call.worker, start, call.visit.day]
        records[index] = {
            "planned": planned,
            "duration": call.visit.duration,
            **rules,
            **records[index],
        }
    return list(map(_json, records))


def page_record(plan: wsrp.Plan) -> str:
    return _json(without_figures(plan).to_data())


def plan_in_page(source: wsrp.Source) -> wsrp.Plan:
    escaped = source.content.partition(PAGE_MARK)[2].partition(b'"')[0]
    try:
        data = json.loads(html.unescape(escaped.decode()))
    except (ValueError, RecursionError):
        raise wsrp.InputError("is a page whose plan is damaged. Name another plan.") from None
    return wsrp.Plan.from_data(data)


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))
