"""Books each call on all of its client's weekdays, in shifts that keep the home-care rules."""

from itertools import chain
from random import Random
from typing import NamedTuple

import attrs

from wsrp_generator._people import Call, Carer, Client, Span
from wsrp_generator._rota import TRIES_PER_CALL, Rota, Round
from wsrp_generator._sizes import Size

WEEK = range(7)


class Shift(NamedTuple):
    """A carer is booked before `pause_at` or after it, with `pause` free minutes between."""

    available: tuple[Span, ...]
    pause_at: int
    pause: int


# The rules hold by the shape of these shifts, of which a carer works the same one five days a week:
# each has at most 8 hours of work, 6 on either side of its pause, and 13 from start to end.
EARLY = Shift(((390, 870),), 660, 20)
LATE = Shift(((870, 1350),), 1110, 20)
SPLIT = Shift(((420, 660), (960, 1200)), 800, 61)  # its pause is over an hour, and so is not work
SHIFTS = (EARLY, LATE, SPLIT, EARLY)


@attrs.define
class Diary:
    """A carer's shift, and their calls on each weekday that they work."""

    shift: Shift
    calls: dict[int, list[Call]]


class WeekRota(Rota):
    """`weekdays` has those of each client. All of their calls are made on each."""

    def __init__(self, rng: Random, size: Size, days: int) -> None:
        super().__init__(rng, size, joint_calls=False)
        self._planned = WEEK[:days]
        self.weekdays: dict[Client, list[int]] = {}
        self.diaries: dict[Carer, Diary] = {}
        for index, carer in enumerate(self.carers):
            shift = SHIFTS[(index // size.areas + index % size.areas) % len(SHIFTS)]
            days_off = {2 * index % 7, (2 * index + 1) % 7}
            self.diaries[carer] = Diary(shift, {day: [] for day in WEEK if day not in days_off})

    def _book(self, client: Client, period: Round, room: int) -> None:
        if client not in self.weekdays:
            self.weekdays[client] = self._pattern()
        for attempt in range(TRIES_PER_CALL):
            call = self._propose(client, period, attempt)
            if call and (teams := self._teams(call)):
                everyone = [carer for team in teams.values() for carer in team]
                self._staff(call, list(dict.fromkeys(everyone)))
                for weekday, team in teams.items():
                    for carer in team:
                        self.diaries[carer].calls[weekday].append(call)
                return

    def _pattern(self) -> list[int]:
        """Most clients are seen daily, some on working days, and some up to three times."""
        some = sorted(self._rng.sample(WEEK, self._rng.randint(1, 3)))
        [pattern] = self._rng.choices([list(WEEK), list(WEEK[:5]), some], weights=[13, 4, 3])
        return [day for day in pattern if day in self._planned] or [0]

    def _teams(self, call: Call) -> dict[int, list[Carer]] | None:
        """Who would make the call on each weekday; or None, if a day cannot be staffed."""
        needed = 1 + call.client.double_up
        teams: dict[int, list[Carer]] = {}
        for weekday in self.weekdays[call.client]:
            team: list[Carer] = []
            earlier = [carer for booked in teams.values() for carer in booked]
            candidates = chain(earlier, self._candidates(call.client))
            for carer in candidates:
                if carer not in team and _is_free(self.diaries[carer], call, weekday):
                    team.append(carer)
                if len(team) == needed:
                    break
            else:
                return None
            teams[weekday] = team
        return teams


def _is_free(diary: Diary, call: Call, weekday: int) -> bool:
    shift = diary.shift
    on_shift = any(begin <= call.start and call.end <= end for begin, end in shift.available)
    if weekday not in diary.calls or not on_shift or call.start < shift.pause_at < call.end:
        return False
    for other in diary.calls[weekday]:
        is_across_pause = (call.start < shift.pause_at) != (other.start < shift.pause_at)
        if call.spare_minutes(other) < shift.pause * is_across_pause:
            return False
    return True
