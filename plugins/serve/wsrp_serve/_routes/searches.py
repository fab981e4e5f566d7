"""Starting, following and ending searches."""

from typing import Annotated

from fastapi import APIRouter, Depends
from pydantic import Field

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve._edits import Asked, Minute, at_the_time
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


def _job(rota: wsrp.Rota, wishes: Wishes) -> Job:
    """What can be refused at once is refused here, rather than by a search that fails."""
    if wishes.engine is not None:
        wsrp.registry().get(wsrp.Engine, wishes.engine)
    if wishes.rules is not None:
        rota = rota.with_rules(wishes.rules)
        if rota.rules != wishes.rules:
            raise wsrp.InputError(f"The files name the rules {rota.rules}. Change them there.")
    return Job(rota=at_the_time(rota, wishes.now), **wishes.model_dump(exclude={"rules", "now"}))


async def _search(desk: TheDesk, search: Number) -> Search:
    return desk.searches.get(search)


TheSearch = Annotated[Search, Depends(_search)]


@router.post(f"{VERSION}/search", status_code=202)
def start(desk: TheDesk, base: Current, wishes: Wishes) -> answers.SearchState:
    """Plan the rota, or plan it again. Nothing is saved until the result is accepted."""
    return desk.searches.start(base, _job(desk.rota(base), wishes)).state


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
