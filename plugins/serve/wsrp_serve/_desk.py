"""Every change to a rota. Each names the version that it was meant for, and adds the next one."""

import functools
import threading
from collections.abc import Mapping
from typing import Any

import attrs

import wsrp
from wsrp_serve._draft import Draft
from wsrp_serve._edits import Edit
from wsrp_serve._limits import MOST_UPLOADS_AT_ONCE, Refusal
from wsrp_serve._searches import Search, Searches
from wsrp_serve._store import Store, Version, overtaken
from wsrp_serve._uploads import Upload

DRAFTS_IN_MEMORY = 4


class Desk:
    """`reading` holds the command line's options for reading a day."""

    def __init__(self, store: Store, reading: Mapping[str, Any]) -> None:
        self.store = store
        self.searches = Searches()
        self.draft = functools.lru_cache(DRAFTS_IN_MEMORY)(self._load)
        self._reading = reading
        self._uploads = threading.Semaphore(MOST_UPLOADS_AT_ONCE)

    def current(self, rota: int, number: int) -> Version:
        """The latest version, which must be the one that the caller has seen."""
        latest = self.store.version(rota)
        if latest.number != number:
            raise overtaken(latest)
        return latest

    def read(self, upload: Upload) -> Draft:
        if not self._uploads.acquire(blocking=False):
            message = f"{MOST_UPLOADS_AT_ONCE} uploads are being read, which is the limit."
            raise Refusal(429, f"{message} Try again in a moment.")
        try:
            return upload.read(self._reading)
        finally:
            self._uploads.release()

    def create(self, draft: Draft) -> Version:
        # Scoring it first keeps out of the store what could never be shown.
        return self.store.create(draft.instance, draft.score.plan, "Opened.")

    def resume(self, instance: wsrp.Instance) -> int:
        """The rota that was made from this instance before, or else a new one."""
        return self.store.rota_of(instance) or self.create(Draft.of(instance)).rota

    def update(self, base: Version, read: Draft) -> Version:
        """Take newer files. The plan stays as far as it can, unless there is none yet."""
        before = self.draft(base)
        if before.instance.first_date != read.instance.first_date and before.plan.routes:
            raise wsrp.InputError("These files begin on another date. Open them as a new rota.")
        if before.plan.routes:
            after = before.with_instance(read.instance)
        else:
            after = Draft(read.instance, attrs.evolve(read.plan, run=before.plan.run))
        old, new = ({visit.id for visit in draft.instance.visits} for draft in (before, after))
        summary = f"Files read again. Visits added: {len(new - old)}; gone: {len(old - new)}."
        return self.store.add(base, after.instance, after.score.plan, summary, undo_to=base.number)

    def edit(self, base: Version, edit: Edit) -> Version:
        draft = self.draft(base)
        instance, score, summary = edit.apply(draft)
        stored = base.instance if instance is draft.instance else instance
        return self.store.add(base, stored, score.plan, summary, undo_to=base.number)

    def accept(self, search: Search) -> Version:
        base = self.current(search.base.rota, search.base.number)
        if not search.has_ended:
            raise Refusal(409, "The search is still running. Stop it, or wait for it.")
        best = search.best()
        summary = "Planned."
        if best.earlier and best.earlier.routes:
            count = len(wsrp.changes(best.score))
            summary = f"Planned again, with {count} change{'s' * (count != 1)}."
        version = self.store.add(
            base, base.instance, best.plan, summary, undo_to=base.number, planned_from=base.number
        )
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
        self.draft.cache_clear()

    def _copy(self, target: Version, base: Version, summary: str, undo_to: int | None) -> Version:
        return self.store.add(
            base, target.instance, self.store.plan(target), summary, undo_to=undo_to
        )

    def _load(self, version: Version) -> Draft:
        earlier = None
        if version.planned_from:
            earlier = self.store.plan(self.store.version(version.rota, version.planned_from))
        return Draft(self.store.instance(version), self.store.plan(version), earlier)
