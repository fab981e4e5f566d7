"""The columns and synonyms that several sheets have. The notes are those of the template."""

from wsrp_spreadsheets._cells.days import day_heading
from wsrp_spreadsheets._tables.columns import Column, each
from wsrp_spreadsheets._tables.layouts import WORKER_PLURALS, WORKER_WORDS

STAFF = WORKER_WORDS + WORKER_PLURALS
COORDINATES = "coordinates,coords,gps,lat lon,lat lng,lat long,latitude longitude"
SKILLS = "skill,qualifications,qualification,competencies,training"


def name_parts(people: tuple[str, ...]) -> tuple[Column, ...]:
    return (
        Column("first_name", synonyms="forename,given name," + each("* first name", people)),
        Column(
            "surname", synonyms="last name,family name," + each("* surname,* last name", people)
        ),
    )


def address_parts(owner: str) -> tuple[Column, ...]:
    """`owner` may stand before a heading, as in `Home address`."""
    either = ("", owner)
    return (
        Column(
            "address",
            "Shown on the rota. With --map, it serves in place of the coordinates.",
            each("* address,* address line,* full address,* street address", either),
            every=True,
        ),
        Column("house_number", synonyms="house no,building number,street number"),
        Column("street", synonyms="street name,road"),
        Column("postcode", synonyms=each("* postcode,* postal code,* zip,* zip code", either)),
        Column("town", synonyms=each("* town,* city,* village,* town city", either)),
    )


WEEKDAY = Column("weekday", many=True, matches=day_heading)

RULES = (
    Column(
        "long_gap",
        "A gap between visits of more minutes than this is their own time, and is not work.",
        "long gap minutes,unpaid gap",
    ),
    Column(
        "max_stretch",
        "The most minutes that they may work without a break.",
        "maximum stretch,break after",
    ),
    Column("min_break", "The least minutes that count as a break.", "minimum break"),
    Column(
        "max_work_minutes",
        "The most minutes of visits, travel and short gaps in a day.",
        "max work,maximum work,max work time,max working time,max working hours",
    ),
    Column(
        "max_duty_minutes",
        "The most minutes from a day's first start to its last end.",
        "max duty,maximum duty,max duty time,max spread",
    ),
    Column(
        "min_rest_minutes",
        "The least minutes from one day's last end to the next day's first start.",
        "min rest,minimum rest,daily rest",
    ),
    Column(
        "max_days",
        "The most days that they may work in a week.",
        each("* days,* days per week,* days a week,* working days", ("max", "maximum")),
    ),
    Column(
        "max_week_minutes",
        "The most minutes of work in a week; or write the hours, as in 40 h.",
        each(
            "* week,* weekly,* weekly hours,* hours per week,* hours a week,* hours week,"
            "* hours weekly,weekly * hours,weekly *,* hrs per week,* weekly hrs,per week * hours",
            ("max", "maximum"),
        ),
    ),
    Column(
        "contract_minutes",
        "The minutes of work that are due to them in a week; or write the hours, as in 16 h.",
        each("* hours,* hrs,* minutes,* hours per week,* weekly hours", ("contract", "contracted"))
        + ",contracted,weekly hours,hours per week,hours a week,hours week,weekly contract,"
        "guaranteed hours per week,weekly guaranteed hours,min hours per week,weekly min hours,"
        "min weekly hours",
    ),
    Column("max_overtime", synonyms="maximum overtime,overtime limit"),
    Column(
        "lunch_minutes",
        "How long a lunch they must get. wsrp finds a time for it.",
        "lunch length,lunch duration",
    ),
    Column("lunch_from", "The earliest time at which that lunch may start.", "earliest lunch"),
    Column("lunch_until", "The time by which that lunch must be over.", "lunch to,lunch by"),
    Column("lunch_on_route"),
    Column("leaves_at_once"),
    Column("lunch_before_visit"),
)
"""One for each field of `wsrp.Rules`, by that field's name."""
