"""The reference in docs/plugins.md is complete."""

import re
from pathlib import Path

import attrs

import wsrp
import wsrp.kernels
from wsrp._plugins.hooks import OFFERED_BY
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
