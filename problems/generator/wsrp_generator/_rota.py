"""Takes on clients, and books each call with carers who are free: the day is coverable so."""

from collections.abc import Iterator
from itertools import chain
from random import Random
from typing import NamedTuple

import wsrp
from wsrp_generator._people import LONG_DAY, Call, Carer, Client, new_carer, new_client
from wsrp_generator._sizes import Size
from wsrp_generator._town import Town


class Round(NamedTuple):
    """A time of day at which calls cluster."""

    label: str
    share: float  # of clients who have this call
    peak: int
    spread: int
    durations: tuple[int, ...]


ROUNDS = (
    Round("morning", 0.8, 495, 50, (30, 30, 45, 45, 60)),
    Round("lunch", 0.45, 750, 35, (20, 30, 30, 45)),
    Round("tea", 0.25, 1030, 30, (20, 30, 30)),
    Round("evening", 0.45, 1200, 45, (20, 30, 30, 45)),
)

MOST_SLOTS = 10_000
MOST_MINUTES = 540
CARERS_ASKED = 25
TRIES_PER_CALL = 8
TRIES_PER_CLIENT = 200


class Rota:
    """Once filled, `calls` holds exactly `size.visits` calls, each with a team that can make it."""

    def __init__(self, rng: Random, size: Size, joint_calls: bool) -> None:
        self._rng, self._size, self._joint_calls = rng, size, joint_calls
        self.town = Town(rng, size.areas)
        self.carers = [new_carer(rng, self.town, index) for index in range(size.workers)]
        self.covering: list[list[Carer]] = [[] for _ in range(size.areas)]
        for carer in self.carers:
            for area in carer.areas:
                self.covering[area].append(carer)
        self.clients: list[Client] = []
        self.calls: list[Call] = []
        self._spare_slots = MOST_SLOTS - size.visits

    def fill(self) -> None:
        while len(self.calls) < self._size.visits:
            self._take_on_client()

    def _take_on_client(self) -> None:
        size, rng = self._size, self._rng
        may_need_two = size.workers > 1 and self._spare_slots >= len(ROUNDS)
        for _ in range(TRIES_PER_CLIENT):
            client = new_client(rng, self.town, len(self.clients), may_need_two)
            areas_without_client = max(0, size.areas - len(self.clients) - 1)
            room = max(1, size.visits - len(self.calls) - areas_without_client)
            for period in ROUNDS:
                if len(client.calls) < room and rng.random() < period.share:
                    self._book(client, period, room - len(client.calls))
            if client.calls:
                self.clients.append(client)
                self.calls += client.calls
                return
        raise wsrp.InputError(
            f"With --workers {size.workers}, only {len(self.calls):,} of {size.visits:,} visits "
            "fit into the day. Ask for more workers, or fewer visits."
        )

    def _book(self, client: Client, period: Round, room: int) -> None:
        """Add the call if it can be staffed, trying further from the peak each time."""
        rng, needed = self._rng, 1 + client.double_up
        for attempt in range(TRIES_PER_CALL):
            call = self._propose(client, period, attempt)
            if not call or len(team := self._free_carers(call, needed)) < needed:
                continue
            if needed == 2 and room > 1 and self._joint_calls and rng.random() < 0.5:
                second = Call(client, f"{period.label}-2", call.start, call.duration, joins=call)
                self._staff(call, team[:1])
                self._staff(second, team[1:])
            else:
                self._staff(call, team)
            return

    def _propose(self, client: Client, period: Round, attempt: int) -> Call | None:
        """A call near the peak; or None, if that came within an hour of the client's last."""
        start = 5 * round(self._rng.gauss(period.peak, period.spread * (1 + attempt / 4)) / 5)
        call = Call(client, period.label, start, self._rng.choice(period.durations))
        return None if client.calls and start < client.calls[-1].end + 60 else call

    def _free_carers(self, call: Call, needed: int) -> list[Carer]:
        team: list[Carer] = []
        for carer in self._candidates(call.client):
            if carer not in team and _is_free(carer, call):
                team.append(carer)
                if len(team) == needed:
                    break
        return team

    def _candidates(self, client: Client) -> Iterator[Carer]:
        """The client's regulars, then local carers who have the skills, and at last anyone."""
        yield from client.regulars
        local = self._some(self.covering[client.home.area])
        yield from (carer for carer in local if client.needs <= carer.skills)
        yield from chain(local, self._some(self.carers))

    def _some(self, carers: list[Carer]) -> list[Carer]:
        return self._rng.sample(carers, min(len(carers), CARERS_ASKED))

    def _staff(self, call: Call, team: list[Carer]) -> None:
        """Whoever lacks a skill or the area for the call is given it."""
        client, call.team = call.client, team
        client.calls.append(call)
        if client.double_up and len(team) > 1:
            self._spare_slots -= 1
        for carer in team:
            carer.calls.append(call)
            carer.skills |= client.needs
            carer.areas.add(client.home.area)
            if carer not in client.regulars:
                client.regulars.append(carer)


def _is_free(carer: Carer, call: Call) -> bool:
    on_shift = any(begin <= call.start and call.end <= end for begin, end in carer.shift)
    most = MOST_MINUTES if carer.shift == LONG_DAY else MOST_MINUTES - 90
    has_hours = carer.minutes + call.duration <= most
    return on_shift and has_hours and all(call.spare_minutes(other) >= 0 for other in carer.calls)
