"""The names that the sheets have in common."""

import attrs

from wsrp_spreadsheets._cells.lists import Vocabulary, plain_items
from wsrp_spreadsheets._cells.text import Names, means_nothing, text_of
from wsrp_spreadsheets._day.extra import Extra
from wsrp_spreadsheets._day.opening import Tables
from wsrp_spreadsheets._day.places import Places
from wsrp_spreadsheets._day.records import names
from wsrp_spreadsheets._day.staff import Staff
from wsrp_spreadsheets._day.ticks import Ticks
from wsrp_spreadsheets._tables.table import Row, Table


@attrs.frozen
class Context:
    places: Places
    skills: Vocabulary
    areas: Vocabulary
    staff: Staff
    ticks: Ticks
    extra: dict[Table, Extra]

    def skills_of(self, row: Row) -> list[str]:
        """Those that the row lists, and those that it ticks."""
        ticked = map(self.skills.spell, self.ticks.skills(row))
        return list(dict.fromkeys([*names(row, "skills", self.skills), *ticked]))


def shared_context(tables: Tables, places: Places) -> Context:
    """If a sheet could not be read, the others are still checked as far as they can be."""
    people = tables.of_people
    lists = [cell for table in people for cell in table.cells("skills", "preferred_skills")]
    named_areas = (text_of(cell) for table in people for cell in table.cells("area"))
    areas = Names(area for area in named_areas if area and not means_nothing(area))
    ticks = Ticks(tables)  # it takes its columns before the rest become extra
    return Context(
        places,
        skills=Vocabulary(plain_items(lists), Names().adopt),
        areas=Vocabulary(areas, Names().adopt),
        staff=Staff(tables.of_workers),
        ticks=ticks,
        extra={table: Extra(table) for table in people},
    )
