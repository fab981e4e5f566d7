"""Optimal plans for fixed-time days, with a proof or a lower bound."""

from __future__ import annotations

import wsrp


def _exact(search: wsrp.Search) -> None:
    """The optimal plan with its proof, or the best plan and a lower bound; fixed times only"""
    from wsrp_exact._engine import prove_optimal

    prove_optimal(search)


@wsrp.hookimpl
def wsrp_engines() -> list[wsrp.Engine]:
    return [
        wsrp.Engine(
            "exact",
            _exact,
            improver=("lns",),
            time_limit=60,
            general_terms=False,
            slot_tallies=True,
            time_windows=False,
            counts_evaluations=False,
        )
    ]
