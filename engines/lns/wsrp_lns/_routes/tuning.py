"""The settings of the search, for each kind of problem."""

import math
from typing import NamedTuple


class CostScales(NamedTuple):
    """Here they are multiples of what a slot usually costs. `calibration` scales them to a day."""

    start_temperature: float = 2.0
    end_temperature: float = 0.15
    margin: float = 1.0  # places that seem this much dearer than the best are left out at first
    second_look: float = 1.0  # they are looked at if the best proves this much dearer still
    most_saved: float = math.inf  # by one slot, in the cost of a route's measures
    usually_saved: float = math.inf  # the same on average, for giving a step up early
    reserve: float = 0.0  # what each slot that is still to go back is expected to add at least

    def times(self, unit: float) -> "CostScales":
        return CostScales._make(cost * unit for cost in self)


class Tuning(NamedTuple):
    costs: CostScales = CostScales()

    # Putting slots back
    blink_chance: float = 0.03  # a place is not listed, so that steps differ
    most_tries: int = 6  # of places for a slot, once one of them has worked
    most_vain_tries: int = 20  # and while none has
    most_pair_tries: int = 4  # for the first of two synchronised slots
    most_workers: int = 100  # whose routes are searched at first
    neighbours: int = 0  # if not 0, only places beside so many near slots are searched at first
    time_weight: float = 0.25  # a minute between windows parts two slots as this much round trip
    defer_measuring_chance: float = 0.0  # routes are measured only for the last few slots
    shuffle_chance: float = 0.5  # slots go back in random order
    teams_first_chance: float = 0.25  # or those that need others go first; else they go by time

    # Slots that stay unstaffed
    unstaffed_seed_chance: float = 0.3  # a step begins at one
    penalty_growth: float = 0.5  # what leaving it out then grows by, in temperatures
    most_penalty: float = 200.0  # in temperatures too

    # The ruin of strings
    most_routes: int = 3
    longest_string: int = 6
    split_chance: float = 0.0  # a string spares some slots in its middle
    whole_team_chance: float = 0.7  # a slot takes its team out with it
    swap_tails_chance: float = 0.2  # two of the ruined routes swap what follows their strings
    from_home_chance: float = 0.2  # or all that they have
    open_route_chance: float = 0.0  # one of the slots goes to an idle worker

    # The changes that a step may make instead
    trade_chance: float = 0.02  # two workers trade a part of the day
    take_over_chance: float = 0.02  # a worker is given slots, whatever is in the way
    squeeze_chance: float = 0.005  # a slot is put at a random place
    make_way_chance: float = 0.3  # one of those two, if the step begins at an unstaffed slot
    nudge_chance: float = 0.1  # one start is moved, if the earliest may not be the best
    shake_chance: float = 0.2  # after a nudge, other starts are tried all along its route
    every_day_chance: float = 0.5  # a ruin, trade or take-over is made on all days alike


USUAL = Tuning(
    costs=CostScales(start_temperature=2.5, margin=0.6, reserve=0.15),
    most_routes=5,
    whole_team_chance=0.6,
    trade_chance=0.08,
)

LONG_ROUTES = Tuning(
    costs=CostScales(start_temperature=6.0, margin=0.05, second_look=0.0, reserve=0.1),
    blink_chance=0.02,
    neighbours=40,
    time_weight=0.1,
    split_chance=0.5,
    swap_tails_chance=0.35,
    open_route_chance=0.25,
    trade_chance=0.06,
    take_over_chance=0.0,
    squeeze_chance=0.0,
)
"""A slot's best place is then nearly always beside a neighbour, and its estimate is exact."""

WITH_RULES = Tuning(
    costs=CostScales(
        start_temperature=1.8, end_temperature=0.5, margin=0.5, most_saved=0.8, usually_saved=0.0
    ),
    time_weight=0.5,
    shuffle_chance=0.15,
    most_routes=6,
    longest_string=2,
    whole_team_chance=0.1,
    swap_tails_chance=0.0,
    trade_chance=0.1,
    take_over_chance=0.55,
    every_day_chance=0.2,
    unstaffed_seed_chance=0.5,
    make_way_chance=0.6,
)
"""Routes are then short, and much of their cost depends on who has them."""

WITH_SHIFTS = Tuning(
    costs=CostScales(
        start_temperature=0.8,
        end_temperature=0.1,
        margin=8.0,
        second_look=math.inf,
        usually_saved=0.7,
    ),
    most_tries=3,
    most_vain_tries=8,
    most_pair_tries=3,
    defer_measuring_chance=0.8,
    longest_string=4,
    trade_chance=0.15,
    take_over_chance=0.1,
)
"""Where waits, lunches or fairness are priced, estimates are rough and every try is slow."""

THOROUGH = Tuning(
    costs=CostScales(margin=math.inf),
    blink_chance=0.0,
    most_tries=16,
    most_vain_tries=10**9,
    most_pair_tries=16,
    most_workers=10**9,
)
"""For completing a plan, which must not leave out a slot that somebody could take."""
