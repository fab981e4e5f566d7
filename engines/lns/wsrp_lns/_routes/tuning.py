"""The settings of the search. Costs are multiples of what a slot usually costs."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """All but the costs and the whole numbers are chances."""

    start_temperature: float = 2.0
    end_temperature: float = 0.08
    margin: float = 3.0  # places that seem this much dearer than the best are left out at first

    most_saved: float = float("inf")  # by a slot in the cost of a route's measures

    overlook: float = 0.03  # a place is not tried
    tries: int = 6  # the most places tried for a slot, once one of them has worked
    pair_tries: int = 4  # the most tried for the first of two tied slots
    workers: int = 100  # the most whose routes are searched at first
    neighbours: int = 0  # if not 0, only places beside so many near slots are searched at first
    shuffle: float = 0.5  # slots go back in random order
    teams_first: float = 0.25  # or those that need others go first; else they go by time

    penalty_growth: float = 0.5  # of an unstaffed slot, in temperatures, each time it is aimed at
    most_penalty: float = 200.0  # in temperatures
    aim: float = 0.3  # a ruin begins at an unstaffed slot
    routes: int = 5  # the most that it takes strings from
    string: int = 8  # the longest string
    split: float = 0.0  # a string spares some slots in its middle
    whole_team: float = 0.7  # a slot takes its team out with it
    swap_tails: float = 0.2  # two of the ruined routes swap what follows their gaps
    from_home: float = 0.2  # or all that they have
    trade: float = 0.02  # instead of a ruin, two workers trade a part of the day
    take_over: float = 0.02  # instead of a ruin, a worker is given slots, whatever is in the way
    make_way: float = 0.3  # that, or the next, for an unstaffed slot
    squeeze: float = 0.005  # instead of a ruin, a slot is put at a random place
    every_day: float = 0.5  # one of these changes is made on all days alike
    nudge: float = 0.1  # instead of a ruin, one start is moved, if the earliest may not be best
    divides: bool = True
    shake: float = 0.2  # other starts are then tried all along its route


WITH_RULES = Tuning(
    start_temperature=2.0,
    end_temperature=0.4,
    routes=4,
    string=3,
    whole_team=0.3,
    trade=0.2,
    take_over=0.2,
)
"""Routes are then short, and much of their cost depends on who has them."""

THOROUGH = Tuning(margin=float("inf"), overlook=0.0, tries=64, pair_tries=16, workers=10**9)
"""For completing a plan, which must not leave out a slot that somebody could take."""
