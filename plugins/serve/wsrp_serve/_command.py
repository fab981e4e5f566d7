"""`wsrp serve`."""

import importlib.util
import os
import re
import secrets
import socket
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import platformdirs
import typer

import wsrp
from wsrp import cli

HOST = "127.0.0.1"
LIBRARIES = "fastapi", "pydantic", "python_multipart", "uvicorn"


def serve(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A day or a week to open.")
    ] = None,
    port: Annotated[
        int, typer.Option("--port", metavar="N", min=0, max=65535, help="Default: any free one.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    store: Annotated[
        Path | None,
        typer.Option(
            "--store", metavar="FILE", help="Where rotas are kept. Default: your data folder."
        ),
    ] = None,
    workers: cli.WorkersPath = None,
    travel: cli.TravelPath = None,
    *,
    reading: cli.Reading,
) -> None:
    """Plan in the browser, or through a JSON API.

    Only this machine can reach it, and only with the token in the address that is printed. The
    options for reading, such as --map, also hold for every upload.
    """
    _check_installed()
    from wsrp_serve._app import make_app, run_app
    from wsrp_serve._desk import Desk
    from wsrp_serve._store import Store

    if not file and (workers or travel):
        raise wsrp.InputError("--workers and --travel need a FILE of visits. Name one.")
    token = _token()
    instance = cli.load_instance(file, workers, travel, reading) if file else None
    store = store or platformdirs.user_data_path("wsrp") / "rotas.sqlite"
    with _listen(port) as listener:
        desk = Desk(Store(store), reading)
        port = listener.getsockname()[1]
        address = f"http://{HOST}:{port}/?token={token}"
        if instance:
            address += f"&rota={desk.resume(instance)}"
        app = make_app(desk, token, port)
        cli.console().print(f"Rotas are kept in {store}. Stop with Ctrl-C.", soft_wrap=True)
        print(f"Open {address}", flush=True)
        if not no_browser:
            # A browser that runs in the terminal would not return.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        run_app(app, listener)


def _check_installed() -> None:
    if not all(map(importlib.util.find_spec, LIBRARIES)):
        raise wsrp.InputError(
            "wsrp serve needs the extra `serve`. In wsrp's folder, run: pip install '.[serve]'. "
            "If you installed it piece by piece: pip install './plugins/serve[serve]'."
        )
    if not wsrp.registry().all(wsrp.View):
        raise wsrp.InputError(
            "wsrp serve needs a plugin that draws plans. Run: pip install ./plugins/report."
        )


def _token() -> str:
    token = os.environ.get("WSRP_TOKEN") or secrets.token_urlsafe(24)
    if not re.fullmatch(r"[A-Za-z0-9_-]{20,}", token):
        raise wsrp.InputError("WSRP_TOKEN must be at least 20 letters, digits, - or _.")
    return token


def _listen(port: int) -> socket.socket:
    # With the protocol named, asyncio turns off the delay that costs each answer 40 ms.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":  # so that a restart can take the same port at once
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((HOST, port))
        listener.listen()
    except OSError as error:
        listener.close()
        message = f"Port {port} cannot be used: {error.strerror}."
        raise wsrp.InputError(f"{message} Name another, or leave out --port.") from None
    return listener
