import pickle
import subprocess
import sys
from xml.etree import ElementTree

import attrs
import numpy as np
import pytest

import wsrp
from support import random_day, with_rules

PLUGIN = """
import wsrp

def odd(day, rate):
    return wsrp.General(lambda workers, starts: rate * (workers % 2).sum(axis=1))

@wsrp.hookimpl
def wsrp_terms():
    rate = wsrp.Parameter("rate", 1.0)
    return [wsrp.Term("odd", lambda day, rate: odd(day, rate), parameters=(rate,))]
"""


def solved(problem):
    return wsrp.solve(problem, engine="genga", max_evaluations=500, seed=1)


def even_workers(day):
    return wsrp.General(lambda workers, starts: (workers % 2 == 0).sum(axis=1))


@pytest.fixture
def installed_term(tmp_path, monkeypatch):
    about = tmp_path / "odd-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: odd\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[wsrp]\nodd = odd_plugin\n")
    (tmp_path / "odd_plugin.py").write_text(PLUGIN)
    monkeypatch.syspath_prepend(tmp_path)
    wsrp.registry.cache_clear()
    yield wsrp.registry().get(wsrp.Term, "odd")
    del sys.modules["odd_plugin"]
    wsrp.registry.cache_clear()


def test_a_result_is_the_same_after_pickling():
    day = with_rules(random_day(2), 2, days=3)
    replan = wsrp.Replan(previous=solved(day).plan, absent=[day.workers[0].id], now=600)
    problem = wsrp.Problem(day, terms=[even_workers], weights={"change": 7}, replan=replan)
    result = solved(problem)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.plan, copy.trace) == (result.plan, result.trace)
    assert copy.score.breaches == result.score.breaches
    assert copy.score.terms["even_workers"] > 0
    assert np.array_equal(copy.population.plans, result.population.plans)
    assert solved(copy.score.problem).plan.routes == result.plan.routes


def test_another_process_loads_a_problem_whose_installed_term_is_a_lambda(installed_term, tmp_path):
    result = solved(wsrp.Problem(random_day(1), terms=installed_term, parameters={"odd.rate": 3}))
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).score.terms['odd'])"
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, input=pickle.dumps(result), cwd=tmp_path)
    assert float(printed) == 3 * (result.score.workers % 2).sum() > 0


def test_large_objects_have_short_reprs():
    result = solved(wsrp.sample_instance())
    problem = result.score.problem
    explanation = wsrp.explain(result.score, problem.slots[0].id)
    large = result, result.plan, problem, wsrp.Replan(previous=result.plan), explanation
    assert max(len(repr(item)) for item in large) < 400
    assert f"{problem.slot_count} slots" in repr(problem)


@pytest.mark.parametrize("days", [1, 3])
def test_a_notebook_shows_the_summary_each_visit_and_the_convergence(days):
    day = with_rules(random_day(4), 4, days=days)
    visits = (attrs.evolve(day.visits[0], id="<b>&"), *day.visits[1:])
    result = solved(attrs.evolve(day, visits=visits))
    page = ElementTree.fromstring(result._repr_html_())
    assert f"cost {result.score.total:,.2f}" in "".join(page.itertext())
    timeline, convergence = page.iter("svg")
    drawn = sorted(bar.find("title").text.split(":")[0] for bar in timeline.iter("rect"))
    assert drawn == sorted(stop.visit for route in result.plan.routes for stop in route.visits)
    assert "<b>&" in drawn
    labels = [text.text for text in convergence.iter("text")]
    assert {f"{result.trace[end].cost:,.2f}" for end in (0, -1)} <= set(labels)


def test_a_result_without_a_plan_can_be_shown():
    result = wsrp.solve(random_day(1), engine=lambda search: None)
    assert "Not feasible" in result._repr_html_()
