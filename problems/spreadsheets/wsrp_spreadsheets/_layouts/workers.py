"""The columns of the workers. The notes are those of the template."""

from wsrp_spreadsheets._cells import words
from wsrp_spreadsheets._cells.style import Style
from wsrp_spreadsheets._layouts.shared import (
    COORDINATES,
    RULES,
    SKILLS,
    WEEKDAY,
    address_parts,
    name_parts,
)
from wsrp_spreadsheets._tables.columns import Column, Layout, each
from wsrp_spreadsheets._tables.layouts import WORKER_PLURALS, WORKER_WORDS


def _says_who_works(style: Style) -> bool:
    """Under `Available` stand either hours, or yes and no."""
    return all(words.works(cell, style) is not None for cell in style.cells)


def _is_not_counts(style: Style) -> bool:
    """Under `Days` or `Holiday` stand either which days, or how many."""
    return len(style.numbers) < len(style.cells) or max(style.numbers) > 365


def _further_shift(number: int, ordinal: str) -> tuple[Column, ...]:
    forms = f"* {number},* time {number},shift {number} *,{ordinal} *,{ordinal} shift *"
    forms += ",pm *,* pm,evening *" if number == 2 else ""
    return (
        Column(f"shift_start_{number}", synonyms=each(forms, ("start", "from"))),
        Column(f"shift_end_{number}", synonyms=each(forms, ("end", "finish", "to"))),
    )


_ABSENCES = ("leave", "annual leave", "holiday", "off", "away", "absent", "absence", "sick")
_FIRST_SHIFT = "* 1,* time 1,shift 1 *,shift * 1,first shift *,am *,* am,morning *"

WORKING_TIME = (
    Column(
        "status",
        "Write off, sick or leave to plan without them. Empty means that they work.",
        each("* status", (*WORKER_WORDS, "work", "availability")),
        every=True,
    ),
    Column(
        "active",
        synonyms="is active,working,working today,on duty,in today,available today",
        every=True,
        doubtful="available,availability",
        holds=_says_who_works,
    ),
    Column(
        "available",
        "When they work, such as: 07:00-14:00; 16:30-22:00. A night is 22:00-06:00. "
        "Empty means at any time.",
        "availability,shift,shifts,working hours,available hours,hours available,"
        "available times,shift times",
        many=True,
    ),
    Column(
        "further_shifts",
        synonyms=each("* shift", ("first", "second", "third", "1st", "2nd", "am", "pm"))
        + ",morning shift,afternoon shift,evening shift",
        every=True,
    ),
    Column(
        "shift_start",
        synonyms="available from,start time,start,from,starts,"
        + each(_FIRST_SHIFT, ("start", "from")),
    ),
    Column(
        "shift_end",
        synonyms="available to,available until,end time,finish time,finish,to,until,ends,"
        + each(_FIRST_SHIFT, ("end", "finish", "to")),
    ),
    *_further_shift(2, "second"),
    *_further_shift(3, "third"),
    Column(
        "break",
        "When they are not to be booked, such as: 12:00-12:30",
        "breaks,break time,break times,lunch,lunch break",
        every=True,
    ),
    Column("break_start", synonyms="break from,lunch start"),
    Column("break_end", synonyms="break to,break until,break finish,lunch end"),
    Column("date", synonyms="shift date,work date"),
    Column(
        "days",
        synonyms="day,day of week",
        doubtful="days,working days,work days,days worked,days available,available days",
        holds=_is_not_counts,
    ),
    WEEKDAY,
    Column(
        "days_off",
        synonyms="day off,rest days,leave dates,holiday dates,dates off,off,absent,on leave,"
        "on holiday,off sick,sick,unavailable",
        every=True,
        doubtful="absence,leave,annual leave,holiday,holidays,days off",
        holds=_is_not_counts,
    ),
    Column("leave_from", synonyms=each("* from,* start,* start date", _ABSENCES)),
    Column("leave_until", synonyms=each("* until,* to,* end,* end date", _ABSENCES)),
    Column(
        "min_hours",
        "Hours of visits that are due to them each day, such as 2 or 2:30.",
        "min minutes,minimum hours,minimum minutes,min hrs,guaranteed hours",
    ),
    Column(
        "max_hours",
        "The most hours of visits that they may make in a day. Empty means no limit.",
        "max minutes,maximum hours,maximum minutes,max hrs,hours max,max hours per day,"
        "max daily hours",
    ),
    Column(
        "earliest_departure",
        "The earliest time at which they can leave home.",
        "departure,leaves home,earliest leave",
    ),
    Column(
        "latest_return", "When they are to be home again. Later is overtime.", "home by,back by"
    ),
    Column("home_to_home"),
)
"""The columns that may differ between the rows of one worker."""

WORKERS = Layout(
    (*(name.replace(" ", "") for name in WORKER_PLURALS), *WORKER_WORDS[:2], "team"),
    (
        Column(
            "id",
            "Required. The worker's name or number, used once.",
            each("* id", WORKER_WORDS)
            + ","
            + each("*,* name", WORKER_WORDS)
            + ",name,full name,staff member,"
            + each("* no,* number,* ref", WORKER_WORDS)
            + ",ref",
        ),
        Column(
            "name",
            "Shown on the rota, beside their id.",
            each("* name,*", WORKER_WORDS) + ",full name,staff member",
        ),
        Column("number", synonyms=each("* no,* number,* ref", WORKER_WORDS) + ",ref,payroll no"),
        *name_parts(WORKER_WORDS),
        Column(
            "home",
            "A name for where the day starts, such as an office that several share. May be empty.",
            "home location,start location,start place,base,depot,location",
        ),
        *address_parts("home"),
        Column(
            "latitude",
            "Of where the day starts. With no place at all, the first and last trips are free.",
            "lat,home latitude,home lat,start latitude,start lat",
        ),
        Column(
            "longitude",
            "Of where the day starts; west is negative.",
            "lon,lng,long," + each("* longitude,* lon,* lng,* long", ("home", "start")),
        ),
        Column("coordinates", synonyms=f"{COORDINATES},home coordinates"),
        Column(
            "transport",
            "How they travel: car, bicycle or foot. Empty means by car.",
            "mode,travel mode,mode travel,mode transport,transport mode,travel by,travels by",
        ),
        Column("skills", "The worker's skills, such as: medication; hoist", SKILLS, many=True),
        Column(
            "gender",
            "Female or male, for the visits that ask for one.",
            "sex," + each("* gender", WORKER_WORDS),
        ),
        Column(
            "hourly_cost",
            "What an hour of visits costs. Empty means nothing.",
            "hourly rate,cost per hour,rate per hour,hourly pay,hourly wage,pay per hour,"
            "pay rate,rate,wage,pay,cost",
        ),
        *WORKING_TIME,
        Column(
            "areas",
            "The areas that they work in. Empty means all.",
            "area,zones,zone,regions,region,districts,patches,patch,areas covered,territories",
            many=True,
        ),
        Column(
            "preferred_areas",
            "Areas that they like, each with a level from 0 to 1 if less than 1, "
            "such as: north; centre:0.5",
            "preferred area,preferred zones,preferred zone,preferred regions,preferred region",
            many=True,
        ),
        *RULES,
        Column("end"),
        Column(
            "end_location",
            "A name for where the day ends, if that is not where it starts.",
            "end place,finish location,destination",
        ),
        Column("end_latitude", "Of where the day ends.", "end lat"),
        Column("end_longitude", "Of where the day ends.", "end lon,end lng,end long"),
    ),
    signs=(
        ("id", "first_name", "surname"),
        ("available", "shift_start", "weekday", "hourly_cost", "max_hours", "home", "skills"),
    ),
)
