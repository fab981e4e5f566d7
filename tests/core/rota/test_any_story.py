"""Random events, newer sheets and searches, after each of which every door must agree."""

import datetime
import json
import random

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import wsrp
from support import random_day, with_rules
from support.rotas import bookings, planned
from support.serving import Server, path_of
from wsrp import events

MONDAY = datetime.date(2027, 1, 4)
randoms = st.integers(0, 10**6).map(random.Random)


def sheets(seed, days):
    """A crowded instance with windows, links, teams, lunches and matrices."""
    day = random_day(seed, visits=5 + days, workers=4, windows=True)
    data = with_rules(day, seed, days=days, shifts=True).to_data()
    for visit in data["visits"]:
        visit["day"] = visit.get("day", 0)
    return data | {"name": "story", "first_date": MONDAY.isoformat(), "last_day": days - 1}


def random_edit(rota, rng):
    """As the API takes it. Many are refused, which is a case too."""
    problem = rota.score.problem
    visit = rng.choice(problem.instance.visits)
    worker, day = rng.choice(problem.workers).id, rng.randrange(problem.day_count)
    minute = rng.randrange(480, 760, 5)
    about = {"visit": visit.id}
    new = {"id": f"extra{len(rota.events)}", "location": visit.location, "day": day}
    edits = [
        ("absent", {"worker": worker}),
        ("absent", {"worker": worker, "days": [day]}),
        ("absent", {"worker": worker, "days": [day], "hours": [minute, minute + 60]}),
        ("back", {"worker": worker}),
        *[("move", about | {"to": worker})] * 3,
        ("move", about | {"to": worker, "start": visit.start + 5}),
        ("move", about | {"to": None}),
        *((kind, about) for kind in ("pin", "unpin", "missed", "made", "cancel")),
        ("ran_over", about | {"until": visit.start + 70}),
        ("retime", about | {"start": minute, "latest_start": rng.choice([None, minute + 40])}),
        ("away", {"client": visit.client or visit.location, "days": [day]}),
        ("add", {"visits": [new | {"start": minute, "duration": 20}]}),
        ("note", about | {"text": rng.choice(["=Key under the mat", "Dog, bites", ""])}),
        ("handed_out", {}),
    ]
    kind, fields = rng.choice(edits)
    return {"kind": kind, **fields}


def as_event(edit):
    fields = dict(edit)
    kind = getattr(events, fields.pop("kind").title().replace("_", ""))
    return events.Now(fields["now"]) if kind is events.Now else kind(**fields)


def begun(rota):
    """The booking of each visit that began before now."""
    now = -1 if rota.now is None else rota.now
    return {v: own for v, own in bookings(rota).items() if 1440 * own.day + own.start < now}


def lunches(rota):
    return {(route.worker, route.day): route.lunch for route in rota.plan.routes}


def said(rota):
    return [concern.message for concern in wsrp.attention(rota.score)]


class Story(RuleBasedStateMachine):
    """`rota` is in Python, and `version` is the same one at the desk."""

    def __init__(self, server, folder):
        super().__init__()
        self.server, self.folder = server, folder

    @initialize(seed=st.integers(0, 1000), days=st.sampled_from([1, 3]))
    def plan(self, seed, days):
        self.data = sheets(seed, days)
        self.upload(planned(wsrp.Rota(self.instance)))

    @property
    def instance(self):
        return wsrp.Instance.from_data(self.data)

    @property
    def files(self):
        return {"files": ("story.json", json.dumps(self.data))}

    def upload(self, rota):
        plan = {"plan": ("plan.json", json.dumps(rota.plan.to_data()))}
        self.rota = rota
        self.version = self.server.post("/rotas", files=self.files | plan)["version"]

    def review(self):
        return self.server.get(f"{path_of(self.version)}/review")

    @rule(rng=randoms)
    def time_passes(self, rng):
        now = self.rota.now or 470
        later = rng.choice([now + 10, now + 35, now + 90, 1440 * (now // 1440 + 1) + 490])
        self.tell({"kind": "now", "now": later})

    @rule(rng=randoms)
    def some_things_happen(self, rng):
        for _ in range(2):
            if self.rota.score.problem.slot_count:
                self.tell(random_edit(self.rota, rng))

    def tell(self, edit):
        before, path = self.rota, path_of(self.version)
        try:
            self.rota = before.tell(as_event(edit))
        except wsrp.InputError:
            assert self.server.api.post(f"{path}/edit", json=edit).status_code == 422
            return
        price = self.server.post(f"{path}/price", edit)
        self.version = self.server.post(f"{path}/edit", edit)
        assert price["cost"] == pytest.approx(self.review()["cost"] - before.score.total, abs=1e-4)
        assert price["feasible"] == self.rota.score.feasible

        corrected = edit["visit"] if edit["kind"] in ("missed", "made") else None
        past = {visit: own for visit, own in begun(before).items() if visit != corrected}
        assert past.items() <= bookings(self.rota).items()

        if edit["kind"] == "move":
            teams = (bookings(rota).get(edit["visit"]) for rota in (before, self.rota))
            involved = {worker for own in teams if own for worker in own.team}
            others = {key: at for key, at in lunches(before).items() if key[0] not in involved}
            assert others.items() <= lunches(self.rota).items()

        restored = self.rota.take_back(len(self.rota.events))
        assert restored == before
        assert restored.plan == before.plan

    @precondition(lambda self: self.rota.events)
    @rule(rng=randoms)
    def an_old_event_is_taken_back(self, rng):
        edit = {"kind": "take_back", "number": 1 + rng.randrange(len(self.rota.events))}
        self.rota = self.rota.take_back(edit["number"])
        self.version = self.server.post(f"{path_of(self.version)}/edit", edit)

    # At the desk, a rota with neither a plan nor events starts again from newer sheets.
    @precondition(lambda self: self.rota.plan.routes or self.rota.events)
    @rule(rng=randoms)
    def newer_sheets_come(self, rng):
        before, earlier_data = self.rota, self.data
        self.data = json.loads(json.dumps(self.data))
        rng.choice([_drop_a_visit, _retime_a_visit, _drop_a_worker, _drop_a_day])(self.data, rng)
        try:
            self.rota = before.update(self.instance)
        except wsrp.InputError:
            self.data = earlier_data
            return
        path = f"{path_of(self.version)}/files"
        self.version = self.server.post(path, files=self.files)["version"]
        now_booked = bookings(self.rota)
        for visit, own in begun(before).items():
            assert own in (now_booked.get(visit), now_booked.get(f"{visit} (earlier)"))
        assert self.rota.update(self.instance) == self.rota

    @rule()
    def it_is_planned_again(self):
        before = self.rota
        self.upload(planned(before))
        assert begun(self.rota) == begun(before)

    @invariant()
    def every_door_agrees(self):
        total, attention = self.rota.score.total, said(self.rota)
        for name in "rota.json", "rota.csv", "rota.xlsx":
            wsrp.write_plan(self.rota.score, self.folder / name)
            plan = wsrp.read_plan(self.folder / name, self.instance, warn=pytest.fail)
            again = wsrp.Rota(self.instance, plan)
            assert again.score.total == pytest.approx(total, abs=1e-4), name
            assert (again.events, said(again)) == (self.rota.events, attention), name
            assert wsrp.score(self.instance, plan).total == again.score.total
        review = self.review()
        assert review["cost"] == pytest.approx(total, abs=1e-4)
        if review["planned"]:
            concerns = (concern["message"] for concern in review["attention"])
            assert [text for text in concerns if not text.startswith("story.json:")] == attention


def _without_visits(data, is_dropped):
    dropped = {visit["id"] for visit in data["visits"] if is_dropped(visit)}
    data["visits"] = [visit for visit in data["visits"] if visit["id"] not in dropped]
    for visit in data["visits"]:
        if visit.get("after", {}).get("visit") in dropped:
            del visit["after"]


def _drop_a_visit(data, rng):
    if len(data["visits"]) > 3:
        _without_visits(data, rng.choice(data["visits"]).__eq__)


def _retime_a_visit(data, rng):
    for visit in rng.sample(data["visits"], min(1, len(data["visits"]))):
        visit["start"] -= 20


def _drop_a_worker(data, rng):
    if len(data["workers"]) > 2:
        gone = data["workers"].pop(rng.randrange(len(data["workers"])))["id"]
        for visit in data["visits"]:
            visit.get("preferred_workers", {}).pop(gone, None)
            visit["excluded_workers"] = [w for w in visit.get("excluded_workers", ()) if w != gone]


def _drop_a_day(data, rng):
    if not data["last_day"]:
        return
    _without_visits(data, lambda visit: visit["day"] == 0)
    first = datetime.date.fromisoformat(data["first_date"]) + datetime.timedelta(days=1)
    data |= {"first_date": first.isoformat(), "last_day": data["last_day"] - 1}
    for worker in data["workers"]:
        worker["days"] = [shift for shift in worker.get("days", ()) if shift.get("day")]
    for dated in *data["visits"], *(s for worker in data["workers"] for s in worker["days"]):
        dated["day"] -= 1


def test_every_door_agrees_after_every_step(tmp_path):
    rules = settings(
        max_examples=8,
        stateful_step_count=12,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    with Server(tmp_path / "rotas.sqlite") as server:
        run_state_machine_as_test(lambda: Story(server, tmp_path), settings=rules)
