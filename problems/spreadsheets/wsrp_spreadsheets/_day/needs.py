"""Reads what a visit's row, or a client's, says of who may go."""

from typing import Any

from wsrp_spreadsheets._cells import numbers, words
from wsrp_spreadsheets._cells.text import quoted
from wsrp_spreadsheets._day.context import Context
from wsrp_spreadsheets._day.records import full_name, names
from wsrp_spreadsheets._tables.table import Row

Needs = dict[str, Any]

GENDERS = ("female", "male")
"""A required gender is a required skill of this name."""


def reason_to_skip(row: Row) -> tuple[str, int] | None:
    """The text and position of a cell which says that the visit is not to be made."""
    says_no = [
        *(i for i in row.filled("status") if row.read(i, words.goes_ahead) is False),
        *(i for i in row.filled("cancelled") if row.read(i, words.flag)),
        *(i for i in row.filled("active") if row.read(i, words.flag) is False),
    ]
    return (quoted(row.at(says_no[0])), says_no[0]) if says_no else None


def read_needs(row: Row, context: Context) -> Needs:
    area = row.name("area") if row.has("area") else None
    return {
        "area": area and context.areas.spell(area),
        "workers_needed": _team_size(row),
        "skills": context.skills_of(row) + list(map(context.skills.spell, _genders(row))),
        "excluded_workers": context.staff.excluded(row),
        "preferred_workers": context.staff.preferred(row),
        "preferred_skills": names(row, "preferred_skills", context.skills),
        "priority": row.get("priority", numbers.priority),
        "optional": row.get("optional", words.flag),
        "client_name": full_name(row, "client_name"),
        "notes": row.text("notes", between="; "),
        "extra": context.extra[row.table].of(row),
    }


def with_client(own: Needs, client: Needs) -> Needs:
    """Lists and notes add up. Of anything else, what the visit states comes first."""
    joined = {field: client[field] if own[field] in (None, "") else own[field] for field in own}
    for field in ("skills", "excluded_workers", "preferred_skills"):
        joined[field] = list(dict.fromkeys(client[field] + own[field]))
    for field in ("preferred_workers", "extra"):
        joined[field] = client[field] | own[field]
    joined["notes"] = "; ".join(dict.fromkeys(filter(None, [own["notes"], client["notes"]])))
    return joined


def _team_size(row: Row) -> int | None:
    stated = row.get("workers_needed", numbers.team_size)
    doubled = row.get("double_up", numbers.double_up)
    if stated and doubled and (stated > 1) != (doubled > 1):
        message = f"{quoted(row.cell('double_up'))} does not fit the {stated} in workers_needed."
        row.fault("double_up", f"{message} Correct one of them.")
    return stated or doubled


def _genders(row: Row) -> list[str]:
    preferred = row.get("preferred_gender", words.gender)
    if preferred:
        row.style("preferred_gender").warn(
            "was read as a requirement. For a mere wish, write the gender among preferred_skills, "
            "and leave this cell empty."
        )
    ticked = [gender for gender in GENDERS if row.get(f"{gender}_only", words.flag)]
    required = set(filter(None, [row.get("worker_gender", words.gender) or preferred, *ticked]))
    if len(required) > 1:
        spot = row.spot("female_only", "male_only")
        row.table.report.fault(spot, "the row asks for women only, and for men only. Keep one.")
    return sorted(required)
