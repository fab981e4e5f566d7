"""Everything that a report says, whatever its format."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import attrs

import wsrp
from wsrp_study._configuration import RATES
from wsrp_study._reporting import paper
from wsrp_study._reporting.paper import Row
from wsrp_study._reporting.ranking import Ranking, rank
from wsrp_study._reporting.results import Results
from wsrp_study._words import counted

VERSION = 1


class Column(NamedTuple):
    """A column of numbers has a `pattern` for `str.format`."""

    key: str
    heading: str
    pattern: str = ""

    def text(self, row: Row) -> str:
        value = row[self.key]
        if isinstance(value, bool):
            return "yes" if value else ""
        return "" if value is None else wsrp.printable((self.pattern or "{}").format(value))


class Table(NamedTuple):
    name: str
    title: str
    columns: list[Column]
    rows: list[Row]


_ENGINE, _WINNER = Column("engine", "Engine"), Column("winner", "Winner")
_PAIR = [_ENGINE, Column("mutation", "Mutation"), Column("crossover", "Crossover")]
_METRICS = [
    Column("dev", "Dev", "{:,.2f}%"),
    Column("best", "#Best", "{:.2f}"),
    Column("score", "Score", "{:.2f}"),
]
_TO_BEST = Column("seconds_to_best", "Time to best", "{:.2f} s")
_COLUMNS = {
    "table4": [*_PAIR, Column("family", "Family"), *_METRICS, _WINNER],
    "table5": [*_PAIR, *_METRICS, _WINNER],
    "table6": [
        Column("instance", "Instance"),
        Column("configuration", "Configuration"),
        *(Column(key, heading, "{:g}") for key, heading in RATES.items()),
        Column("cost", "Mean cost", "{:,.2f}"),
        _TO_BEST,
        _WINNER,
    ],
    "engines": [
        _ENGINE,
        Column("instances", "Instances", "{}"),
        Column("better_on", "Better on", "{:.2f}%"),
        _TO_BEST,
    ],
    "ranking": [
        Column("configuration", "Configuration"),
        Column("mean_rank", "Mean rank", "{:.1f}"),
        *_METRICS,
        Column("feasible", "Feasible", "{:.0%}"),
        Column("p_holm", "p (Holm)", "{:.2g}"),
        Column("a12", "A12", "{:.2f}"),
        Column("worse", "Worse"),
    ],
}
_TITLES = {
    "table4": "Table 4. The best crossover of each family under each mutation, on {}",
    "table5": "Table 5. The best pairs of operators, on {}",
    "table6": "Table 6. Each engine's best configuration on each instance, on cost",
    "engines": "The engines in Table 6",
    "ranking": "All configurations against the leader, on {}",
}


@attrs.frozen
class Report:
    """`compared` is what the ranking rests on, and `pairs` what Tables 4 and 5 do."""

    measure: str
    results: Results
    compared: Results
    pairs: Results | None
    ranking: Ranking
    rows: dict[str, list[Row]]

    @classmethod
    def of(cls, results: Results, measure: str) -> Report:
        compared = results.comparable(range(len(results.configurations)))
        pairs, table6 = paper.operator_pairs(results), paper.table_6(results)
        table4, table5 = paper.tables_4_and_5(pairs, measure) if pairs else ([], [])
        ranking = rank(compared, measure)
        rows = table4, table5, table6, paper.engine_summary(table6), ranking.rows
        return cls(
            measure, results, compared, pairs, ranking, dict(zip(_TITLES, rows, strict=True))
        )

    def tables(self, most_ranked: int | None = None) -> Iterator[Table]:
        for name, rows in self.rows.items():
            title = _TITLES[name].format(self.measure)
            if name == "ranking" and most_ranked and len(rows) > most_ranked:
                title, rows = (
                    f"{title} (the first {most_ranked} of {len(rows)})",
                    rows[:most_ranked],
                )
            if rows:
                yield Table(name, title, _COLUMNS[name], rows)

    def notes(self) -> list[str]:
        """What was run, and whatever is uneven or left out."""
        results, counts = self.results, self.results.counts
        notes = [f"{counted(counts.sum(), 'run')} of {_extent(results)}."]
        budgets = paper.grouped(range(len(results.budgets)), results.budgets.__getitem__)
        for budget, rows in budgets.items():
            names = ", ".join(results.instances[row] for row in rows)
            notes.append(f"Each run had {budget}{f' on {names}' if len(budgets) > 1 else ''}.")
        if (fewest := counts[counts > 0].min()) < counts.max():
            notes.append(f"The study is uneven: means are over {fewest} to {counts.max()} runs.")
        if self.compared.counts.size < counts.size:
            notes.append(f"For want of runs, the ranking covers only {_extent(self.compared)}.")
        if not self.pairs:
            notes.append("Tables 4 and 5 need configurations of one mutation and one crossover.")
        elif self.pairs.counts.size < counts.size:
            notes.append(f"Tables 4 and 5 compare {_extent(self.pairs)}: {_rates(self.pairs)}.")
        return [wsrp.printable(note) for note in notes + results.notes]

    def verdict(self) -> list[str]:
        ranking, test = self.ranking, self.ranking.friedman
        conclusion = wsrp.printable(ranking.conclusion)
        if not test:
            return [conclusion]
        figures = f"chi-squared = {test.statistic:,.1f}, p = {test.p:.2g}"
        return [
            f"Friedman test over {ranking.blocks} {ranking.block}s: {figures}, "
            f"Kendall's W = {test.concordance:.2f}.",
            conclusion,
        ]

    def to_data(self) -> dict[str, Any]:
        ranking = self.ranking
        blocks = {"blocks": ranking.blocks, "block": ranking.block}
        return {
            "format": "wsrp-study-report",
            "version": VERSION,
            "measure": self.measure,
            "notes": self.notes(),
            **self.rows,
            "friedman": ranking.friedman and ranking.friedman._asdict() | blocks,
            "conclusion": ranking.conclusion,
        }


def _extent(results: Results) -> str:
    instances, configurations = results.counts.shape
    return f"{counted(configurations, 'configuration')} on {counted(instances, 'instance')}"


def _rates(pairs: Results) -> str:
    settings = {
        " ".join([c.engine, *(f"{short}={c.rate(n)}" for n, short in RATES.items() if c.rate(n))])
        for c in pairs.configurations
    }
    return "the pairs of " + " and ".join(sorted(settings))
