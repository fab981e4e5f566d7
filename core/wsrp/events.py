"""What can happen to a rota. Give an event to `wsrp.Rota.tell`.

Visits and workers are named by their ids. Days count from 0. A time is in minutes after the
midnight of its own day, but for that of `Now`, which counts from day 0.
"""

from wsrp._story.care_events import Add, Away, Cancel, Retime
from wsrp._story.event import RotaEvent
from wsrp._story.office_events import HandedOut, Match, Note
from wsrp._story.outcome_events import Made, Missed, RanOver
from wsrp._story.staffing_events import Move, Pin, Unpin
from wsrp._story.time_events import Absent, Back, Now

__all__ = [
    "Absent",
    "Add",
    "Away",
    "Back",
    "Cancel",
    "HandedOut",
    "Made",
    "Match",
    "Missed",
    "Move",
    "Note",
    "Now",
    "Pin",
    "RanOver",
    "Retime",
    "RotaEvent",
    "Unpin",
]
