"""Puts the guard, the API and the page together, and turns every error into one form of JSON."""

import contextlib
import socket
import sqlite3
from collections.abc import AsyncIterator
from importlib import metadata
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import APIRouter, Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.security import HTTPBearer
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

import wsrp
from wsrp_serve._answers import Failure, Fault
from wsrp_serve._desk import Desk
from wsrp_serve._guard import Guard
from wsrp_serve._limits import Refusal
from wsrp_serve._routes import plans, rotas, searches

STATIC = Path(__file__).with_name("_static")
MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

FAILURES: dict[int | str, dict[str, Any]] = {
    status: {"model": Failure, "description": description}
    for status, description in {
        400: "The body cannot be read.",
        401: "The token is missing or wrong.",
        403: "The host or origin is not this server's.",
        404: "There is no such rota, version or search.",
        409: "The version is no longer the latest, or the search is not ready.",
        411: "The request does not state its size.",
        413: "The request is too large.",
        422: "The files or values cannot be used. `faults` says where and why.",
        429: "Too many searches or uploads are under way.",
        500: "A plugin failed, or the store cannot be written.",
    }.items()
}


def make_app(desk: Desk, token: str, port: int) -> ASGIApp:
    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        desk.searches.close()

    app = FastAPI(
        title="wsrp",
        version=metadata.version("wsrp"),
        description="Times are minutes after the midnight of a visit's day; `now` is from day 0.",
        openapi_url="/api/openapi.json",
        docs_url=None,  # these two pages would fetch scripts from outside
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.desk = desk
    # The guard checks the token. This only puts it in the description.
    described_token = Depends(HTTPBearer(auto_error=False))
    for router in rotas.router, searches.router, *plans.routers:
        app.include_router(
            router, prefix="/api", dependencies=[described_token], responses=FAILURES
        )
    app.include_router(_page_routes(), include_in_schema=False)
    expected = Refusal, HTTPException, RequestValidationError, wsrp.InputError, wsrp.PluginError
    for kind in *expected, sqlite3.Error, Exception:
        app.add_exception_handler(kind, _failure)
    return Guard(app, token, port)


def run_app(app: ASGIApp, listener: socket.socket) -> None:
    # A log of requests would hold the token, and the names of visits.
    config = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=2,
    )
    uvicorn.Server(config).run([listener])


def _page_routes() -> APIRouter:
    """The files are read once, so that no request ever names a path."""
    router, view = APIRouter(), plans.the_view()
    page = (STATIC / "index.html").read_text("utf-8")
    paths = (path for path in STATIC.iterdir() if path.suffix in MEDIA_TYPES)
    files = {path.name: path.read_text("utf-8") for path in paths}
    files |= {"view.css": view.style(), "view.js": view.script()}

    @router.get("/")
    async def index() -> Response:
        return HTMLResponse(page)

    @router.get("/static/{name}")
    async def static(name: str) -> Response:
        if name not in files:
            raise Refusal(404, "There is no such file.")
        return Response(files[name], media_type=MEDIA_TYPES[Path(name).suffix])

    return router


async def _failure(request: Request, error: Exception) -> Response:
    status, headers = 500, None
    message, file = str(error), ""
    faults: list[tuple[str, str]] = []
    match error:
        case Refusal():
            status = error.status
        case HTTPException():
            status, headers, message = error.status_code, error.headers, error.detail
        case RequestValidationError():
            status = 422
            faults = [(".".join(map(str, e["loc"])), e["msg"]) for e in error.errors()]
            message = " ".join(f"{place}: {text}." for place, text in faults)
        case wsrp.InputError():
            status, file = 422, error.file
            faults = [(fault.place, fault.message) for fault in error.faults]
        case sqlite3.Error():
            message = f"The store cannot be used: {error}. Nothing was saved."
        case _ if not isinstance(error, wsrp.PluginError):
            message = f"wsrp or a plugin raised {type(error).__name__}: {error}"
    failure = Failure(
        message=wsrp.printable(message),
        file=wsrp.printable(file),
        faults=[Fault(place=wsrp.printable(p), message=wsrp.printable(m)) for p, m in faults],
        unknown_headings=getattr(request.state, "unknown_headings", []),
    )
    if status == 422 and "Faults-As-Success" in request.headers:
        # A browser logs every 422 as an error, but to the page faulty input is an everyday answer.
        return JSONResponse(failure.model_dump(), 200, {"Real-Status": "422"})
    return JSONResponse(failure.model_dump(), status, headers)
