"""Looking at a plan. The same routes serve a stored version, and a search's best so far."""

import tempfile
import urllib.parse
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve import _telling as telling
from wsrp_serve._routes.rotas import VERSION
from wsrp_serve._routes.searches import TheSearch
from wsrp_serve._routes.shared import Number, TheDesk

BYTES = "application/octet-stream"


def the_view() -> wsrp.View:
    return wsrp.registry().all(wsrp.View)[0]


def _stored(desk: TheDesk, rota: Number, version: Number) -> wsrp.Rota:
    return desk.rota(desk.store.version(rota, version))


def _proposed(found: TheSearch) -> wsrp.Rota:
    return found.best()


def _routes_for(find: Callable[..., wsrp.Rota], prefix: str) -> APIRouter:
    router = APIRouter(prefix=prefix, tags=["plans"])

    @router.get("/review")
    def review(shown: Annotated[wsrp.Rota, Depends(find)]) -> answers.Review:
        """The verdict, what needs attention, and what a search has changed."""
        return telling.review(shown)

    @router.get("/events")
    def events(shown: Annotated[wsrp.Rota, Depends(find)]) -> list[answers.Event]:
        """What has happened to the rota, in the order in which it was told."""
        return [answers.Event.model_validate(line) for line in shown.log]

    @router.get("/explain")
    def explain(shown: Annotated[wsrp.Rota, Depends(find)], visit: str) -> answers.Explanation:
        """Why a visit has the workers that it has, and who else could make it."""
        return telling.explanation(shown, visit)

    @router.get("/drawing")
    def drawing(
        shown: Annotated[wsrp.Rota, Depends(find)], day: Annotated[int | None, Query(ge=0)] = None
    ) -> answers.Drawing:
        """One day's timeline and map as HTML; or, without a day, the whole plan at a glance."""
        if day is not None and day >= shown.instance.day_count:
            raise wsrp.InputError(f"The last day is day {shown.instance.day_count - 1}.")
        return answers.Drawing(html=the_view().function(shown.score, day))

    @router.get("/file", response_class=Response, responses={200: {"content": {BYTES: {}}}})
    def fetch(shown: Annotated[wsrp.Rota, Depends(find)], format: str = "json") -> Response:
        """The plan in one of the review's `formats`. `json` is wsrp's own plan file."""
        with tempfile.TemporaryDirectory(prefix="wsrp-") as folder:
            path = Path(folder, "plan")
            wsrp.write_plan(shown.score, path, format=format)
            content = path.read_bytes()
        name = urllib.parse.quote(f"{shown.instance.name}-rota{_extension(format)}", safe="")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
        return Response(content, headers=headers, media_type=BYTES)

    return router


def _extension(format: str) -> str:
    for writer in wsrp.registry().all(wsrp.Writer):
        if writer.name == format:
            return next(iter(writer.extensions), "")
    return ".json"


routers = _routes_for(_stored, VERSION), _routes_for(_proposed, "/searches/{search}")
