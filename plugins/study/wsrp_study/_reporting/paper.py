"""The paper's Tables 4, 5 and 6, as rows."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from wsrp import Floats
from wsrp_study._configuration import RATES, Configuration
from wsrp_study._metrics import better_rivals, metrics
from wsrp_study._reporting.results import Results, means

Row = dict[str, Any]
Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

FAMILIES = ("routing", "scheduling", "cost-based")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def operators(configuration: Configuration) -> Row:
    return {kind: "+".join(configuration.names(kind)) for kind in ("mutation", "crossover")}


def operator_pairs(results: Results) -> Results | None:
    """Each engine's pairs of one mutation and one crossover, all else being equal.

    Of several settings, the one with most pairs is taken, and then the one with the highest rates.
    """
    every = results.configurations

    def setting(index: int) -> str:
        engine, parameters = every[index].engine, every[index].options["parameters"]
        own = {key: value for key, value in parameters.items() if key.startswith(f"{engine}.")}
        return repr((own, every[index].names("repair"), every[index].names("parents")))

    def merit(group: list[int]) -> tuple[float, ...]:
        return len(group), *(every[group[0]].rate(name) or 0 for name in RATES)

    # An edited plugin that was run apart has the same options. Its latest code stands for it.
    latest = {configuration.key: index for index, configuration in enumerate(every)}
    single = [
        index
        for index in latest.values()
        if len(every[index].names("mutation")) == len(every[index].names("crossover")) == 1
    ]
    chosen = [
        index
        for of_engine in grouped(single, lambda index: every[index].engine).values()
        for index in max(grouped(of_engine, setting).values(), key=merit)
    ]
    return results.comparable(chosen) if chosen else None


def tables_4_and_5(pairs: Results, measure: str) -> tuple[list[Row], list[Row]]:
    """For each mutation, the best crossover of each family; then the mutations' winners."""
    losses, every = means(pairs.losses(measure)), pairs.configurations
    table4: list[Row] = []
    table5: list[Row] = []
    for of_engine in grouped(range(len(every)), lambda i: every[i].engine).values():
        winners = []
        for rivals in grouped(of_engine, lambda i: every[i].names("mutation")[0]).values():
            families = grouped(rivals, lambda i: every[i].family or "other")
            order = [*(f for f in FAMILIES if f in families), *sorted(families.keys() - FAMILIES)]
            finalists = [_winner(losses, families[family]) for family in order]
            table4 += _compare(every, losses, finalists)
            winners.append(_winner(losses, finalists))
        table5 += _compare(every, losses, winners)
    return table4, table5


def _winner(losses: Floats, rivals: list[int]) -> int:
    return rivals[metrics(losses[:, rivals]).winner()]


def _compare(every: Sequence[Configuration], losses: Floats, rivals: list[int]) -> list[Row]:
    measured = metrics(losses[:, rivals])
    return [
        {
            "engine": every[index].engine,
            **operators(every[index]),
            "family": every[index].family,
            **{name: float(values[place]) for name, values in measured._asdict().items()},
            "winner": place == measured.winner(),
        }
        for place, index in enumerate(rivals)
    ]


def table_6(results: Results) -> list[Row]:
    """Each engine's lowest mean cost on each instance. Among equals, the quickest."""
    costs, seconds = means(results.values["cost"]), means(results.values["seconds_to_best"])
    every, rows = results.configurations, []
    for row, instance in enumerate(results.instances):
        present = np.flatnonzero(~np.isnan(costs[row])).tolist()
        for engine, rivals in grouped(present, lambda index: every[index].engine).items():
            beaten_by = better_rivals(costs[row, rivals][None])[0]
            best = rivals[np.lexsort((seconds[row, rivals], beaten_by))[0]]
            rows.append(
                {
                    "instance": instance,
                    "engine": engine,
                    "configuration": every[best].label,
                    **operators(every[best]),
                    **{name: every[best].rate(name) for name in RATES},
                    "cost": float(costs[row, best]),
                    "seconds_to_best": float(seconds[row, best]),
                }
            )
    return mark_winners(rows)


def mark_winners(table6: list[Row]) -> list[Row]:
    """An engine wins an instance if it is strictly better than every other."""
    marked = []
    for rows in grouped(table6, lambda row: row["instance"]).values():
        best = better_rivals(np.array([[row["cost"] for row in rows]]))[0] == 0
        alone = len(rows) > 1 and best.sum() == 1
        marked += [row | {"winner": bool(alone and b)} for row, b in zip(rows, best, strict=True)]
    return marked


def engine_summary(table6: list[Row]) -> list[Row]:
    """For each engine, the percentage of instances that it wins, and its mean time to best."""
    return [
        {
            "engine": engine,
            "instances": len(rows),
            "better_on": 100 * statistics.fmean(row["winner"] for row in rows),
            "seconds_to_best": statistics.fmean(row["seconds_to_best"] for row in rows),
        }
        for engine, rows in grouped(table6, lambda row: row["engine"]).items()
    ]
