"""The reference in docs/plugins.md is complete, and its example terms cost what they say."""

import re
from pathlib import Path

import attrs
import numpy as np
import pytest

import wsrp
import wsrp.kernels
from support import day
from wsrp._plugins.hooks import OFFERED_BY
from wsrp_devkit import testing
from wsrp_devkit._rules import Rule

TEXT = (Path(__file__).parents[2] / "docs" / "plugins.md").read_text("utf-8")


def test_it_names_every_hook_field_and_member():
    names = {*OFFERED_BY, *wsrp.kernels.__all__, *dir(wsrp.Search)}
    names |= {*dir(wsrp.Problem(wsrp.sample_instance()))}
    names |= {field.name for kind in OFFERED_BY.values() for field in attrs.fields(kind)}
    shown = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", TEXT))))
    assert {name for name in names if not name.startswith("_")} - shown == set()


def test_it_lists_every_rule_of_the_check():
    assert [rule for rule in Rule if f"\n| {rule.value} |" not in TEXT] == []


def example_term(name):
    (block,) = (b for b in re.findall(r"```python\n(.*?)```", TEXT, re.S) if f"def {name}(" in b)
    assert len(block.splitlines()) <= 15
    variables = {"np": np, "wsrp": wsrp}
    exec(block.split("\n\n\n")[0], variables)
    return wsrp.Term(name, variables[name])


@pytest.mark.parametrize(
    ("name", "plan", "cost"),
    [
        ("paid_waiting", [0, 0, 1, 1], 0.5 * 10 + 0.5 * 20),
        ("paid_waiting", [3, 0, 1, 3], 2.5 * 40),
        ("familiar_faces", [0, 1, 0, 1], 0),
        ("familiar_faces", [0, 1, 2, 3], 4),
    ],
)
def test_the_example_terms_cost_what_they_say(name, plan, cost):
    visits = [{"start": start} for start in (480, 540, 600, 660)]
    instance = day(visits, [{"hourly_cost": rate} for rate in (10, 20, 30, 40)])
    problem = wsrp.Problem(instance, terms=[example_term(name)])
    assert wsrp.Score(problem, np.array(plan), problem.start).terms[name] == pytest.approx(cost)


@pytest.mark.parametrize("name", ["paid_waiting", "familiar_faces"])
def test_the_example_terms_pass_the_check(name):
    testing.check_plugin(example_term(name))
