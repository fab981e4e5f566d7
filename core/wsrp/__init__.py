"""wsrp plans which worker makes which visit.

import wsrp

instance = wsrp.read_instance("day.json")
result = wsrp.solve(instance, time_limit=5)
wsrp.write_plan(result, "plan.json")

The names here, in `wsrp.events`, `wsrp.kernels`, `wsrp.walking`, `wsrp.cli` and `wsrp.patterns` are
public. All else is private, or as `wsrp.unstable` may change.
"""

from typing import TYPE_CHECKING

from wsrp._lazy_names import on_demand

if TYPE_CHECKING:
    from wsrp import events
    from wsrp._arrays import UNASSIGNED, Flags, Floats, Ints
    from wsrp._cache_folder import cache_folder
    from wsrp._cost.problem import Problem
    from wsrp._day.day import Day
    from wsrp._day.shapes import (
        Assignment,
        General,
        Legs,
        Load,
        Measure,
        Rule,
        Spread,
        Tally,
        Timing,
        Trips,
    )
    from wsrp._errors import Fault, InputError, PluginError, suggest
    from wsrp._explain.explanation import Alternative, Explanation, explain
    from wsrp._explain.obstacles import Obstacle
    from wsrp._genetic.breeder import Breeder, Brood
    from wsrp._genetic.genes import exchange, match_genes, per_individual, per_pair, two_different
    from wsrp._genetic.tournaments import tournament_winners
    from wsrp._io.atomic import check_writable, write_file
    from wsrp._io.reading import read_instance, read_plan, sample_instance
    from wsrp._io.source import Source, UnknownHeading
    from wsrp._io.writing import write_instance, write_plan
    from wsrp._model.instance import Instance, Link, Location, Mode, Shift, Travel, Visit, Worker
    from wsrp._model.plan import Cost, Plan, Route, Shortfall, Stop
    from wsrp._model.roads import Roads
    from wsrp._model.rules import PRESET_NAMES, Rules
    from wsrp._plugins.descriptions import (
        Acceptance,
        Crossover,
        Engine,
        Improver,
        Insertion,
        Mutation,
        Parents,
        Repair,
        Ruin,
        Selection,
        Term,
    )
    from wsrp._plugins.discovery import Plugin
    from wsrp._plugins.extensions import (
        Command,
        Completion,
        Observer,
        PlanReader,
        Reader,
        ReadingOption,
        RoadSource,
        View,
        Writer,
    )
    from wsrp._plugins.hooks import API_VERSION, hookimpl
    from wsrp._plugins.parameters import Parameter
    from wsrp._plugins.registry import Registry, registry
    from wsrp._review.attention import attention
    from wsrp._review.concern import Concern
    from wsrp._review.overview import Hours, Overview, Saving
    from wsrp._rota.rota import LogLine, Rota, score
    from wsrp._rota.what_if import WhatIf
    from wsrp._run.events import Event, OperatorStatistics, Phase, Progress
    from wsrp._run.improvers import OpenImprover, open_improver
    from wsrp._run.result import Improvement, Population, Result, Solution
    from wsrp._run.search import Search
    from wsrp._run.shares import Outcomes
    from wsrp._run.solve import solve
    from wsrp._run.steps import StepPlugins
    from wsrp._score.changes import Change, changes
    from wsrp._score.present import present_plan
    from wsrp._score.rounds import Call, Round
    from wsrp._score.score import Breach, Score
    from wsrp._story.doors import history, replan_from
    from wsrp._story.replan import Replan
    from wsrp._story.update import Update
    from wsrp._text import clock, hours, printable
else:
    __getattr__, __dir__ = on_demand(__name__)

__all__ = [
    "API_VERSION",
    "PRESET_NAMES",
    "UNASSIGNED",
    "Acceptance",
    "Alternative",
    "Assignment",
    "Breach",
    "Breeder",
    "Brood",
    "Call",
    "Change",
    "Command",
    "Completion",
    "Concern",
    "Cost",
    "Crossover",
    "Day",
    "Engine",
    "Event",
    "Explanation",
    "Fault",
    "Flags",
    "Floats",
    "General",
    "Hours",
    "Improvement",
    "Improver",
    "InputError",
    "Insertion",
    "Instance",
    "Ints",
    "Legs",
    "Link",
    "Load",
    "Location",
    "LogLine",
    "Measure",
    "Mode",
    "Mutation",
    "Observer",
    "Obstacle",
    "OpenImprover",
    "OperatorStatistics",
    "Outcomes",
    "Overview",
    "Parameter",
    "Parents",
    "Phase",
    "Plan",
    "PlanReader",
    "Plugin",
    "PluginError",
    "Population",
    "Problem",
    "Progress",
    "Reader",
    "ReadingOption",
    "Registry",
    "Repair",
    "Replan",
    "Result",
    "RoadSource",
    "Roads",
    "Rota",
    "Round",
    "Route",
    "Ruin",
    "Rule",
    "Rules",
    "Saving",
    "Score",
    "Search",
    "Selection",
    "Shift",
    "Shortfall",
    "Solution",
    "Source",
    "Spread",
    "StepPlugins",
    "Stop",
    "Tally",
    "Term",
    "Timing",
    "Travel",
    "Trips",
    "UnknownHeading",
    "Update",
    "View",
    "Visit",
    "WhatIf",
    "Worker",
    "Writer",
    "attention",
    "cache_folder",
    "changes",
    "check_writable",
    "clock",
    "events",
    "exchange",
    "explain",
    "history",
    "hookimpl",
    "hours",
    "match_genes",
    "open_improver",
    "per_individual",
    "per_pair",
    "present_plan",
    "printable",
    "read_instance",
    "read_plan",
    "registry",
    "replan_from",
    "sample_instance",
    "score",
    "solve",
    "suggest",
    "tournament_winners",
    "two_different",
    "write_file",
    "write_instance",
    "write_plan",
]
