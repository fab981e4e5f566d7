"""The names of the settings, which are matched as headings are."""

from wsrp_spreadsheets._layouts.shared import RULES
from wsrp_spreadsheets._tables.columns import Column, Layout, each


def _speed(name: str, modes: tuple[str, ...]) -> Column:
    speeds = each("* speed,speed *", modes).split(",")
    return Column(name, synonyms=each("*,* kmh,* mph", speeds))


SETTING_NAMES = Layout(
    ("settings",),
    (
        Column("name"),
        Column("rules", synonyms="preset,working rules"),
        Column("date", synonyms="dates"),
        Column("week_start", synonyms="week starting,week commencing,week beginning,first date"),
        Column("date_order", synonyms="date format"),
        _speed("speed_kmh", ("", "car", "driving")),
        _speed("bicycle_speed_kmh", ("bicycle", "bike", "cycling")),
        _speed("foot_speed_kmh", ("foot", "on foot", "walking")),
        Column("detour"),
        Column("driving_factor"),
        Column("parking_minutes", synonyms="parking,parking time"),
        Column("map"),
        Column("postcodes"),
        *RULES,
    ),
)
