"""The hook specifications. Hooks only register; none is called during a search."""

# mypy: disable-error-code="empty-body"

from collections.abc import Iterable

import pluggy

from wsrp._plugins import descriptions as offers
from wsrp._plugins import extensions

API_VERSION = 1
"""A plugin may set `WSRP_API` to the version that it needs."""

hookimpl = pluggy.HookimplMarker("wsrp")
_hookspec = pluggy.HookspecMarker("wsrp")


@_hookspec
def wsrp_crossovers() -> Iterable[offers.Crossover]:
    """Offer ways to turn two parents into two children."""


@_hookspec
def wsrp_mutations() -> Iterable[offers.Mutation]:
    """Offer ways to change an individual at random."""


@_hookspec
def wsrp_repairs() -> Iterable[offers.Repair]:
    """Offer ways to mend or improve an individual."""


@_hookspec
def wsrp_selections() -> Iterable[offers.Selection]:
    """Offer rules for sharing the work among several operators."""


@_hookspec
def wsrp_parents() -> Iterable[offers.Parents]:
    """Offer ways to choose which individuals of a GA breed."""


@_hookspec
def wsrp_ruins() -> Iterable[offers.Ruin]:
    """Offer ways to choose the slots that a step of ruin and recreate takes out."""


@_hookspec
def wsrp_acceptances() -> Iterable[offers.Acceptance]:
    """Offer rules for whether the outcome of such a step is kept."""


@_hookspec
def wsrp_insertions() -> Iterable[offers.Insertion]:
    """Offer rules for putting back the slots that such a step has taken out."""


@_hookspec
def wsrp_improvers() -> Iterable[offers.Improver]:
    """Offer local searches, with which other engines improve their plans."""


@_hookspec
def wsrp_terms() -> Iterable[offers.Term]:
    """Offer parts of a plan's cost."""


@_hookspec
def wsrp_engines() -> Iterable[offers.Engine]:
    """Offer search algorithms."""


@_hookspec
def wsrp_readers() -> Iterable[extensions.Reader]:
    """Offer formats from which instances are read."""


@_hookspec
def wsrp_completions() -> Iterable[extensions.Completion]:
    """Offer ways to add to a day as it is read, whatever its format."""


@_hookspec
def wsrp_plan_readers() -> Iterable[extensions.PlanReader]:
    """Offer formats from which plans are read."""


@_hookspec
def wsrp_writers() -> Iterable[extensions.Writer]:
    """Offer formats in which plans are written."""


@_hookspec
def wsrp_views() -> Iterable[extensions.View]:
    """Offer drawings of a plan for a live page."""


@_hookspec
def wsrp_road_sources() -> Iterable[extensions.RoadSource]:
    """Offer the streets, and the routes along them, that maps show."""


@_hookspec
def wsrp_observers() -> Iterable[extensions.Observer]:
    """Offer displays of a run's progress."""


@_hookspec
def wsrp_commands() -> Iterable[extensions.Command]:
    """Offer subcommands of `wsrp`."""


OFFERED_BY: dict[str, type[offers.Description]] = {
    "wsrp_crossovers": offers.Crossover,
    "wsrp_mutations": offers.Mutation,
    "wsrp_repairs": offers.Repair,
    "wsrp_selections": offers.Selection,
    "wsrp_parents": offers.Parents,
    "wsrp_ruins": offers.Ruin,
    "wsrp_acceptances": offers.Acceptance,
    "wsrp_insertions": offers.Insertion,
    "wsrp_improvers": offers.Improver,
    "wsrp_terms": offers.Term,
    "wsrp_engines": offers.Engine,
    "wsrp_readers": extensions.Reader,
    "wsrp_completions": extensions.Completion,
    "wsrp_plan_readers": extensions.PlanReader,
    "wsrp_writers": extensions.Writer,
    "wsrp_views": extensions.View,
    "wsrp_road_sources": extensions.RoadSource,
    "wsrp_observers": extensions.Observer,
    "wsrp_commands": extensions.Command,
}
