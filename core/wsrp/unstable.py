"""What only wsrp's own plugins need. Any of it may change or go in the next release.

A plugin of your own should keep to `wsrp`, `wsrp.events`, `wsrp.kernels`, `wsrp.walking`,
`wsrp.cli` and `wsrp.patterns`, whose names are promised.
"""

from typing import TYPE_CHECKING

from wsrp._lazy_names import on_demand

if TYPE_CHECKING:
    from wsrp._cost.measures import window_at
    from wsrp._cost.problem import scoring_calls
    from wsrp._cost.ramps import one_ramp_cost
    from wsrp._io.row_memory import memory_pieces, plan_in_pieces, without_figures
    from wsrp._jit.ahead import compile_ahead, core_count
    from wsrp._jit.bound import BoundKernels
    from wsrp._jit.handle import handle_on
    from wsrp._jit.lazy import Call, separate_kernel
    from wsrp._rota.pieces import dispatch_of, from_pieces, pieces_of
    from wsrp._run.steps import insertion_of
    from wsrp._run.walks import ANY_WORKER, MOST_PLACES, Verb, new_places
    from wsrp._story.bookings import Booking
    from wsrp._story.dispatch import Dispatch
    from wsrp._story.hand_edits import Typed
else:
    __getattr__, __dir__ = on_demand(__name__)

__all__ = [
    "ANY_WORKER",
    "MOST_PLACES",
    "Booking",
    "BoundKernels",
    "Call",
    "Dispatch",
    "Typed",
    "Verb",
    "compile_ahead",
    "core_count",
    "dispatch_of",
    "from_pieces",
    "handle_on",
    "insertion_of",
    "memory_pieces",
    "new_places",
    "one_ramp_cost",
    "pieces_of",
    "plan_in_pieces",
    "scoring_calls",
    "separate_kernel",
    "window_at",
    "without_figures",
]
