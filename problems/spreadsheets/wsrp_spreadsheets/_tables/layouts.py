"""The sheets beside those of visits, clients and workers, and their columns."""

from wsrp_spreadsheets._tables.columns import Column, Layout, each

WORKER_WORDS = ("worker", "carer", "caregiver", "staff", "employee", "care worker", "nurse")
WORKER_PLURALS = ("workers", "carers", "caregivers", "staff", "employees", "care workers", "nurses")


SETTINGS = Layout(
    ("settings",),
    (
        Column("setting", "What is set. A row that is left out keeps its default.", "name,key"),
        Column(
            "value", "Its value. The manual lists the settings: rules, travel, weights and more."
        ),
    ),
)

GLOSSARY = Layout(
    ("headings", "glossary"),
    (
        Column("heading", synonyms="word,column,our heading"),
        Column("means", synonyms="meaning,field,wsrp"),
    ),
)

TRAVEL = Layout(
    ("travel", "traveltimes", "traveltime", "travelminutes", "travelmatrix", "matrix", "minutes"),
    (
        Column("from", synonyms=each("*,* id,* location", ("from", "origin", "source", "start"))),
        Column("to", synonyms=each("*,* id,* location", ("to", "destination", "target", "end"))),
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
        Column("worker", synonyms=each("* id,*,* name", WORKER_WORDS)),
        Column("visit", synonyms="visit id,call,call id,job,job id,id"),
        Column("start", synonyms="start time,starts,time"),
    ),
    signs=(("worker",), ("visit",)),
)
