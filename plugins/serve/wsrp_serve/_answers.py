"""The JSON that the API answers with."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class Answer(BaseModel):
    """Most of these can be filled from wsrp's own record of the same name."""

    model_config = ConfigDict(from_attributes=True)


class Fault(Answer):
    place: str = Field(description="Such as the sheet, row and column.")
    message: str


class UnknownHeading(Answer):
    place: str
    heading: str
    key: str = Field(description="What to write in `headings`, before one of the `meanings`.")
    meanings: list[str]


class Failure(Answer):
    message: str
    file: str = ""
    faults: list[Fault] = []
    unknown_headings: list[UnknownHeading] = []


class Version(Answer):
    rota: int
    name: str
    number: int
    made: str
    summary: str
    undo_to: int | None


class Opened(Answer):
    version: Version
    unknown_headings: list[UnknownHeading] = []
    report: list[str] = Field(default=[], description="What the files changed in the plan.")


class SearchState(Answer):
    id: int
    rota: int
    version: int = Field(description="The version that it began from.")
    state: Literal[
        "waiting", "starting", "compiling", "searching", "finished", "stopped", "failed"
    ] = "waiting"
    seconds: float = 0
    fraction_done: float = 0
    cost: float | None = Field(
        default=None, description="Of the best plan so far, if there is one."
    )
    unstaffed: int | None = None
    message: str = Field(default="", description="Why it failed.")


class Status(Answer):
    versions: list[Version] = Field(description="The latest comes first.")
    searches: list[SearchState] = Field(description="Those not yet accepted or discarded.")


class Concern(Answer):
    kind: str
    message: str
    hard: bool
    visit: str | None
    worker: str | None
    day: int | None
    context: str


class Change(Answer):
    visit: str
    client_name: str | None
    day: int
    before: list[str]
    after: list[str]
    message: str


class Worker(Answer):
    id: str
    label: str
    skills: list[str]
    absent_days: list[int]


class Review(Answer):
    """What is said of one plan as a whole."""

    planned: bool = Field(description="Whether any visit has a worker.")
    feasible: bool
    verdict: str
    cost: float
    visit_count: int
    days: list[str]
    rules: str | None
    rule_choices: list[str | None] = Field(description="For a search. null is the files' own.")
    now: float | None
    pinned: list[str]
    workers: list[Worker]
    attention: list[Concern]
    changes: list[Change] = Field(description="What a search changed to make this plan.")
    formats: list[str]


class Event(Answer):
    number: int = Field(description="For the edit `take_back`.")
    at: float | None = Field(description="The rota's time when it was told.")
    entered: str = Field(description="The computer's time then, if it is known.")
    sentence: str
    misfit: str | None = Field(description="Why it has no effect, if it has none.")


class Breach(Answer):
    term: str
    message: str
    hard: bool


class Price(Answer):
    summary: str
    cost: float = Field(description="What the edit adds to the cost.")
    terms: dict[str, float] = Field(description="Each term's part of that.")
    feasible: bool
    broken: list[Breach]
    mended: list[Breach]


class Alternative(Answer):
    worker: str
    replaces: str | None
    start: float
    total: float = Field(description="What it adds to the cost.")


class Explanation(Answer):
    visit: str
    title: str
    day: int
    start: float
    duration: float
    window: tuple[float, float] | None
    address: str | None
    type: str | None
    notes: str | None
    skills: list[str]
    workers: list[str]
    missing: int
    begun: bool
    reason: str
    alternatives: list[Alternative] = Field(description="The cheapest comes first.")
    obstacles: dict[str, list[str]] = Field(description="What keeps each other worker from it.")


class Drawing(Answer):
    html: str
