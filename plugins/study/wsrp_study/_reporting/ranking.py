"""Ranks all the configurations, tests each against the leader, and says what follows."""

from __future__ import annotations

import attrs
import numpy as np

from wsrp import Floats
from wsrp_study._metrics import metrics, ranks
from wsrp_study._reporting.paper import Row
from wsrp_study._reporting.results import Results, means
from wsrp_study._statistics import ALPHA, Friedman, friedman, holm, superiority, wilcoxon

FEWEST_INSTANCES = 12
"""With fewer, a corrected test over instances could hardly ever find anything."""


@attrs.frozen
class Ranking:
    """`rows` go from best to worst. A block is an `instance`, or a `run` on an instance."""

    rows: list[Row]
    blocks: int
    block: str
    friedman: Friedman | None
    conclusion: str


def rank(results: Results, measure: str) -> Ranking:
    losses = results.losses(measure)
    block, values = _blocks(losses)
    mean_ranks, measured = ranks(values).mean(axis=0), metrics(means(losses))
    order = np.lexsort((measured.dev, mean_ranks))
    leader, testable = order[0], min(values.shape) > 1
    overall = friedman(values) if testable else None
    raw = np.array([wilcoxon(values[:, leader], values[:, rival]) for rival in order[1:]])
    corrected = dict(zip(order[1:], holm(raw).tolist(), strict=True)) if testable else {}
    feasible = np.nanmean(results.values["feasible"], axis=(0, 2))
    differ = bool(overall and overall.p < ALPHA)
    rows = [
        {
            "configuration": results.configurations[index].label,
            "mean_rank": float(mean_ranks[index]),
            **{name: float(column[index]) for name, column in measured._asdict().items()},
            "feasible": float(feasible[index]),
            "p_holm": corrected.get(index),
            "a12": None if index == leader else superiority(losses[:, leader], losses[:, index]),
            "worse": differ and corrected.get(index, 1) < ALPHA,
        }
        for index in order
    ]
    ranking = Ranking(rows, len(values), block, overall, "")
    return attrs.evolve(ranking, conclusion=_conclude(ranking, measure, len(results.instances)))


def _blocks(losses: Floats) -> tuple[str, Floats]:
    by_run = losses.transpose(0, 2, 1).reshape(-1, losses.shape[1])
    by_run = by_run[~np.isnan(by_run).any(axis=1)]
    if len(losses) >= FEWEST_INSTANCES or len(by_run) <= len(losses):
        return "instance", means(losses)
    return "run", by_run


def _conclude(ranking: Ranking, measure: str, instances: int) -> str:
    rivals, leader = len(ranking.rows) - 1, ranking.rows[0]["configuration"]
    if not ranking.friedman:
        return "Nothing can be concluded: a test needs two configurations and two runs of each."
    if ranking.friedman.p >= ALPHA:
        return (
            f"On {measure}, these runs show no difference among the configurations. That does not "
            "make them equal: more instances or runs may tell them apart."
        )
    worse = sum(row["worse"] for row in ranking.rows)
    words = [f"On {measure}, the configurations differ, and {leader} ranks first."]
    if 2.0 ** (1 - ranking.blocks) * rivals >= ALPHA:
        few = f"{ranking.blocks} {ranking.block}s are too few"
        words.append(f"But {few} to show that it beats any one rival: add instances or runs.")
    else:
        words.append(f"It is significantly better than {worse} of the {rivals} others.")
        if worse < rivals:
            words.append("It cannot be told from the rest, which does not make them equal to it.")
    scope = "days like these" if ranking.block == "instance" else f"these {instances} days alone"
    scope = "this day alone" if instances == 1 else scope
    return " ".join([*words, f"This holds for {scope}, and says nothing of other budgets."])
