"""The settings of the search, for each kind of problem."""

import math
from typing import NamedTuple


class Tuning(NamedTuple):
    """The first seven are multiples of what a slot usually costs. Most other floats are chances."""

    start_temperature: float = 2.0
    end_temperature: float = 0.15
    margin: float = 1.0  # places that seem this much dearer than the best are left out at first
    tolerance: float = 1.0  # they are looked at if the best proves this much dearer still
    most_saved: float = math.inf  # by one slot, in the cost of a route's measures
    usually_saved: float = math.inf  # the same on average, for giving a step up early
    reserve: float = 0.0  # what each slot that is still to go back is expected to add at least

    overlook: float = 0.03  # a place is not listed
    tries: int = 6  # the most places tried for a slot, once one of them has worked
    vain_tries: int = 20  # and while none has
    pair_tries: int = 4  # the most tried for the first of two tied slots
    workers: int = 100  # the most whose routes are searched at first
    neighbours: int = 0  # if not 0, only places beside so many near slots are searched at first
    time_weight: float = 0.25  # a minute between windows parts two slots as this much round trip
    haste: float = 0.0  # all but the last few slots go back without measuring their routes
    shuffle: float = 0.5  # slots go back in random order
    teams_first: float = 0.25  # or those that need others go first; else they go by time

    aim: float = 0.3  # a step begins at an unstaffed slot
    penalty_growth: float = 0.5  # what leaving it out then grows by, in temperatures
    most_penalty: float = 200.0  # in temperatures too

    routes: int = 3  # the most that a ruin takes strings from
    string: int = 6  # the longest string
    split: float = 0.0  # a string spares some slots in its middle
    whole_team: float = 0.7  # a slot takes its team out with it
    swap_tails: float = 0.2  # two of the ruined routes swap what follows their gaps
    from_home: float = 0.2  # or all that they have
    open_route: float = 0.0  # one of the slots goes to an idle worker

    # A step may make one of these changes instead of a ruin.
    trade: float = 0.02  # two workers trade a part of the day
    take_over: float = 0.02  # a worker is given slots, whatever is in the way
    squeeze: float = 0.005  # a slot is put at a random place
    make_way: float = 0.3  # one of those two, if the step begins at an unstaffed slot
    nudge: float = 0.1  # one start is moved, if the earliest may not be the best
    shake: float = 0.2  # after a nudge, other starts are tried all along its route
    every_day: float = 0.5  # a ruin, trade or take-over is made on all days alike

    def scaled(self, usual_cost: float) -> "Tuning":
        """With its costs in the problem's own units."""
        return Tuning._make([*(cost * usual_cost for cost in self[:7]), *self[7:]])


USUAL = Tuning(
    start_temperature=2.5, margin=0.6, reserve=0.15, routes=5, whole_team=0.6, trade=0.08
)

LONG_ROUTES = Tuning(
    start_temperature=6.0,
    margin=0.05,
    tolerance=0.0,
    reserve=0.1,
    overlook=0.02,
    neighbours=40,
    time_weight=0.1,
    split=0.5,
    swap_tails=0.35,
    open_route=0.25,
    trade=0.06,
    take_over=0.0,
    squeeze=0.0,
)
"""A slot's best place is then nearly always beside a neighbour, and its estimate is exact."""

WITH_RULES = Tuning(
    start_temperature=1.8,
    end_temperature=0.5,
    margin=0.5,
    most_saved=0.8,
    usually_saved=0.0,
    time_weight=0.5,
    shuffle=0.15,
    routes=6,
    string=2,
    whole_team=0.1,
    swap_tails=0.0,
    trade=0.1,
    take_over=0.55,
    every_day=0.2,
    aim=0.5,
    make_way=0.6,
)
"""Routes are then short, and much of their cost depends on who has them."""

WITH_SHIFTS = Tuning(
    start_temperature=0.8,
    end_temperature=0.1,
    margin=8.0,
    tolerance=math.inf,
    usually_saved=0.7,
    tries=3,
    vain_tries=8,
    pair_tries=3,
    haste=0.8,
    string=4,
    trade=0.15,
    take_over=0.1,
)
"""Where waits, lunches or fairness are priced, estimates are rough and every try is slow."""

THOROUGH = Tuning(
    margin=math.inf, overlook=0.0, tries=16, vain_tries=10**9, pair_tries=16, workers=10**9
)
"""For completing a plan, which must not leave out a slot that somebody could take."""
