"""The carers and clients of a made-up agency."""

from __future__ import annotations

from random import Random

import attrs

from wsrp_generator._town import Place, Town

Span = tuple[int, int]

LONG_DAY: tuple[Span, ...] = ((390, 1350),)
SHIFTS: tuple[tuple[Span, ...], ...] = (
    LONG_DAY,
    ((390, 900),),  # early
    ((390, 870), (990, 1350)),  # split
    ((690, 1350),),  # late
    ((390, 900),),
)

CARE_SKILLS = {"medication": (0.7, 0.35), "dementia": (0.5, 0.15), "catheter": (0.35, 0.06)}
"""The share of carers who have each skill, and of clients who need it."""

LANGUAGES = ("polish", "punjabi", "urdu")
HOIST = "hoist"


@attrs.define(eq=False)
class Carer:
    id: str
    home: Place
    shift: tuple[Span, ...]
    skills: set[str]
    areas: set[int]
    calls: list[Call] = attrs.Factory(list)

    @property
    def minutes(self) -> int:
        return sum(call.duration for call in self.calls)


@attrs.define(eq=False)
class Client:
    """`regulars` are the carers whom the client has in the rota, in order of their first call."""

    home: Place
    needs: set[str]
    language: str | None
    regulars: list[Carer] = attrs.Factory(list)
    calls: list[Call] = attrs.Factory(list)

    @property
    def double_up(self) -> bool:
        return HOIST in self.needs


@attrs.define(eq=False)
class Call:
    """One visit of the rota. A joint call is two, of which the second names the first."""

    client: Client
    label: str
    start: int
    duration: int
    team: list[Carer] = attrs.Factory(list)
    joins: Call | None = None

    @property
    def id(self) -> str:
        return f"{self.client.home.id}-{self.label}"

    @property
    def end(self) -> int:
        return self.start + self.duration

    def spare_minutes(self, other: Call) -> float:
        """What is left of the time between two calls after the trip. Negative if they clash."""
        gap = max(self.start - other.end, other.start - self.end)
        return gap - self.client.home.minutes_to(other.client.home)


def new_carer(rng: Random, town: Town, index: int) -> Carer:
    """Shifts go round within each area, so that every area has cover all day."""
    turn, area = divmod(index, town.areas)
    name = f"w{index + 1}"
    skills = {skill for skill, (share, _) in CARE_SKILLS.items() if rng.random() < share}
    skills |= {HOIST} if rng.random() < 0.7 else set()
    skills |= {rng.choice(LANGUAGES)} if rng.random() < 0.3 else set()
    areas = {area, *(other for other in town.neighbours(area) if rng.random() < 0.6)}
    return Carer(name, town.place(f"{name}-home", area), SHIFTS[turn % len(SHIFTS)], skills, areas)


def new_client(rng: Random, town: Town, index: int, may_need_two: bool) -> Client:
    area = index if index < town.areas else rng.randrange(town.areas)
    needs = {skill for skill, (_, share) in CARE_SKILLS.items() if rng.random() < share}
    needs |= {HOIST} if may_need_two and rng.random() < 0.12 else set()
    language = rng.choice(LANGUAGES) if rng.random() < 0.2 else None
    return Client(town.place(f"c{index + 1}", area), needs, language)
