"""All that a search process is told."""

from collections.abc import Callable

import attrs

import wsrp


@attrs.frozen(kw_only=True)
class Job:
    instance: wsrp.Instance
    rules: str | None
    replan: wsrp.Replan | None
    change_cost: float | None
    engine: str | None
    time_limit: float | None
    max_evaluations: int | None
    seed: int | None

    def solve(self, listener: Callable[[wsrp.Event], None]) -> wsrp.Result:
        weights = {}
        if self.replan and self.replan.previous and self.change_cost is not None:
            weights["change"] = self.change_cost
        return wsrp.solve(
            wsrp.Problem(self.instance, rules=self.rules, replan=self.replan, weights=weights),
            engine=self.engine,
            time_limit=self.time_limit,
            max_evaluations=self.max_evaluations,
            seed=self.seed,
            listeners=[listener],
        )
