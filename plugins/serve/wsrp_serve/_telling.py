"""Fills the API's answers from what wsrp says of a rota."""

import numpy as np

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve._edits import Outcome

LEAST_COST_SHOWN = 0.005


def review(rota: wsrp.Rota) -> answers.Review:
    instance, score = rota.instance, rota.score
    is_planned = bool(rota.plan.routes)
    if is_planned:
        concerns = wsrp.attention(score)
    else:  # that no visit has a worker is no news
        concerns = tuple(wsrp.Concern(kind="warning", message=text) for text in instance.warnings)
    return answers.Review(
        planned=is_planned,
        feasible=score.feasible,
        verdict=wsrp.Overview(score).verdict if is_planned else "Not planned yet",
        cost=score.total,
        visit_count=len(score.problem.slots_of),
        days=[instance.day_name(day) for day in range(instance.day_count)],
        rules=rota.rules,
        rule_choices=rule_choices(rota),
        now=rota.now,
        pinned=list(score.problem.replan.pins if score.problem.replan else ()),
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
        changes=[_change(rota, change) for change in wsrp.changes(score)],
        formats=["json", *(w.name for w in wsrp.registry().all(wsrp.Writer) if _fits(w, instance))],
    )


def rule_choices(rota: wsrp.Rota) -> list[str | None]:
    """The likeliest comes first. A preset that the files name is part of them, and stays."""
    if rota.instance.preset:
        return [rota.instance.preset]
    if rota.rules:
        return list(dict.fromkeys([rota.rules, *wsrp.PRESET_NAMES]))
    if rota.instance.rules != wsrp.Rules():
        return [None, *wsrp.PRESET_NAMES]
    return list(wsrp.PRESET_NAMES)


def price(rota: wsrp.Rota, outcome: Outcome) -> answers.Price:
    before, after = rota.score, outcome.rota.score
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


def explanation(rota: wsrp.Rota, name: str) -> answers.Explanation:
    problem, found = rota.score.problem, wsrp.explain(rota.score, name)
    slot = problem.slots_of[name].start
    visit = problem.slots[slot]
    place = next(place for place in problem.instance.locations if place.id == visit.location)
    return answers.Explanation(
        visit=name,
        title=f"{visit.client_name} ({name})" if visit.client_name else name,
        day=visit.day,
        start=float(rota.score.starts[slot]),
        duration=visit.duration,
        window=None if visit.latest_start is None else (visit.start, visit.latest_start),
        address=place.address,
        type=visit.type,
        notes=visit.notes,
        skills=list(visit.skills),
        workers=list(found.workers),
        missing=found.missing,
        begun=bool(problem.commitments.past[slot]),
        reason=found.reason,
        alternatives=[answers.Alternative.model_validate(other) for other in found.alternatives],
        obstacles={
            worker: [obstacle.message for obstacle in obstacles]
            for worker, obstacles in found.obstacles.items()
            if obstacles
        },
    )


def _change(rota: wsrp.Rota, change: wsrp.Change) -> answers.Change:
    problem = rota.score.problem
    slots = problem.slots_of.get(change.visit)
    return answers.Change(
        visit=change.visit,
        client_name=problem.slots[slots.start].client_name if slots else None,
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
