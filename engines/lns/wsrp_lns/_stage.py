"""A part of a search's budget."""

from collections.abc import Callable

import wsrp
from wsrp_lns._walk import Draft


class Stage:
    """Lasts from now until the fraction `until` of the whole budget is spent.

    A stage that searches a simplified day has `complete`, which makes its plans fit the real one.
    """

    def __init__(
        self,
        search: wsrp.Search,
        until: float = 1.0,
        complete: Callable[[Draft], Draft] | None = None,
    ) -> None:
        self.search = search
        self._began = search.fraction_done
        self._until = until
        self._complete = complete

    @property
    def fraction_done(self) -> float:
        """From 0 to 1 over this stage."""
        return (self.search.fraction_done - self._began) / max(1e-9, self._until - self._began)

    def running(self) -> bool:
        return self.search.running() and self.search.fraction_done < self._until

    def offer(self, draft: Draft) -> None:
        if self._complete:
            draft = self._complete(draft)
        self.search.offer(draft.workers, draft.starts)
