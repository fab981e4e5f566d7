"""A run's figures as text, for both displays."""

from collections.abc import Iterator

import wsrp

Figure = tuple[str, str]

COMPILING = "Compiling, which only a first run needs. The clock is stopped meanwhile."


def one_line(text: str) -> str:
    return " ".join(wsrp.printable(text).split("\n")).replace("\t", " ")


def short(number: float) -> str:
    """Such as 724.4, 18.3k or 2.05M."""
    if abs(number) < 9999.5:
        return f"{number:.4g}"
    for letter in "kMGT":
        number /= 1000
        if abs(number) < 999.5:
            return f"{number:.3g}{letter}"
    return f"{number * 1e12:.0e}"


def money(cost: float) -> str:
    return f"{cost:,.2f}" if abs(cost) < 1e6 else short(cost)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 100 else f"{minutes // 60} h {minutes % 60} min"


def seconds_left(progress: wsrp.Progress) -> float | None:
    done = progress.fraction_done
    return progress.seconds * (1 - done) / done if done else None


def verdict(progress: wsrp.Progress) -> str:
    if progress.best is None:
        return "No plan yet"
    return "Feasible" if progress.best.feasible else "Not feasible"


def of_plan(progress: wsrp.Progress) -> Iterator[Figure]:
    """The best cost, and how far from optimal it can be."""
    best, bound = progress.best, progress.bound
    if best:
        yield "best", money(best.total)
    if bound is not None:
        bound = min(bound, best.total) if best else bound
        yield "bound", money(bound)
        if best:
            yield "gap", f"{(best.total - bound) / max(abs(best.total), 1e-9):.2%}"


def of_quality(best: wsrp.Score) -> Iterator[Figure]:
    hard = sum(breach.hard for breach in best.breaches)
    yield "breaches", f"{hard:,} hard, {len(best.breaches) - hard:,} soft"
    yield "preference satisfaction", f"{best.satisfaction:.1%}"


def of_search(progress: wsrp.Progress) -> Iterator[Figure]:
    if progress.mean_cost is not None:
        yield "mean", money(progress.mean_cost)
    if progress.diversity is not None:
        yield "diversity", f"{progress.diversity:.0%}"
    if progress.evaluations and progress.seconds:
        yield "evaluations/s", f"{progress.evaluations / progress.seconds:,.0f}"
