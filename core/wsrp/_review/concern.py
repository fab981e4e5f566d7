"""One thing that needs attention."""

from __future__ import annotations

import attrs

from wsrp._model.instance import Instance


@attrs.frozen(kw_only=True)
class Concern:
    """Something to look at before a rota goes out. `hard` ones make the plan infeasible.

    `kind` is the term that is breached, or else `unconfirmed`, `unmatched`, `missed`,
    `follow_up`, `demanding` or `warning`. `message` speaks of ids, and `context` adds the visit's
    time and the names behind them. `day` is None for what concerns a whole week, or no day at all.
    """

    kind: str
    message: str
    hard: bool = False
    visit: str | None = None
    worker: str | None = None
    day: int | None = None
    context: str = ""


def on_day(instance: Instance, day: int) -> str:
    """What a message begins with, to say which of several days it is about."""
    return f"{instance.day_name(day)}: " if instance.day_count > 1 else ""
