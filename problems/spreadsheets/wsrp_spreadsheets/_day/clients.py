"""Reads the clients sheet, whose facts hold for all of a client's visits."""

from wsrp_spreadsheets._cells.text import Names, key, quoted
from wsrp_spreadsheets._day.context import Context
from wsrp_spreadsheets._day.needs import Needs, read_needs
from wsrp_spreadsheets._day.records import full_name
from wsrp_spreadsheets._tables.table import Row, Table


def client_of(row: Row) -> str | None:
    """What a row calls its client. Someone may well be called Nan, but not `-`."""
    name = row.name("client") if "client" in row.table else full_name(row, "client_name")
    return name if name and (row.has("client") or (name[0].isalpha() and "/" not in name)) else None


def _ids_in(row: Row) -> list[str]:
    """What a client's own row calls them, the surest first."""
    return [label for label in (row.name("id"), row.text("number"), client_of(row)) if label]


class Clients:
    """A visit may give a client's id or name. Only the rows of those who have visits are read."""

    def __init__(self, table: Table | None, context: Context) -> None:
        self._table, self._context = table, context
        self._rows: dict[str, dict[Row, None]] = {}
        self._needs: dict[Row, Needs] = {}
        self._labels: dict[Row, str | None] = {}
        self._spellings = Names()
        for row in table.rows if table else ():
            labels = [*_ids_in(row), full_name(row, "client_name")]
            for label in filter(None, labels if any(labels) else [row.name("location")]):
                self._rows.setdefault(key(label), {})[row] = None

    def row_for(self, visit: Row) -> Row | None:
        if not self._table:
            return None
        ids = [label for label in (visit.text("number"), client_of(visit)) if label]
        others = [label for label in (visit.text("client_name"), visit.name("location")) if label]
        # Where both sheets have ids, a new client must not pass for an old one of the same name.
        has_ids = any(column in self._table for column in ("id", "number", "client_name"))
        labels = ids if ids and has_ids else ids + others
        if not labels:
            return None
        name = labels[0]
        rows = next((list(self._rows[k]) for k in map(key, labels) if k in self._rows), [])
        if len(rows) > 1:
            numbers = " and ".join(str(row.line.number) for row in rows[:2])
            message = f"{quoted(name)} is in rows {numbers} of the clients. Give each its own id."
            visit.fault("client", message)
        elif not rows:
            message = (
                f"{quoted(name)} is not among the clients, so only this row's facts were used."
            )
            visit.warn("client", message, "visits of unknown clients")
        return rows[0] if rows else None

    def id_of(self, visit: Row, row: Row | None) -> str | None:
        """The client of a visit, for whom `row` is the client's own, if there is one."""
        name = next(iter(_ids_in(row)), None) if row else None
        name = name or visit.text("number") or client_of(visit)
        return name and self._spellings.adopt(name)

    def first_label(self, row: Row | None, label: str | None) -> str | None:
        """What the first of a client's visits calls them."""
        return self._labels.setdefault(row, label) if row else label

    def needs(self, row: Row) -> Needs:
        if row not in self._needs:
            needs = read_needs(row, self._context)
            if (
                "id" in row.table or "number" in row.table
            ):  # then a column such as "Name" holds no id
                needs["client_name"] = needs["client_name"] or row.text("client")
            self._needs[row] = needs
        return self._needs[row]
