"""The constants of the fixed-time search."""

from typing import NamedTuple

from wsrp_lns._settings import Settings


class Tuning(NamedTuple):
    """Costs are in units of `Guide.scale`. A sweep is as many steps as there are slots."""

    start_temperature: float = 1.0
    end_temperature: float = 0.06

    # Candidates
    max_reduced_cost: float = 1.0  # up to which a worker is tried for a slot
    reduced_cost_per_penalty: float = 0.3  # what that grows by, as the slot's penalty grows

    # Penalties
    penalty_above_price: float = 0.4  # at first
    penalty_growth: float = 5.0  # while a slot is unassigned, in temperatures a sweep
    penalty_interest: float = 0.02  # and further, as a share of what it has grown
    penalty_decay: float = 0.015  # the share of its growth that any penalty loses in a sweep

    # Ruin
    unassigned_seed_chance: float = 0.3  # it starts at an unassigned slot
    best_route_chance: float = 0.5  # it first gives a worker a part of their best route
    longer_part_chance: float = 0.9  # that part takes in one more slot
    max_routes: int = 5  # that it takes strings from
    max_extra_stops: int = 3  # in a string, beyond those that are in the way
    move_on_chance: float = 0.5  # the next string is around a slot that it took out
    swap_chance: float = 0.5  # it swaps tails
    max_swaps: int = 3
    max_swap_cost: float = 20.0  # in temperatures

    # Recreate
    random_order_chance: float = 0.5  # slots go back in random order
    penalty_order_chance: float = 0.2  # or the highest penalty first; or else by time
    blink_chance: float = 0.02  # a cheaper worker is overlooked

    def adjusted(self, settings: Settings) -> "Tuning":
        return self._replace(
            start_temperature=self.start_temperature * settings.start_heat,
            end_temperature=self.end_temperature * settings.end_heat,
            max_routes=max(2, settings.routes or self.max_routes),
            max_extra_stops=settings.length - 1 if settings.length else self.max_extra_stops,
        )


USUAL = Tuning()

WITH_GENERAL_TERMS = Tuning(blink_chance=0.25)
"""Insertion knows nothing of general terms, so with those it strays more from the cheapest."""
