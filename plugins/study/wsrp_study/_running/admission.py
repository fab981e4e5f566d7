"""Joins a design to a database, refusing one that does not fit the runs already there."""

from __future__ import annotations

import contextlib
import enum
import json
import sqlite3

import attrs

import wsrp
from wsrp.cli import command_line, warn
from wsrp_study._code import source
from wsrp_study._configuration import Budget, Configuration, Objective, configure
from wsrp_study._database import stored_budgets, stored_code, stored_configurations
from wsrp_study._running.design import Design
from wsrp_study._running.first_version import first_sha256, is_native
from wsrp_study._task import Day


class Edited(enum.StrEnum):
    """What to do about a plugin whose code is not what the stored runs used."""

    REFUSE = "refuse"
    APART = "apart"
    POOL = "pool"


def admit_settings(database: sqlite3.Connection, design: Design) -> None:
    query = "SELECT seed, objective FROM study WHERE EXISTS (SELECT * FROM runs)"
    stored = database.execute(query).fetchone()
    if not stored:
        database.execute("DELETE FROM study")
        row = design.seed, json.dumps(attrs.asdict(design.objective))
        database.execute("INSERT INTO study VALUES (?, ?)", row)
    elif stored[0] != design.seed:
        raise _mismatch(f"has seed {stored[0]}", f"Pass --seed {stored[0]}")
    elif (objective := Objective(**json.loads(stored[1]))) != design.objective:
        flags = command_line(objective.flags()) or "no --term, --weight or --set"
        raise _mismatch("has another cost", f"Pass {flags}")


def admit_day(database: sqlite3.Connection, day: Day, budget: Budget) -> int:
    """An instance's content and budget are settled by its first run."""
    upsert = """INSERT INTO instances VALUES (NULL, ?, ?, ?, ?) ON CONFLICT (name) DO UPDATE
        SET (sha256, time_limit, max_evaluations) =
            (excluded.sha256, excluded.time_limit, excluded.max_evaluations)
        WHERE NOT EXISTS (SELECT * FROM runs WHERE instance = instances.id)"""
    database.execute(upsert, (day.name, day.sha256, budget.time_limit, budget.max_evaluations))
    query = "SELECT id, sha256, time_limit, max_evaluations FROM instances WHERE name = ?"
    id, sha256, *limits = database.execute(query, (day.name,)).fetchone()
    if sha256 != day.sha256 and first_sha256(database, day) and not is_native(day):
        fact = (
            f"was begun by an older wsrp, on another {day.name!r}. Either that has been changed, "
            "or this version reads more of it, such as a column for status, gender or transport"
        )
        fix = f"To go on, make {day.name}.json with the older version's wsrp convert and name that"
        raise _mismatch(fact, fix)
    if sha256 != day.sha256:
        fact = f"ran on {day.name!r} before it was changed, or under other options such as --rules"
        raise _mismatch(fact, "Rename the instance")
    if (before := Budget(*limits)) != budget:
        fix = f"Pass {' '.join(before.flags())}"
        raise _mismatch(f"gave {day.name!r} a budget of {before}, not {budget}", fix)
    return id


def admit_configurations(
    database: sqlite3.Connection, design: Design, edited: Edited
) -> dict[str, int]:
    """The id of each configuration, by its key. One that was run `apart` has several rows."""
    stored, used = stored_configurations(database), stored_code(database)
    rows = _rows_by_key(stored, design)
    ids: dict[str, int] = {}
    changed: set[str] = set()
    for configuration in design.configurations:
        key, now = configuration.key, design.code[configuration.key].fingerprints
        # The latest row whose runs know this code; or else the latest of all.
        candidates = []
        for id in rows.get(key, []):
            before = used.get(id, {})
            edits = {name for name in now if name in before and now[name] not in before[name]}
            candidates.append((not edits, id, edits))
        if candidates:
            _, id, edits = max(candidates)
            changed |= edits
            if not edits or edited is Edited.POOL:
                ids[key] = id
    if changed:
        _tell_of_edits(changed, design, edited)
    labels = {configuration.label for configuration in stored.values()}
    for new in (c for c in design.configurations if c.key not in ids):
        ids[new.key] = _insert(database, new, labels)
    return ids


def _rows_by_key(stored: dict[int, Configuration], design: Design) -> dict[str, list[int]]:
    """A plugin may have gained a parameter since, which earlier runs had at its default."""
    asked = {configuration.key for configuration in design.configurations}
    all_found = asked <= {configuration.key for configuration in stored.values()}
    rows: dict[str, list[int]] = {}
    for id, configuration in stored.items():
        if not all_found and configuration.key not in asked:
            with contextlib.suppress(wsrp.InputError):  # its plugins may be gone
                configuration = configure(configuration.options, Budget(1.0, None))
        rows.setdefault(configuration.key, []).append(id)
    return rows


def _insert(database: sqlite3.Connection, new: Configuration, labels: set[str]) -> int:
    label, number = new.label, 1
    while label in labels:
        number += 1
        label = f"{new.label} #{number}"
    labels.add(label)
    insert = "INSERT INTO configurations VALUES (NULL, ?, ?, ?)"
    return database.execute(insert, (label, new.key, new.family)).lastrowid or 0


def _tell_of_edits(changed: set[str], design: Design, edited: Edited) -> None:
    terms = changed & set(map(source, design.objective.offers()))
    at_fault = terms if terms and edited is not Edited.POOL else changed
    names = " and ".join(f"the {name}" for name in sorted(at_fault))
    pool = "--edited pool if that changes no result"
    if edited is Edited.POOL:
        warn(f"New runs are pooled with those of other code of {names}. Reports will say so.")
    elif terms:
        # Costs under two versions of a term cannot be compared, even apart.
        raise _mismatch(f"has its costs from other code of {names}", f"Pass {pool}")
    elif edited is Edited.APART:
        warn(f"The new code of {names} is run apart from the old, under labels that end in #N.")
    else:
        apart = "--edited apart to compare the new code with the old"
        raise _mismatch(f"ran other code of {names}", f"Pass {apart}, {pool}")


def warn_of_differences(database: sqlite3.Connection, design: Design) -> None:
    execute = database.execute
    budgets = set(stored_budgets(database).values()) - set(design.budgets.values())
    if others := sorted(map(str, budgets)):
        warn(f"Other instances in this study have another budget: {'; '.join(others)}.")
    twins = "SELECT group_concat(name, ' and ') FROM instances GROUP BY sha256"
    for (names,) in execute(f"{twins} HAVING count(*) > 1").fetchall():
        warn(f"{names} are the same day, which the statistics will count more than once.")
    used = execute("SELECT DISTINCT plugins FROM runs WHERE plugins IS NOT NULL").fetchall()
    versions = {version for (text,) in used for version in json.loads(text).items()}
    now = {p.distribution: p.version for p in map(wsrp.registry().provider, design.offers())}
    for name, version in sorted(versions):
        if now.get(name, version) != version:
            warn(f"Earlier runs used {name} {version}; new ones will use {now[name]}.")
    if execute("SELECT * FROM runs WHERE cost IS NOT NULL AND code IS NULL LIMIT 1").fetchall():
        warn("An older wsrp made some of these runs. Whether their plugins differ is not known.")


def _mismatch(fact: str, fix: str) -> wsrp.InputError:
    return wsrp.InputError(f"The study in --db {fact}. {fix}, or choose a new file.")
