"""What only wsrp's own plugins need. Any of it may change or go in the next release.

A plugin of your own should keep to `wsrp`, `wsrp.events`, `wsrp.kernels`, `wsrp.cli` and
`wsrp.patterns`, whose names are promised.
"""

from wsrp._io.row_memory import memory_pieces, plan_in_pieces, without_figures
from wsrp._rota.pieces import dispatch_of, from_pieces, pieces_of
from wsrp._story.bookings import Booking
from wsrp._story.dispatch import Dispatch
from wsrp._story.hand_edits import Typed

__all__ = [
    "Booking",
    "Dispatch",
    "Typed",
    "dispatch_of",
    "from_pieces",
    "memory_pieces",
    "pieces_of",
    "plan_in_pieces",
    "without_figures",
]
