"""Fills the API's answers from what wsrp says of a draft."""

import numpy as np

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve._draft import Draft
from wsrp_serve._edits import Outcome

LEAST_COST_SHOWN = 0.005


def review(draft: Draft) -> answers.Review:
    instance, score = draft.instance, draft.score
    is_planned = bool(draft.plan.routes)
    if is_planned:
        concerns = wsrp.attention(score)
    else:  # that no visit has a worker is no news
        concerns = tuple(wsrp.Concern(kind="warning", message=text) for text in instance.warnings)
    return answers.Review(
        planned=is_planned,
        feasible=score.feasible,
        verdict=wsrp.Overview(score).verdict if is_planned else "Not planned yet",
        cost=score.total,
        visit_count=len(instance.visits),
        days=[instance.day_name(day) for day in range(instance.day_count)],
        rules=draft.rules,
        rule_choices=rule_choices(draft),
        now=draft.replan.now,
        pinned=list(draft.replan.pins),
        workers=[
            answers.Worker(
                id=worker.id,
                label=worker.label,
                skills=list(worker.skills),
                absent_days=np.flatnonzero(away).tolist(),
            )
            for worker, away in zip(score.problem.workers, score.problem.away.T, strict=True)
        ],
        attention=[answers.Concern.model_validate(concern) for concern in concerns],
        changes=[_change(draft, change) for change in wsrp.changes(score)],
        formats=["json", *(w.name for w in wsrp.registry().all(wsrp.Writer) if _fits(w, instance))],
    )


def rule_choices(draft: Draft) -> list[str | None]:
    """The likeliest comes first. A preset that the files name is part of them, and stays."""
    if draft.instance.preset:
        return [draft.instance.preset]
    if draft.rules:
        return list(dict.fromkeys([draft.rules, *wsrp.PRESET_NAMES]))
    if draft.instance.rules != wsrp.Rules():
        return [None, *wsrp.PRESET_NAMES]
    return list(wsrp.PRESET_NAMES)


def price(draft: Draft, outcome: Outcome) -> answers.Price:
    before, after = draft.score, outcome.score
    terms = {
        name: after.weighted.get(name, 0) - before.weighted.get(name, 0)
        for name in {**before.weighted, **after.weighted}
    }
    return answers.Price(
        summary=outcome.summary,
        cost=after.total - before.total,
        terms={name: cost for name, cost in terms.items() if abs(cost) >= LEAST_COST_SHOWN},
        feasible=after.feasible,
        broken=_breaches_only_in(after, before),
        mended=_breaches_only_in(before, after),
    )


def explanation(draft: Draft, name: str) -> answers.Explanation:
    visit, found = draft.visit(name), wsrp.explain(draft.score, name)
    place = next(place for place in draft.instance.locations if place.id == visit.location)
    return answers.Explanation(
        visit=name,
        title=draft.title(name),
        day=visit.day,
        start=draft.booking(name).start,
        duration=visit.duration,
        window=None if visit.latest_start is None else (visit.start, visit.latest_start),
        address=place.address,
        type=visit.type,
        notes=visit.notes,
        skills=list(visit.skills),
        workers=list(found.workers),
        missing=found.missing,
        begun=draft.has_begun(name),
        reason=found.reason,
        alternatives=[answers.Alternative.model_validate(other) for other in found.alternatives],
        obstacles={
            worker: [obstacle.message for obstacle in obstacles]
            for worker, obstacles in found.obstacles.items()
            if obstacles
        },
    )


def _change(draft: Draft, change: wsrp.Change) -> answers.Change:
    is_there = change.visit in draft.score.problem.slots_of
    return answers.Change(
        visit=change.visit,
        client_name=draft.visit(change.visit).client_name if is_there else None,
        day=change.day,
        before=list(change.before),
        after=list(change.after),
        message=change.message,
    )


def _breaches_only_in(score: wsrp.Score, other: wsrp.Score) -> list[answers.Breach]:
    known = {breach.message for breach in other.breaches}
    return [answers.Breach.model_validate(b) for b in score.breaches if b.message not in known]


def _fits(writer: wsrp.Writer, instance: wsrp.Instance) -> bool:
    try:
        if writer.check:
            writer.check(instance)
    except wsrp.InputError:
        return False
    return True
