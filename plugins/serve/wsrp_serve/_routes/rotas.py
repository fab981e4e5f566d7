"""Opening rotas, and changing them."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Form, Request, UploadFile

import wsrp
from wsrp_serve import _answers as answers
from wsrp_serve import _telling as telling
from wsrp_serve._edits import Asked, Edit
from wsrp_serve._routes.shared import Number, TheDesk
from wsrp_serve._store import Version
from wsrp_serve._uploads import File, Upload

router = APIRouter(tags=["rotas"])

VERSION = "/rotas/{rota}/versions/{version}"


def _upload(
    request: Request,
    files: list[UploadFile],
    headings: Annotated[str, Form(description="Lines such as `Beginn,start`.")] = "",
    date: Annotated[str, Form(description="The days to plan, as for `--date`.")] = "",
) -> Upload:
    upload = Upload([_file(file) for file in files], headings, date)
    request.state.unknown_headings = upload.unknown  # a failure lists them too
    return upload


def _file(file: UploadFile) -> File:
    return File(file.filename or "", file.file.read())


def _current(desk: TheDesk, rota: Number, version: Number) -> Version:
    return desk.current(rota, version)


def _opened(
    version: Version, report: wsrp.Update, unknown: list[wsrp.UnknownHeading]
) -> answers.Opened:
    return answers.Opened(
        version=answers.Version.model_validate(version),
        unknown_headings=[answers.UnknownHeading.model_validate(heading) for heading in unknown],
        report=list(report.sentences),
    )


Uploaded = Annotated[Upload, Depends(_upload)]
Current = Annotated[Version, Depends(_current)]


class Restore(Asked):
    number: int


@router.get("/rotas")
def list_rotas(desk: TheDesk) -> list[answers.Version]:
    """The latest version of each rota."""
    return [answers.Version.model_validate(version) for version in desk.store.latest_of_each()]


@router.post("/rotas", status_code=201)
def submit(desk: TheDesk, upload: Uploaded, plan: UploadFile | None = None) -> answers.Opened:
    """Open a day or a week from `files` in any installed format, perhaps with a `plan` for it."""
    upload.plan = _file(plan) if plan else None
    rota = desk.read(upload)
    return _opened(desk.create(rota), rota.report, upload.unknown)


@router.post("/samples/{sample}", status_code=201)
def open_sample(desk: TheDesk, sample: Literal["day", "week"]) -> answers.Opened:
    """Open the built-in day or week as a new rota."""
    rota = wsrp.Rota(wsrp.sample_instance(week=sample == "week"))
    return _opened(desk.create(rota), rota.report, [])


@router.get("/rotas/{rota}")
def status(desk: TheDesk, rota: Number) -> answers.Status:
    """A rota's versions and searches."""
    return answers.Status(
        versions=[answers.Version.model_validate(version) for version in desk.store.history(rota)],
        searches=[search.state for search in desk.searches.of(rota)],
    )


@router.post(f"{VERSION}/files")
def update(desk: TheDesk, base: Current, upload: Uploaded) -> answers.Opened:
    """Read newer files, and keep as much of the plan as still fits them."""
    return _opened(*desk.update(base, desk.read(upload)), upload.unknown)


@router.post(f"{VERSION}/follow", status_code=201)
def follow_rota(desk: TheDesk, base: Current, upload: Uploaded) -> answers.Opened:
    """Open files for later days as a new rota, which starts from this one's regular plan."""
    rota = desk.rota(base).follow(desk.read(upload).instance)
    return _opened(desk.create(rota), rota.report, upload.unknown)


@router.post(f"{VERSION}/price")
def price(desk: TheDesk, base: Current, edit: Edit) -> answers.Price:
    """What an edit would cost, and which rules it would break or mend. Nothing is saved."""
    return telling.price(desk.rota(base), desk.outcome(base, edit))


@router.post(f"{VERSION}/edit")
def make_edit(desk: TheDesk, base: Current, edit: Edit) -> answers.Version:
    """Save an edit as the next version."""
    return answers.Version.model_validate(desk.edit(base, edit))


@router.post(f"{VERSION}/undo")
def undo(desk: TheDesk, base: Current) -> answers.Version:
    """Take back the last change that still stands. That, too, adds a version."""
    return answers.Version.model_validate(desk.undo(base))


@router.post(f"{VERSION}/restore")
def restore(desk: TheDesk, base: Current, earlier: Restore) -> answers.Version:
    """Save a copy of an earlier version as the next one."""
    return answers.Version.model_validate(desk.restore(base, earlier.number))


@router.post(f"{VERSION}/delete-rota", status_code=204)
def delete_rota(desk: TheDesk, base: Current) -> None:
    """Delete the rota with all its versions, for good."""
    desk.delete(base)
