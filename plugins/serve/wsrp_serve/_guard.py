"""Decides from its headers alone whether a request gets in, before any of its body is read."""

import secrets

from fastapi import Request
from fastapi.responses import JSONResponse
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wsrp_serve._answers import Failure
from wsrp_serve._limits import MOST_JSON_BYTES, MOST_UPLOAD_BYTES, Refusal

POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "style-src-attr 'unsafe-inline'",  # a timeline's bars are placed by their attributes
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
HEADERS = {
    "Content-Security-Policy": "; ".join(POLICY),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """There is no cookie, since a browser would send it to every port of this machine."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app = app
        self._token = token.encode()
        suffix = "" if port == 80 else f":{port}"
        self._hosts = [f"127.0.0.1{suffix}", f"localhost{suffix}"]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        answer = self._app
        if scope["type"] == "http":
            request = Request(scope)
            try:
                self._check_sender(request)
                self._check_token(request)
                _check_size(request)
            except Refusal as refusal:
                challenge = {"WWW-Authenticate": "Bearer"} if refusal.status == 401 else None
                failure = Failure(message=str(refusal)).model_dump()
                answer = JSONResponse(failure, refusal.status, challenge)
        await answer(scope, receive, send_with_headers)

    def _check_sender(self, request: Request) -> None:
        """Another site can point its own name at this machine, or have a browser post here."""
        host = request.headers.get("host")
        if host not in self._hosts:
            raise Refusal(403, f"This server answers only as {self._hosts[0]}.")
        if request.headers.get("origin") not in (None, f"http://{host}"):
            raise Refusal(403, "Pages from another origin may not use this server.")

    def _check_token(self, request: Request) -> None:
        path = request.scope["path"]
        if path.startswith("/static/"):
            return  # the same scripts and styles as in every copy of wsrp
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            token = request.query_params.get("token", "") if path == "/" else ""
        if not secrets.compare_digest(token.encode(), self._token):
            raise Refusal(
                401,
                "The token is missing or out of date. Open the address that `wsrp serve` printed; "
                "or, from a program, send the header `Authorization: Bearer TOKEN`.",
            )


def _check_size(request: Request) -> None:
    """The server reads no more than the stated length, so that is the true one."""
    if "transfer-encoding" in request.headers:
        raise Refusal(411, "State the request's size in the header Content-Length.")
    size = int(request.headers.get("content-length", 0))
    if request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        if size > MOST_UPLOAD_BYTES:
            raise Refusal(
                413,
                f"The files are over the limit of {MOST_UPLOAD_BYTES // 10**6} MB. "
                "Split them by region, or open them with `wsrp serve FILE`.",
            )
    elif size > MOST_JSON_BYTES:
        limit = f"{MOST_JSON_BYTES // 1000} kB"
        raise Refusal(413, f"The request is over the limit of {limit}. Send files as a form.")
