"""What a map needs in order to show routes along the roads."""

from collections.abc import Sequence

import attrs

from wsrp._arrays import Floats


@attrs.frozen(kw_only=True, eq=False)
class Roads:
    """Lines to draw, each an array with a row of latitude and longitude for each point.

    `routes` has a line for each route that was asked for, or None where none is known. `credit`
    must be shown beside the map.
    """

    routes: Sequence[Floats | None]
    main_streets: Sequence[Floats] = ()
    side_streets: Sequence[Floats] = ()
    credit: str = ""
