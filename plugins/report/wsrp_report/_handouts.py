"""An archive of files to send to each worker, which tell them nothing of anyone else's visits."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

import wsrp
from wsrp.unstable import Dispatch, dispatch_of
from wsrp_report._calendar import own_calendar
from wsrp_report._page import environment_for
from wsrp_report._recognising import ZIP_COMMENT
from wsrp_report._rounds import Call, Layout, Round
from wsrp_report._words import day_title, unique_name

LONGEST_NAME = 60

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*.\x00-\x1f]|^ | $')
_DEVICES_ON_WINDOWS = {"con", "prn", "aux", "nul"} | {
    f"{port}{number}" for port in ("com", "lpt") for number in range(10)
}


class Gone(NamedTuple):
    """A visit that the last handout gave to the worker, and this one does not."""

    start: float
    client: str


class OwnDay(NamedTuple):
    """`marks` says, by visit, what has changed since the last handout."""

    title: str
    round: Round | None
    marks: dict[str, str]
    gone: list[Gone]


def handouts(score: wsrp.Score) -> bytes:
    """Workers without visits get files too, which replace any that they were sent before."""
    layout, dispatch, content = Layout(score), dispatch_of(score), io.BytesIO()
    template = environment_for(layout).get_template("handout.html")
    made = datetime.datetime.now()
    taken = set(_DEVICES_ON_WINDOWS)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = ZIP_COMMENT
        for worker in *layout.workers.values(), *dispatch.former_workers:
            name = unique_name(worker.label, taken, _NOT_IN_FILE_NAMES, LONGEST_NAME)
            page = template.render(
                worker=worker,
                days=list(_own_days(layout, dispatch, worker.id)),
                version=dispatch.version,
                made=f"{made.day} {made:%B at %H:%M}",
            )
            archive.writestr(f"{name}.html", page)
            if layout.instance.first_date:
                archive.writestr(f"{name}.ics", own_calendar(layout, dispatch, worker))
    return content.getvalue()


def _own_days(layout: Layout, dispatch: Dispatch, worker: str) -> Iterator[OwnDay]:
    rounds = {round_.day: round_ for round_ in layout.rounds_of.get(worker, ())}
    earlier = dispatch.earlier_of(worker)
    for day in range(layout.instance.day_count):
        calls = rounds[day].calls if day in rounds else ()
        kept = {call.visit.id for call in calls}
        gone = [
            Gone(sent.start, dispatch.client_of(visit))
            for visit, sent in earlier.items()
            if sent.day == day and visit not in kept
        ]
        if calls or gone:
            marks = {c.visit.id: mark for c in calls if (mark := _mark(dispatch, c, worker))}
            yield OwnDay(day_title(layout.instance, day), rounds.get(day), marks, sorted(gone))


def _mark(dispatch: Dispatch, call: Call, worker: str) -> str:
    if dispatch.version == 1:
        return ""
    sent = dispatch.earlier_of(worker).get(call.visit.id)
    if not sent or sent.day != call.visit.day:
        return "New"
    then, now = (sent.start, sent.start + sent.duration), (call.start, call.end)
    if list(map(wsrp.clock, then)) != list(map(wsrp.clock, now)):
        return f"Changed from {'–'.join(map(wsrp.clock, then))}"
    return "" if set(sent.team) == {worker, *call.partners} else "Changed: another partner"
