"""The words that a cell may hold, and what each means. A planner's glossary adds to them."""

import re
from collections.abc import Mapping
from typing import TypeVar

from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._cells.text import key, plain, quoted, text_of
from wsrp_spreadsheets._files.sheet import Cell, Unreadable

Meaning = TypeVar("Meaning")


def _table(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {key(word): meaning for meaning, words in spellings.items() for word in words.split(",")}


_YES = "yes,y,true,1,x,✓,✔,✅,☑,ja,oui,si,sí,wahr,vrai,waar,verdadero,vero"
_NO = "no,n,false,0,✗,✘,❌,☐,nein,non,nee,falsch,faux,falso,onwaar"
YES_OR_NO = _table({True: _YES, False: _NO})

VISIT_GOES_AHEAD = _table(
    {
        True: "planned,scheduled,active,confirmed,booked,live,current,open,due,to do,new,ok,"
        "allocated,unallocated,assigned,unassigned,covered,uncovered,at home,going ahead,"
        "started,in progress,done,complete,completed",
        False: "cancelled,canceled,cancel,canx,cxl,in hospital,hospital,hospitalised,hospitalized,"
        "admitted,on hold,hold,suspended,paused,respite,in respite,away,holiday,on holiday,"
        "deceased,ended,inactive,not required,not needed,no call,no visit,deleted",
    }
)

IS_WORKING = _table(
    {
        True: "active,working,available,on,on duty,on shift,at work,in,present,current,ok,"
        "employed,full time,part time,permanent",
        False: "off,day off,off duty,rest,rest day,rd,rdo,not working,unavailable,not available,"
        "absent,away,sick,off sick,sickness,ill,leave,annual,al,a/l,sl,s/l,holiday,holidays,"
        "on holiday,hol,hols,vacation,pto,toil,maternity,paternity,training,suspended,inactive,"
        "left,leaver",
    }
)

GENDERS = _table(
    {
        "female": "female,f,woman,women,lady,female only,women only,female carer,female carers",
        "male": "male,m,man,men,male only,men only,male carer,male carers",
        "": "any,either,both,no preference,no,m/f,f/m,other,x,non-binary,prefer not to say",
    }
)

TEAM_SIZES = _table(
    {
        1: "single,single handed,single up,solo,one,1:1,1 carer",
        2: "double,double up,double handed,du,two,2:1,2 carers",
    }
)

MODES = _table(
    {
        "car": "car,own car,company car,driver,drives,drive,driving,van,motorbike,moped",
        "bicycle": "bicycle,bike,e-bike,cycle,cycles,cycling,cyclist",
        "foot": "foot,on foot,walk,walks,walker,walking,pedestrian",
    }
)

PRIORITIES = _table(
    {
        100.0: "critical,time critical,urgent,essential",
        10.0: "high,red,yes,y",
        1.0: "normal,standard,routine,medium,amber,no,n",
        0.5: "low,green",
    }
)

WEEKDAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
WEEKDAYS = _table(
    {
        0: "monday,mondays,mon,mo",
        1: "tuesday,tuesdays,tue,tues,tu",
        2: "wednesday,wednesdays,wed,weds,we",
        3: "thursday,thursdays,thu,thur,thurs,th",
        4: "friday,fridays,fri,fr",
        5: "saturday,saturdays,sat,sa",
        6: "sunday,sundays,sun,su",
    }
)
PARTS_OF_A_WEEK = _table(
    {
        range(7): "daily,every day,all days,all week,7 days",
        range(5): "weekdays,weekday",
        range(5, 7): "weekends,weekend",
    }
)

TABLES = (YES_OR_NO, VISIT_GOES_AHEAD, IS_WORKING, GENDERS, TEAM_SIZES, MODES, PRIORITIES)

# Leave comes in too many kinds to list. A word that could limit or undo it makes none of them.
_KIND_OF_LEAVE = re.compile(r"(on )?((?!(no|not|non|half|part|am|pm|from|after|post) )\w+ )?leave")
_CANCELLED_BY = re.compile(r"cancell?ed by \w+")


def meaning(cell: Cell, style: Style, table: Mapping[str, Meaning]) -> Meaning | None:
    """What the table says of the cell, or of a word that the glossary gives for it."""
    spellings = (key(text.rstrip(".")) for text in [*style.meanings(cell), text_of(cell)])
    return next((table[spelling] for spelling in spellings if spelling in table), None)


def _refusal(cell: Cell, kind: str, examples: list[str]) -> Unreadable:
    return Unreadable(
        f"{quoted(cell)} is not {kind} that wsrp knows. Write {' or '.join(examples)}; or add "
        f"the setting {quoted(f'word {text_of(cell)}')} with one of those as its value."
    )


def flag(cell: Cell, style: Style) -> bool:
    if (found := meaning(cell, style, YES_OR_NO)) is None:
        raise Unreadable(f"{quoted(cell)} is neither yes nor no. Write one of those.")
    return found


def goes_ahead(cell: Cell, style: Style) -> bool:
    found = meaning(cell, style, VISIT_GOES_AHEAD)
    if found is None and not _CANCELLED_BY.fullmatch(plain(cell)):
        raise _refusal(cell, "a status", ["planned", "cancelled"])
    return bool(found)


def works(cell: Cell, style: Style) -> bool | None:
    """Whether a yes, a no or a code such as `OFF` says that someone works; None if it is none."""
    found = meaning(cell, style, YES_OR_NO)
    return _works_by_status(cell, style) if found is None else found


def worker_status(cell: Cell, style: Style) -> bool:
    if (found := _works_by_status(cell, style)) is None:
        raise _refusal(cell, "a status", ["working", "off"])
    return found


def _works_by_status(cell: Cell, style: Style) -> bool | None:
    found = meaning(cell, style, IS_WORKING)
    return False if found is None and _KIND_OF_LEAVE.fullmatch(plain(cell)) else found


def gender(cell: Cell, style: Style) -> str:
    """`female`, `male`, or an empty text for any other answer."""
    if (found := meaning(cell, style, GENDERS)) is None:
        raise _refusal(cell, "a gender", ["female", "male", "any"])
    return found


def mode(cell: Cell, style: Style) -> str:
    if (found := meaning(cell, style, MODES)) is None:
        raise _refusal(cell, "a way to travel", ["car", "bicycle", "foot"])
    return found
