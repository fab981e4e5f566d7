"""The flags with which a planner tells a rota what has happened."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer

from wsrp._cli import inputs
from wsrp._cli.reading import with_flags


def _repeatable(flag: str, metavar: str, help: str, kind: Any = str) -> Any:
    option = typer.Option(flag, metavar=metavar, help=f"{help} Repeatable.")
    return Annotated[list[kind] | None, option]


_Now = Annotated[
    str | None,
    typer.Option("--now", metavar="[DAY] HH:MM", help="Visits begun by then stay as they are."),
]
_FLAGS: dict[str, Any] = {
    "now": _Now,
    "absent": inputs.Absent,
    "back": _repeatable("--back", "WORKER[=WHEN]", "A worker who is no longer away."),
    "missed": _repeatable("--missed", "VISIT", "A visit that was not made: cover it late."),
    "made": _repeatable(
        "--made",
        "VISIT[=WHO HH:MM]",
        "A visit that was made, perhaps by others or at another time.",
    ),
    "ran_until": _repeatable("--ran-until", "VISIT=HH:MM", "A visit that ran over."),
    "pin": _repeatable("--pin", "VISIT[=WORKER]", "Keep a visit as it is, or with this worker."),
    "unpin": _repeatable("--unpin", "VISIT", "Let a pinned or moved visit change again."),
    "move": _repeatable(
        "--move", "VISIT=WHO HH:MM", "As in v1=w2, v1=nobody, v1=09:30 or 'v1=w2 for w1 09:30'."
    ),
    "cancel": _repeatable("--cancel", "VISIT", "A visit that does not take place."),
    "away": _repeatable("--away", "CLIENT[=DAYS]", "A client who needs no visits: Ann=Wed-Fri."),
    "retime": _repeatable(
        "--retime", "VISIT=WHEN", "A new time or window, as in v1=09:30 or 'v1=Thu 09:30-10:30'."
    ),
    "add": _repeatable("--add", "FILE", "Rows of further visits, or of further workers.", Path),
    "note": _repeatable("--note", "VISIT=TEXT", "A note that stays with a visit."),
    "same": _repeatable("--same", "VISIT", "A new visit is the earlier one that it may be."),
    "different": _repeatable("--different", "VISIT", "It is not."),
    "handed_out": Annotated[
        bool, typer.Option("--handed-out", help="The rota has gone to the carers as it stood.")
    ],
    "take_back": _repeatable("--take-back", "N", "An event that `wsrp events` lists.", int),
}


@attrs.frozen(kw_only=True)
class News:
    """The values of the flags. A command's parameter of this type stands for all of them."""

    now: str | None = None
    absent: Any = None
    back: list[str] | None = None
    missed: list[str] | None = None
    made: list[str] | None = None
    ran_until: list[str] | None = None
    pin: list[str] | None = None
    unpin: list[str] | None = None
    move: list[str] | None = None
    cancel: list[str] | None = None
    away: list[str] | None = None
    retime: list[str] | None = None
    add: list[Path] | None = None
    note: list[str] | None = None
    same: list[str] | None = None
    different: list[str] | None = None
    handed_out: bool = False
    take_back: list[int] | None = None

    @property
    def given(self) -> list[str]:
        """The names of the flags that were given, such as `ran-until`."""
        values = attrs.asdict(self).items()
        return [name.replace("_", "-") for name, value in values if value not in (None, False, [])]


def with_news_flags(command: Callable[..., None]) -> Callable[..., None]:
    flags = [
        inspect.Parameter(
            field.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=field.default,
            annotation=_FLAGS[field.name],
        )
        for field in attrs.fields(News)
    ]
    return with_flags(command, News, flags, News)
