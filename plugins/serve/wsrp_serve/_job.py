"""All that a search process is told."""

from collections.abc import Callable

import attrs

import wsrp


@attrs.frozen(kw_only=True)
class Job:
    rota: wsrp.Rota
    change_cost: float | None
    engine: str | None
    time_limit: float | None
    max_evaluations: int | None
    seed: int | None

    def solve(self, listener: Callable[[wsrp.Event], None]) -> wsrp.Result:
        weights = {}
        if self.change_cost is not None and self.rota.plan.routes:
            weights["change"] = self.change_cost
        return wsrp.solve(
            self.rota.problem(weights=weights),
            engine=self.engine,
            time_limit=self.time_limit,
            max_evaluations=self.max_evaluations,
            seed=self.seed,
            listeners=[listener],
        )
