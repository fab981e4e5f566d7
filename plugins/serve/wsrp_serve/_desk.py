"""Every change to a rota. Each names the version that it was meant for, and adds the next one."""

import threading
from collections.abc import Mapping
from typing import Any

import wsrp
from wsrp_serve._edits import Edit, Outcome
from wsrp_serve._limits import MOST_UPLOADS_AT_ONCE, Refusal
from wsrp_serve._recent import Recent
from wsrp_serve._searches import Search, Searches
from wsrp_serve._store import Store, Stored, Version, overtaken
from wsrp_serve._uploads import Upload

ROTAS_IN_MEMORY = 4
OUTCOMES_IN_MEMORY = 2


class Desk:
    """`reading` holds the command line's options for reading a day."""

    def __init__(self, store: Store, reading: Mapping[str, Any]) -> None:
        self.store = store
        self.searches = Searches()
        self._rotas = Recent[wsrp.Rota](ROTAS_IN_MEMORY)
        self._outcomes = Recent[Outcome](OUTCOMES_IN_MEMORY)
        self._reading = reading
        self._uploads = threading.Semaphore(MOST_UPLOADS_AT_ONCE)

    def current(self, rota: int, number: int) -> Version:
        """The latest version, which must be the one that the caller has seen."""
        latest = self.store.version(rota)
        if latest.number != number:
            raise overtaken(latest)
        return latest

    def rota(self, version: Version) -> wsrp.Rota:
        return self._rotas.get(version, lambda: self.store.rota(version))

    def read(self, upload: Upload) -> wsrp.Rota:
        if not self._uploads.acquire(blocking=False):
            message = f"{MOST_UPLOADS_AT_ONCE} uploads are being read, which is the limit."
            raise Refusal(429, f"{message} Try again in a moment.")
        try:
            return upload.read(self._reading)
        finally:
            self._uploads.release()

    def create(self, rota: wsrp.Rota) -> Version:
        version = self.store.create(_scored(rota), _summary("Opened.", rota.report))
        self._rotas.put(version, rota)
        return version

    def resume(self, instance: wsrp.Instance) -> int:
        """The rota that was made from this instance before, or else a new one."""
        return self.store.rota_of(instance) or self.create(wsrp.Rota(instance)).rota

    def update(self, base: Version, read: wsrp.Rota) -> tuple[Version, wsrp.Update]:
        """Take newer files. A rota with neither a plan nor events starts again from them."""
        before = self.rota(base)
        if before.plan.routes or before.events:
            after = before.update(read.instance)
            report = after.report
        else:
            after = read.with_rules(before.rules) if before.rules and not read.rules else read
            old, new = ({visit.id for visit in rota.instance.visits} for rota in (before, after))
            report = wsrp.Update(added=tuple(sorted(new - old)), removed=tuple(sorted(old - new)))
        counts = f"Visits added: {len(report.added)}; gone: {len(report.removed)}."
        return self._add(base, after, _summary(f"Files read again. {counts}", report)), report

    def outcome(self, base: Version, edit: Edit) -> Outcome:
        """The same outcome is priced and then saved."""
        key = base, edit.model_dump_json()
        return self._outcomes.get(key, lambda: edit.apply(self.rota(base)))

    def edit(self, base: Version, edit: Edit) -> Version:
        return self._add(base, *self.outcome(base, edit))

    def accept(self, search: Search) -> Version:
        base = self.current(search.base.rota, search.base.number)
        if not search.has_ended:
            raise Refusal(409, "The search is still running. Stop it, or wait for it.")
        best = search.best()
        summary = "Planned."
        if self.rota(base).plan.routes:
            count = len(wsrp.changes(best.score))
            summary = f"Planned again, with {count} change{'s' * (count != 1)}."
        version = self._add(base, best, summary)
        self.searches.discard(search)
        return version

    def undo(self, base: Version) -> Version:
        if base.undo_to is None:
            raise Refusal(409, "There is nothing to undo.")
        target = self.store.version(base.rota, base.undo_to)
        return self._copy(target, base, f"Undone, back to version {target.number}.", target.undo_to)

    def restore(self, base: Version, number: int) -> Version:
        target = self.store.version(base.rota, number)
        return self._copy(target, base, f"Version {number} restored.", base.number)

    def delete(self, base: Version) -> None:
        for search in self.searches.of(base.rota):
            self.searches.discard(search)
        self.store.delete(base.rota)
        self._rotas.clear()
        self._outcomes.clear()

    def _add(self, base: Version, rota: wsrp.Rota, summary: str) -> Version:
        like = Stored(base, self.rota(base))
        version = self.store.add(base, _scored(rota), summary, like=like, undo_to=base.number)
        self._rotas.put(version, rota)
        return version

    def _copy(self, target: Version, base: Version, summary: str, undo_to: int | None) -> Version:
        like = Stored(target, self.rota(target))
        version = self.store.add(base, like.rota, summary, like=like, undo_to=undo_to)
        self._rotas.put(version, like.rota)
        return version


def _scored(rota: wsrp.Rota) -> wsrp.Rota:
    """Scoring it first keeps out of the store what could never be shown."""
    _ = rota.score
    return rota


def _summary(beginning: str, report: wsrp.Update) -> str:
    return " ".join([beginning, *report.misfits, *report.remarks])
