"""The sheets and their columns. The notes are those of the template."""

from wsrp_spreadsheets._tables.columns import Column, Layout

_WORKER = ("worker", "carer", "caregiver", "staff", "employee", "care worker", "nurse")
_WORKERS = ("workers", "carers", "caregivers", "staff", "employees", "care workers", "nurses")


def _each(pattern: str, names: tuple[str, ...] = _WORKER + _WORKERS) -> str:
    return ",".join(pattern.replace("*", name) for name in names)


_COORDINATES = "coordinates,coords,gps,lat lon,lat lng,lat long,latitude longitude"
_SKILLS = "skill,qualifications,qualification,competencies,training"

VISITS = Layout(
    ("visits", "visit", "calls", "jobs", "appointments", "tasks", "bookings"),
    (
        Column(
            "id",
            "A name for the visit, used once. Without this column, the client and start name it.",
            _each("* id,*,* no,* number,* ref", ("visit", "call", "job", "appointment", "task"))
            + ",booking id,ref,reference",
        ),
        Column(
            "client",
            "Who or where is visited. Visits to one client need the coordinates only once.",
            "location,location id,place,"
            + _each("* id,*,* name", ("client", "patient", "customer", "service user"))
            + ",site,name,address",
        ),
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
        Column("coordinates", synonyms=_COORDINATES),
        Column("date", synonyms="visit date,start date,call date"),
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
            "workers_needed",
            "How many workers must be there together. Empty means 1.",
            _each("* needed,* required,required *,number *,no *,num *,* count")
            + ","
            + _each("*", _WORKERS[:3]),
        ),
        Column(
            "skills",
            "Skills that every worker on the visit must have, such as: medication; hoist",
            f"required skills,skills required,skills needed,required skill,needs,{_SKILLS}",
            many=True,
        ),
        Column(
            "preferred_workers",
            "Workers whom the client likes, each with a level from 0 to 1 if less than 1, "
            "such as: w1; w2:0.5",
            _each("preferred *,regular *,favourite *,favorite *") + ",preferred",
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
            _each("excluded *,banned *,blocked *") + ",excluded,exclude,exclusions,do not send",
            many=True,
        ),
        Column(
            "latest_start",
            "Lets the visit start at any time from 'start' to this one. Empty means a fixed start.",
            "latest start time,start by,latest,window end",
        ),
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
            "The most minutes from the start of the 'after' visit to this one's. "
            "Empty means no limit.",
            "maximum gap",
        ),
        Column(
            "other_worker",
            "Write yes if nobody may make both this visit and the 'after' visit.",
            _each("other *,different *", _WORKER),
        ),
    ),
    signs=(("start",), ("duration", "end"), ("client", "duration", "workers_needed")),
)

WORKERS = Layout(
    (*(name.replace(" ", "") for name in _WORKERS), *_WORKER[:2], "team"),
    (
        Column(
            "id",
            "Required. The worker's name or number, used once.",
            _each("* id", _WORKER)
            + ","
            + _each("*,* name", _WORKER)
            + ",name,full name,staff member,"
            + _each("* no,* number,* ref", _WORKER)
            + ",ref",
        ),
        Column(
            "home",
            "A name for where the day starts, such as an office that several share. May be empty.",
            "home location,start location,start place,base,depot,location",
        ),
        Column(
            "latitude",
            "Of where the day starts. With no place at all, the first and last trips are free.",
            "lat,home latitude,home lat,start latitude,start lat",
        ),
        Column(
            "longitude",
            "Of where the day starts; west is negative.",
            "lon,lng,long," + _each("* longitude,* lon,* lng,* long", ("home", "start")),
        ),
        Column("coordinates", synonyms=f"{_COORDINATES},home coordinates"),
        Column("skills", "The worker's skills, such as: medication; hoist", _SKILLS, many=True),
        Column(
            "hourly_cost",
            "What an hour of visits costs. Empty means nothing.",
            "hourly rate,cost per hour,rate per hour,hourly pay,hourly wage,pay per hour,"
            "pay rate,rate,wage,pay,cost",
        ),
        Column(
            "available",
            "When they work, such as: 07:00-14:00; 16:30-22:00. A night is 22:00-06:00. "
            "Empty means at any time.",
            "availability,shift,shifts,working hours,available hours,hours available,"
            "available times,shift times",
            many=True,
        ),
        Column("shift_start", synonyms="available from,start time,start,from,starts"),
        Column(
            "shift_end",
            synonyms="available to,available until,end time,finish time,finish,to,until,ends",
        ),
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
        Column(
            "min_hours",
            "Hours of visits that are due to them today, such as 2 or 2:30.",
            "min minutes,minimum hours,minimum minutes,min hrs,guaranteed hours",
        ),
        Column(
            "max_hours",
            "The most hours of visits that they may make today. Empty means no limit.",
            "max minutes,maximum hours,maximum minutes,max hrs,hours max,max hours per day,"
            "max daily hours",
        ),
        Column(
            "earliest_departure",
            "The earliest time at which they can leave home.",
            "departure,leaves home,earliest leave",
        ),
        Column("end"),
        Column(
            "end_location",
            "A name for where the day ends, if that is not where it starts.",
            "end place,finish location,destination",
        ),
        Column("end_latitude", "Of where the day ends.", "end lat"),
        Column("end_longitude", "Of where the day ends.", "end lon,end lng,end long"),
    ),
    signs=(("id",), ("available", "shift_start", "hourly_cost", "max_hours", "home", "skills")),
)

SETTINGS = Layout(
    ("settings",),
    (
        Column("setting", "What is set. A row that is left out keeps its default.", "name,key"),
        Column("value", "The day's name; a speed and detour for travel; or a group's weight."),
    ),
)

TRAVEL = Layout(
    ("travel", "traveltimes", "traveltime", "travelminutes", "travelmatrix", "matrix", "minutes"),
    (
        Column("from", synonyms=_each("*,* id,* location", ("from", "origin", "source", "start"))),
        Column("to", synonyms=_each("*,* id,* location", ("to", "destination", "target", "end"))),
        Column(
            "minutes",
            synonyms="travel minutes,mins,min,travel time,duration,drive time,driving time,time,"
            "total time,travel,seconds,hours",
        ),
        Column("distance", synonyms="km,kilometres,kilometers,metres,meters,miles,dist,length"),
    ),
)

DISTANCE = Layout(("distance", "distances"))

ROTA = Layout(
    ("rota", "roster", "plan", "schedule"),
    (
        Column("worker", synonyms=_each("* id,*,* name", _WORKER)),
        Column("visit", synonyms="visit id,call,call id,job,job id,id"),
        Column("start", synonyms="start time,starts,time"),
    ),
    signs=(("worker",), ("visit",)),
)
