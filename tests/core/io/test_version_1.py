"""Files of version 1 must open for ever. Never edit the fixtures: add new ones."""

import json
from pathlib import Path

import wsrp

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_an_instance_loses_no_field(tmp_path):
    wsrp.write_instance(wsrp.read_instance(FIXTURES / "instance-v1.json"), tmp_path / "copy.json")
    original = json.loads((FIXTURES / "instance-v1.json").read_bytes())
    assert json.loads((tmp_path / "copy.json").read_bytes()) == original


def test_a_plan_scores_what_it_states_and_loses_no_field(tmp_path):
    instance = wsrp.read_instance(FIXTURES / "instance-v1.json")
    score = wsrp.score(instance, wsrp.read_plan(FIXTURES / "plan-v1.json", instance))
    wsrp.write_plan(score, tmp_path / "copy.json")
    original = json.loads((FIXTURES / "plan-v1.json").read_bytes())
    copy = json.loads((tmp_path / "copy.json").read_bytes())
    assert copy == original | {"memory": copy["memory"]}
    assert score.satisfaction == 1 - 4.75 / 15
