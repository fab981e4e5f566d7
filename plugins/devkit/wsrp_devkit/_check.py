"""Holds one offer of a plugin to its rules, and finds a small input for each that it breaks."""

from __future__ import annotations

import textwrap
from typing import Any

import attrs

import wsrp
from wsrp_devkit._cases import Case
from wsrp_devkit._examine import describe, examine
from wsrp_devkit._rules import Rule
from wsrp_devkit._trials import TRIALS

MOST_SHRINK_TRIES = 80
LONGEST_LINE = 1500

_FOR_ALL = Rule.RUNS, Rule.STOPS, Rule.UNTOUCHED, Rule.REPEATABLE, Rule.NO_GLOBALS, Rule.EDGES


@attrs.frozen
class Failure:
    """How a rule was broken, with lines of Python that show it."""

    message: str
    code: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = (
            line if len(line) <= LONGEST_LINE else f"{line[:LONGEST_LINE]}..." for line in self.code
        )
        shown = ["Failing input:", *(f"  {line}" for line in lines)] if self.code else []
        return "\n".join([self.message, *shown])


@attrs.define
class Report:
    """A rule that is neither `kept` nor among the `failures` was hidden by another failure."""

    title: str
    rules: set[Rule]
    kept: set[Rule] = attrs.Factory(set)
    failures: dict[Rule, Failure] = attrs.Factory(dict)

    def __str__(self) -> str:
        lines = [self.title]
        for rule in filter(self.rules.__contains__, Rule):
            if failure := self.failures.get(rule):
                lines += [f"  FAILED   {rule.value}", textwrap.indent(str(failure), " " * 11)]
            else:
                lines.append(f"  {'ok' if rule in self.kept else 'skipped':8} {rule.value}")
        return "\n".join(lines)


def broken(plugin: wsrp.Plugin) -> Report:
    title = f"plugin {plugin.name} ({plugin.distribution})"
    return Report(title, {Rule.LOADS}, failures={Rule.LOADS: Failure(plugin.error)})


def check(offer: Any) -> Report:
    title = f"{offer.kind} {offer.name} ({wsrp.registry().provider(offer).distribution})"
    report = Report(title, {Rule.LOADS, Rule.OWN_NAME}, {Rule.LOADS, Rule.OWN_NAME})
    if owners := _rival_owners(offer):
        report.failures[Rule.OWN_NAME] = Failure(f"The name is also claimed by {owners}.")
    if isinstance(offer, wsrp.Command):
        try:
            offer.function()
        except (Exception, SystemExit) as error:
            report.failures[Rule.LOADS] = Failure(describe(error))
    if offer.kind in TRIALS:
        report.rules |= {*_FOR_ALL, *TRIALS[offer.kind].RULES}
        _try_cases(offer, report)
    return report


def _rival_owners(offer: Any) -> str:
    """A plugin's own tests make its offers anew, and those are no rivals of the installed ones."""
    registry = wsrp.registry()
    rivals = [o for o in registry.all(type(offer)) if o.name == offer.name and o is not offer]
    others = (o for o in rivals if _origin(o.function) != _origin(offer.function))
    return " and ".join(registry.provider(other).distribution for other in others)


def _origin(function: Any) -> tuple[str, str]:
    return getattr(function, "__module__", ""), getattr(function, "__qualname__", "")


def _try_cases(offer: Any, report: Report) -> None:
    """What goes wrong only at an edge counts against `EDGES`, whatever the rule."""
    for case in TRIALS[offer.kind].cases(offer):
        if case.is_edge and report.failures.keys() - {Rule.OWN_NAME, Rule.EDGES}:
            return
        verdicts = examine(offer, case)
        report.kept |= {Rule.EDGES} if case.is_edge else verdicts.keys()
        for rule, message in verdicts.items():
            charged = Rule.EDGES if case.is_edge else rule
            if message and charged not in report.failures:
                report.failures[charged] = _shrunk(offer, case, rule, message)
        if verdicts.get(Rule.STOPS) or Rule.EDGES in report.failures:
            return


def _shrunk(offer: Any, case: Case, rule: Rule, message: str) -> Failure:
    """The failure on the simplest case found that breaks the same rule."""
    untried = case.smaller()
    for _ in range(0 if rule is Rule.STOPS else MOST_SHRINK_TRIES):
        if not (simpler := next(untried, None)):
            break
        verdicts = examine(offer, simpler)
        if found := verdicts.get(rule):
            case, message, untried = simpler, found, simpler.smaller()
        elif verdicts.get(Rule.STOPS):
            break
    return Failure(message, tuple(TRIALS[offer.kind](offer, case).code()))
