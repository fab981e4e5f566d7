"""Starting, following and ending searches."""

from typing import Annotated

import attrs
from fastapi import APIRouter, Depends
from pydantic import Field

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve._draft import Draft
from wsrp_serve._edits import Asked, Minute
from wsrp_serve._job import Job
from wsrp_serve._limits import MOST_SEARCH_SECONDS
from wsrp_serve._routes.rotas import VERSION, Current
from wsrp_serve._routes.shared import LARGEST_NUMBER, Number, TheDesk
from wsrp_serve._searches import Search

router = APIRouter(tags=["searches"])


class Wishes(Asked):
    """Each is as the option of `wsrp solve` that has its name."""

    rules: str | None = Field(None, description="Default: those of the rota so far.")
    now: Minute | None = None
    change_cost: float | None = Field(None, ge=0, le=1e6)
    time_limit: float | None = Field(None, gt=0, le=MOST_SEARCH_SECONDS)
    max_evaluations: int | None = Field(None, ge=1, le=10**12)
    seed: int | None = Field(None, ge=0, le=LARGEST_NUMBER)
    engine: str | None = None


def _job(draft: Draft, wishes: Wishes) -> Job:
    """What can be refused at once is refused here, rather than by a search that fails."""
    if wishes.engine is not None:
        wsrp.registry().get(wsrp.Engine, wishes.engine)
    if wishes.rules is not None:
        draft.instance.with_rules(wishes.rules)
        if draft.instance.preset not in (None, wishes.rules):
            message = f"The files name the rules {draft.instance.preset}. Change them there."
            raise wsrp.InputError(message)
    replan = draft.told(wsrp.Replan(now=wishes.now))
    if not draft.plan.routes and replan.now is None:
        replan = attrs.evolve(replan, previous=None)
    return Job(
        instance=draft.instance,
        rules=wishes.rules or draft.rules,
        replan=None if replan == wsrp.Replan() else replan,
        **wishes.model_dump(exclude={"rules", "now"}),
    )


async def _search(desk: TheDesk, search: Number) -> Search:
    return desk.searches.get(search)


TheSearch = Annotated[Search, Depends(_search)]


@router.post(f"{VERSION}/search", status_code=202)
def start(desk: TheDesk, base: Current, wishes: Wishes) -> answers.SearchState:
    """Plan the rota, or plan it again. Nothing is saved until the result is accepted."""
    draft = desk.draft(base)
    return desk.searches.start(base, draft, _job(draft, wishes)).state


@router.get("/searches/{search}")
async def follow(found: TheSearch) -> answers.SearchState:
    """How far a search has come."""
    return found.state


@router.post("/searches/{search}/stop")
def stop(found: TheSearch) -> answers.SearchState:
    """End a search, and keep its best plan to be accepted or discarded."""
    found.stop()
    return found.state


@router.post("/searches/{search}/accept")
def accept(desk: TheDesk, found: TheSearch) -> answers.Version:
    """Save the plan of a search that has ended, unless the rota has changed since it began."""
    return answers.Version.model_validate(desk.accept(found))


@router.delete("/searches/{search}", status_code=204)
def discard(desk: TheDesk, found: TheSearch) -> None:
    """Cancel a search, and drop its plan."""
    desk.searches.discard(found)
