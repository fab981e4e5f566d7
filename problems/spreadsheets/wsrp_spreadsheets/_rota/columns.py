"""The columns of a rota that are read back. The first three are the plan."""

import attrs

from wsrp_spreadsheets._tables import layouts
from wsrp_spreadsheets._tables.columns import Column

ROTA = attrs.evolve(
    layouts.ROTA,
    columns=(
        *layouts.ROTA.columns,
        Column("end", synonyms="end time,ends,finish"),
        Column("note", synonyms="notes,comment,comments,remark,remarks", many=True),
        # The rest have these very headings, as only wsrp writes them.
        Column("day"),
        Column("name"),
        Column("visit notes"),
        Column("wait minutes"),
        Column("attention"),
        Column("wsrp record"),
    ),
)
