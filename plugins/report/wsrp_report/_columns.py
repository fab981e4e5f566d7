"""The columns of a rota. The first three are what is read back as a plan."""

from datetime import timedelta

from wsrp_report._rounds import Call

Value = str | float | timedelta | None

HEADER = (
    *("worker", "visit", "start", "end"),
    *("location", "area", "together with", "skills", "travel minutes", "wait minutes", "note"),
)


def row(call: Call) -> list[Value]:
    return [
        call.worker,
        call.visit.id,
        timedelta(minutes=call.start),
        timedelta(minutes=round(call.end)),
        call.visit.location,
        call.visit.area,
        "; ".join(call.partners),
        "; ".join(call.visit.skills),
        round(call.travel) if call.worker else None,
        round(max(call.wait, 0)) if call.worker else None,
        call.note,
    ]
