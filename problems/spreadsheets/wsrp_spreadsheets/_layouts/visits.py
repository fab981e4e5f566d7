"""The columns of the visits and of the clients. The notes are those of the template."""

import re

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._layouts.shared import (
    COORDINATES,
    SKILLS,
    STAFF,
    WEEKDAY,
    address_parts,
    name_parts,
)
from wsrp_spreadsheets._tables.columns import Column, Layout, each
from wsrp_spreadsheets._tables.layouts import WORKER_PLURALS, WORKER_WORDS

_CLIENT = ("client", "patient", "customer", "service user")
_VISIT = ("visit", "call", "job", "appointment", "task")


def _names_workers(style: Style) -> bool:
    """Under `Carers` stand either their names or how many are needed."""
    sizes = (words.meaning(cell, style, words.TEAM_SIZES) for cell in style.cells)
    return not style.numbers and not any(sizes)


def _asks_for_gender(style: Style) -> bool:
    """Under `Gender` stands the client's own, unless a cell says `Female only` or `Any`."""
    return any(re.search(r"\b(only|any|either|carers?)\b", text) for text in style.texts)


def _only(gender: str) -> str:
    return f"{gender} required," + each(f"{gender} *,{gender} * only,{gender} * required", STAFF)


_WHO_AND_WHERE = (
    Column("location", synonyms="location id,place"),
    Column(
        "client",
        "Who or where is visited. Visits to one client need the coordinates only once.",
        each("* id,*,* name", _CLIENT) + ",site,name," + each("* no,* number,* ref", _CLIENT),
    ),
    Column(
        "client_name",
        "Shown on the rota, beside the client's id.",
        each("* name,*", _CLIENT) + ",name,full name",
    ),
    Column("number", synonyms=each("* no,* number,* ref", _CLIENT)),
    *name_parts(_CLIENT),
    *address_parts("client"),
    Column(
        "area",
        "The area that the visit is in.",
        "zone,region,district,patch,territory,locality",
    ),
    Column(
        "latitude",
        "In degrees, such as 51.4545. Not needed with a travel file.",
        "lat,client latitude,client lat",
    ),
    Column(
        "longitude",
        "In degrees, such as -2.5879; west is negative. Not needed with a travel file.",
        "lon,lng,long,client longitude,client lon,client lng",
    ),
    Column("coordinates", synonyms=COORDINATES),
)

_WHEN = (
    Column("date", synonyms="visit date,start date,call date"),
    Column(
        "days",
        synonyms="day,weekday,weekdays,day of week,days of week,visit days,call days,pattern",
    ),
    WEEKDAY,
    Column("valid_from", synonyms="from date,date from,first date,package start"),
    Column(
        "valid_until", synonyms="valid to,to date,date to,until date,last date,end date,package end"
    ),
    Column(
        "start",
        "Required. When the visit starts, such as 09:30. For 1 a.m. next morning write 25:00.",
        "start time,starts,starts at,start at,earliest start,window start,planned start,"
        "scheduled start,visit start,begin,begins,earliest,visit time,call time,time from,"
        "from,time,start date time,date time",
    ),
    Column(
        "duration",
        "Required, unless there is a column 'end'. Minutes, such as 45; or 0:45.",
        "visit duration,call duration,planned duration,length,visit length,call length,"
        "service time,minutes,mins,hours",
    ),
    Column(
        "end",
        synonyms="end time,ends,ends at,end at,finish,finish time,planned end,scheduled end,"
        "visit end,time to,to,until,end date time",
    ),
    Column(
        "latest_start",
        "Lets the visit start at any time from 'start' to this one. Empty means a fixed start.",
        "latest start time,start by,latest,window end",
    ),
    Column("later_windows", synonyms="other windows,second window", every=True),
    Column("ends_in_window", synonyms="must end in window"),
    Column("hard_window", "Write yes if the visit may not be late at all.", "never late"),
)

_ALLOCATED = Column(
    "allocated",
    "The workers who have the visit at present, if any. wsrp can check that plan, and better it.",
    each("*,* id,* name,first *,second *,1st *,2nd *", [w for w in WORKER_WORDS if w != "staff"])
    + ","
    + each("allocated *,assigned *,* allocated,* assigned", STAFF)
    + ",allocated to,assigned to,assigned,staff id,staff name,staff member,staff 1,staff 2",
    every=True,
    doubtful="workers,carers,caregivers",
    holds=_names_workers,
)

_NEEDS = (
    Column(
        "workers_needed",
        "How many workers must be there together. Empty means 1.",
        each("* needed,* required,required *,number *,no *,num *,* count", STAFF)
        + ","
        + each("*", WORKER_PLURALS[:3]),
    ),
    Column(
        "double_up",
        synonyms="double,double handed,du,two carers,2 carers,single double,single or double,"
        "double up call,"
        + each("* required,* needed,* req", ("double up", "two carers", "2 carers")),
    ),
    Column(
        "skills",
        "Skills that every worker on the visit must have, such as: medication; hoist",
        f"required skills,skills required,skills needed,required skill,needs,{SKILLS}",
        many=True,
    ),
    Column(
        "worker_gender",
        "Write female or male if only such workers may make the visit.",
        each("* gender,* sex", STAFF)
        + ",required gender,gender required,gender requirement,gender needed,gender carer,"
        + each("* gender required,required * gender", WORKER_WORDS),
        doubtful="gender,sex",
        holds=_asks_for_gender,
    ),
    Column(
        "preferred_gender",
        synonyms="gender preference,gender pref,"
        + each("preferred * gender,* gender preference", WORKER_WORDS),
    ),
    Column("female_only", synonyms="women only," + _only("female")),
    Column("male_only", synonyms="men only," + _only("male")),
    Column(
        "preferred_workers",
        "Workers whom the client likes, each with a level from 0 to 1 if less than 1, "
        "such as: w1; w2:0.5",
        each("preferred *,regular *,favourite *,favorite *", STAFF) + ",preferred",
        many=True,
    ),
    Column(
        "preferred_skills",
        "Skills that would be welcome, but are not required.",
        "preferred skill,desired skills,desirable skills,nice to have",
        many=True,
    ),
    Column(
        "excluded_workers",
        "Workers who must not make this visit, such as: w3; w4",
        each("excluded *,banned *,blocked *", STAFF) + ",excluded,exclude,exclusions,do not send",
        many=True,
    ),
    Column(
        "priority",
        "If not all visits can be made, those with the higher number come first. Empty means 1.",
        "visit priority,call priority,importance",
    ),
    Column(
        "optional",
        "Write yes if the plan is still good without this visit.",
        "is optional,can skip,may skip",
    ),
    Column(
        "status",
        "Write cancelled to leave the visit out of the plan. Empty means that it is planned.",
        each("* status", (*_VISIT, *_CLIENT, "booking")),
        every=True,
    ),
    Column("cancelled", synonyms="canceled,in hospital,on hold,suspended", every=True),
    Column("active", synonyms="is active,going ahead"),
    Column(
        "notes",
        "Shown on the rota.",
        "note,comments,comment,remarks,instructions,"
        + each("* notes", (*_VISIT, *_CLIENT, "care")),
        every=True,
    ),
)

_LINK = (
    Column(
        "after",
        "The id of a visit that this one starts after, or together with.",
        "after visit,follows,linked visit,linked to",
    ),
    Column(
        "min_gap",
        "The least minutes from the start of the 'after' visit to this one's. Empty means 0.",
        "minimum gap",
    ),
    Column(
        "max_gap",
        "The most minutes from the start of the 'after' visit to this one's. Empty means no limit.",
        "maximum gap",
    ),
    Column(
        "other_worker",
        "Write yes if nobody may make both this visit and the 'after' visit.",
        each("other *,different *", WORKER_WORDS),
    ),
    Column("together", synonyms="all or none"),
)

VISITS = Layout(
    ("visits", "visit", "calls", "jobs", "appointments", "tasks", "bookings"),
    (
        Column(
            "id",
            "A name for the visit, used once. Without this column, the client and start name it.",
            each("* id,*,* no,* number,* ref", _VISIT) + ",booking id,ref,reference",
        ),
        *_WHO_AND_WHERE,
        *_WHEN,
        Column(
            "type",
            "Shown on the rota, such as: breakfast",
            each("* type,type *", (*_VISIT, "service", "care")) + ",service,activity",
        ),
        _ALLOCATED,
        *_NEEDS,
        *_LINK,
    ),
    signs=(
        ("start",),
        ("duration", "end"),
        ("client", "location", "address", "duration", "workers_needed"),
    ),
)

CLIENTS = Layout(
    ("clients", "client", "clientlist", "clientdetails", "patients", "customers", "serviceusers"),
    (Column("id", synonyms="ref,reference,no"), *_WHO_AND_WHERE, *_NEEDS),
)
