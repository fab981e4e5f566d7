"""A part of a search's budget."""

from collections.abc import Callable

import wsrp
from wsrp_lns._walk import Draft


class Stage:
    """Lasts from now until the search is `until` done. Its plans are offered as `mend` has them."""

    def __init__(
        self, search: wsrp.Search, until: float = 1.0, mend: Callable[[Draft], Draft] | None = None
    ) -> None:
        self.search, self._mend = search, mend
        self._began, self._until = search.fraction_done, until

    @property
    def fraction_done(self) -> float:
        return (self.search.fraction_done - self._began) / max(1e-9, self._until - self._began)

    def running(self) -> bool:
        return self.search.running() and self.search.fraction_done < self._until

    def offer(self, draft: Draft) -> None:
        self.search.offer(*(self._mend(draft) if self._mend else draft))
