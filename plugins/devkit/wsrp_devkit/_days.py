"""Small days to try plugins on."""

import attrs
import numpy as np

import wsrp

PLACES = 6
SKILLS = "hoist", "medication", "dementia"
AREAS = "north", "south"
MORNING = 480
TIGHT_RULES = wsrp.Rules(
    max_stretch=120, max_work_minutes=200, max_duty_minutes=240, max_days=3, contract_minutes=60
)


def small_day(
    slots: int,
    workers: int,
    *,
    seed: int = 0,
    windows: bool = False,
    rules: bool = False,
    days: int = 1,
) -> wsrp.Instance:
    """A random day with skills, areas, hours, preferences and double-ups.

    With `windows`, some visits may start later, and some are linked. With `rules`, it has the
    preset `home-care` with limits that so short a day can reach. With several `days`, the visits
    are spread over them and some workers have a day off. It need not have a feasible plan.
    """
    rng = np.random.default_rng([seed, slots, workers])
    minutes = max(240, 90 * slots // max(1, workers))
    staff = tuple(_worker(rng, f"w{index}", minutes) for index in range(workers))
    visits: list[wsrp.Visit] = []
    while (left := slots - sum(visit.workers_needed for visit in visits)) > 0:
        needed = 2 if left > 1 and rng.random() < 0.2 else 1
        visit = _visit(rng, f"v{len(visits)}", needed, minutes, staff)
        visits.append(_loosened(rng, visit, visits) if windows else visit)
    places = tuple(
        wsrp.Location(id=f"p{index}", lat=53 + north, lon=east)
        for index, (north, east) in enumerate(rng.uniform(0, 0.05, (PLACES, 2)).tolist())
    )
    instance = wsrp.Instance(name="small", locations=places, workers=staff, visits=tuple(visits))
    if days > 1:
        instance = _over_several_days(rng, instance, days)
    if rules:
        instance = attrs.evolve(instance, rules=TIGHT_RULES).with_rules("home-care")
    return instance


def _over_several_days(rng: np.random.Generator, day: wsrp.Instance, days: int) -> wsrp.Instance:
    visits: list[wsrp.Visit] = []
    for visit in day.visits:
        # A linked visit follows the one before it, so the two must stay on one day.
        drawn = visits[-1].day if visit.after else int(rng.integers(days))
        visits.append(attrs.evolve(visit, day=drawn))
    workers = []
    for worker in day.workers:
        day_off = rng.integers(2 * days)  # half of them have none
        shifts = tuple(wsrp.Shift(day=number) for number in range(days) if number != day_off)
        workers.append(attrs.evolve(worker, days=shifts))
    return attrs.evolve(day, visits=tuple(visits), workers=tuple(workers))


def _one_of(rng: np.random.Generator, names: tuple[str, ...]) -> str:
    return names[rng.integers(len(names))]


def _worker(rng: np.random.Generator, name: str, minutes: int) -> wsrp.Worker:
    def often() -> bool:
        return rng.random() < 0.4

    begin = MORNING + int(rng.integers(minutes // 2))
    return wsrp.Worker(
        id=name,
        home=None if often() else f"p{rng.integers(PLACES)}",
        skills=tuple(skill for skill in SKILLS if not often()),
        hourly_cost=int(rng.integers(11, 20)),
        available=((begin, begin + minutes),) if often() else (),
        areas=(_one_of(rng, AREAS),) if often() else (),
        preferred_areas={_one_of(rng, AREAS): 1.0} if often() else {},
        min_minutes=30 if often() else 0,
        max_minutes=minutes // 2 if often() else None,
    )


def _visit(
    rng: np.random.Generator, name: str, needed: int, minutes: int, staff: tuple[wsrp.Worker, ...]
) -> wsrp.Visit:
    def some(names: tuple[str, ...], chance: float) -> tuple[str, ...]:
        return (_one_of(rng, names),) if names and rng.random() < chance else ()

    names = tuple(worker.id for worker in staff)
    return wsrp.Visit(
        id=name,
        location=f"p{rng.integers(PLACES)}",
        start=MORNING + 5 * int(rng.integers(minutes // 5)),
        duration=15 * int(rng.integers(1, 4)),
        area=_one_of(rng, AREAS) if rng.random() < 0.7 else None,
        workers_needed=needed,
        skills=some(SKILLS, 0.4),
        excluded_workers=some(names, 0.1),
        preferred_workers=dict(zip(some(names, 0.5) + some(names, 0.5), (1.0, 0.5), strict=False)),
        preferred_skills=some(SKILLS, 0.3),
    )


def _loosened(rng: np.random.Generator, visit: wsrp.Visit, earlier: list[wsrp.Visit]) -> wsrp.Visit:
    """The first visit always gets a window. A later one may follow the visit before it."""
    draw = rng.random()
    if earlier and draw < 0.25:
        start, link = earlier[-1].start, wsrp.Link(visit=earlier[-1].id, min_gap=30)
        return attrs.evolve(visit, start=start, latest_start=start + 120, after=link)
    if not earlier or draw < 0.75:
        return attrs.evolve(visit, latest_start=visit.start + 45)
    return visit
