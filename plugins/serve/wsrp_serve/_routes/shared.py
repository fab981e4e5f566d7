"""The parameters that routes have in common."""

from typing import Annotated

from fastapi import Depends, Path, Request

from wsrp_serve._desk import Desk

LARGEST_NUMBER = 2**31


async def _desk(request: Request) -> Desk:
    return request.app.state.desk


TheDesk = Annotated[Desk, Depends(_desk)]
Number = Annotated[int, Path(ge=1, le=LARGEST_NUMBER)]
