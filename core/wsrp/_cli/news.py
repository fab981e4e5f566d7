"""Turns what a planner has typed after the flags into events."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from wsrp import events
from wsrp._cli.days import TIME, read_time, read_when
from wsrp._cli.news_flags import News
from wsrp._errors import InputError, brief
from wsrp._story.standing import Standing

_SIGNS = "=:@ "
"""What may stand between a name and what is said of it."""

_WHO_AND_TIME = re.compile(rf"(.*?)(?:(?:^|[\s@]+)(?:at\s+)?({TIME}))?", re.IGNORECASE | re.DOTALL)


def read_events(news: News, standing: Standing) -> list[events.RotaEvent]:
    """In the order in which they make sense together. The time and `--add` are told before."""
    reader = _Reader(standing)
    returns = list(reader.returns(news.back))
    return [
        *(events.Match(visit, True) for visit in reader.visits(news.same)),
        *(events.Match(visit, False) for visit in reader.visits(news.different)),
        *(back for back in returns if back == events.Back(back.worker)),
        *reader.absences(news.absent),
        *(back for back in returns if back != events.Back(back.worker)),
        *map(events.Unpin, reader.visits(news.unpin)),
        *map(events.Missed, reader.visits(news.missed)),
        *reader.made(news.made),
        *(
            events.RanOver(v, read_time(end))
            for v, end in reader.pairs("ran-until", news.ran_until)
        ),
        *reader.retimings(news.retime),
        *reader.moves(news.move),
        *reader.pins(news.pin),
        *(events.Note(visit, text) for visit, text in reader.pairs("note", news.note)),
        *map(events.Cancel, reader.visits(news.cancel)),
        *reader.clients_away(news.away),
    ]


class _Reader:
    """An id may hold any sign, so the longest beginning that is a known one is taken for it."""

    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        self._calendar = standing.calendar
        self._visits = standing.visits.keys()
        self._workers = _ids_by_name(standing)

    def visits(self, items: Sequence[str] | None) -> list[str]:
        return [name for item in items or () for name in _names(item, self._visits)]

    def pairs(self, flag: str, items: Sequence[str] | None) -> Iterator[tuple[str, str]]:
        """Each item's visit, and what follows its `=`."""
        for item in items or ():
            visit, rest = self._visit_and_rest(item)
            if rest is None:
                raise InputError(f"--{flag} takes VISIT=VALUE, not {brief(item)}.")
            yield visit, rest.strip()

    def absences(self, items: Sequence[str] | None) -> Iterator[events.Absent]:
        for worker, text in self._people_and_rest(items, self._workers):
            days, onward, begin, end = read_when(text, self._calendar)
            if begin is not None and end is None:
                fix = f"Write {text}- for the rest of the day, or a span such as 08:30-10:00."
                raise InputError(f"The absence {brief(text)} has no end. {fix}")
            hours = None if begin is None or end is None else (begin, end)
            yield events.Absent(self._workers.get(worker, worker), days, hours, onward)

    def returns(self, items: Sequence[str] | None) -> Iterator[events.Back]:
        for worker, text in self._people_and_rest(items, self._workers):
            when = read_when(text, self._calendar)
            day = min(when.days, default=None)
            yield events.Back(self._workers.get(worker, worker), day, when.begin)

    def clients_away(self, items: Sequence[str] | None) -> Iterator[events.Away]:
        for client, text in self._people_and_rest(items, self._standing.client_names()):
            when = read_when(text, self._calendar)
            if when.begin is not None:
                raise InputError("--away takes whole days. For a part of one, --cancel its visits.")
            yield events.Away(client, when.days, when.onward)

    def pins(self, items: Sequence[str] | None) -> Iterator[events.Pin]:
        teams: dict[str, list[str]] = {}
        for item in items or ():
            visit, rest = self._visit_and_rest(item)
            for name in self.visits([visit]) if rest is None else [visit]:
                teams.setdefault(name, []).extend([] if rest is None else self._team(rest))
        for visit, team in teams.items():
            if "" in team:
                raise InputError(f"Visit {brief(visit)} cannot be pinned: there is no worker ''.")
            yield events.Pin(visit, tuple(team))

    def made(self, items: Sequence[str] | None) -> Iterator[events.Made]:
        for item in items or ():
            visit, rest = self._visit_and_rest(item)
            if rest is None:
                yield from map(events.Made, self.visits([visit]))
            else:
                who, start = self._who_and_time(rest)
                yield events.Made(visit, start, tuple(self._team(who) if who else ()))

    def moves(self, items: Sequence[str] | None) -> Iterator[events.Move]:
        for visit, rest in self.pairs("move", items):
            who, start = self._who_and_time(rest)
            to, _, leaver = (who, "", "") if who in self._workers else who.partition(" for ")
            if not who and visit in self._visits and start is not None:
                to = next(iter(self._standing.booking(visit).team), "")
            if not to:
                raise InputError(f"--move needs to know who makes {brief(visit)}. Name a worker.")
            joiner = self._workers.get(to.strip(), None if to.lower() == "nobody" else to)
            yield events.Move(visit, joiner, self._team(leaver)[0] if leaver else None, start)

    def retimings(self, items: Sequence[str] | None) -> Iterator[events.Retime]:
        for visit, rest in self.pairs("retime", items):
            text, _, length = rest.partition(" for ")
            when = read_when(text, self._calendar)
            minutes = re.fullmatch(r"(\d{1,4}) ?min\w*", length.strip())
            if when.begin is None or len(when.days) > 1 or (length and not minutes):
                examples = "09:30, 'Thu 09:30-10:30' or '09:30 for 45 min'"
                raise InputError(f"--retime takes a time such as {examples}, not {brief(rest)}.")
            duration = int(minutes[1]) if minutes else None
            yield events.Retime(visit, when.begin, when.end, duration, min(when.days, default=None))

    def _team(self, text: str) -> list[str]:
        return [self._workers.get(name, name) for name in _names(text, self._workers)]

    def _who_and_time(self, text: str) -> tuple[str, float | None]:
        match = _WHO_AND_TIME.fullmatch(text.strip())
        if text in self._workers or not match or not match[2]:
            return text.strip(), None
        return match[1], read_time(match[2])

    def _visit_and_rest(self, item: str) -> tuple[str, str | None]:
        signs = [place for place, letter in enumerate(item) if letter == "="]
        if item in self._visits or not signs:
            return item, None
        cut = next((place for place in signs if item[:place] in self._visits), signs[0])
        return item[:cut] if item[:cut] in self._visits else item[:cut].strip(), item[cut + 1 :]

    def _people_and_rest(
        self, items: Sequence[str] | None, known: Collection[str]
    ) -> Iterator[tuple[str, str]]:
        """Reads `w1`, `w1,w2` or `w1=Wed-Fri`."""
        for item in items or ():
            who, _, rest = item.partition("=")
            cuts = [len(item), *(i for i in reversed(range(len(item))) if item[i] in _SIGNS)]
            for cut in cuts:
                beginning = item if item in known else item[:cut].rstrip(_SIGNS)
                if all(name in known for name in _names(beginning, known)):
                    who, rest = beginning, item[cut + 1 :]
                    break
            yield from ((name, rest.strip()) for name in _names(who, known))


def _names(item: str, known: Collection[str]) -> Iterable[str]:
    """One name, or several with commas between."""
    return [item] if item in known else [name.strip() for name in item.split(",")]


def _ids_by_name(standing: Standing) -> Mapping[str, str]:
    """Each worker's id, by itself and by a name that no other has."""
    names = [worker.name for worker in standing.workers.values()]
    named = {w.name: w.id for w in standing.workers.values() if w.name and names.count(w.name) == 1}
    ids = [*standing.workers, *standing.story.sheets.instance.not_working]
    return named | {name: name for name in ids}
