import json
from collections import Counter

import attrs
import pytest

import wsrp
from support import cli, data_folder, run_wsrp
from wsrp_generator._days import make_day
from wsrp_generator._sizes import PRESETS, Size
from wsrp_generator._weeks import make_days


def generated(*arguments):
    done = cli("generate", *arguments)
    assert done.returncode == 0, done.stderr
    return wsrp.Instance.from_data(json.loads(done.stdout))


def size_of(day):
    areas = {area for worker in day.workers for area in worker.areas}
    return Size(len(day.visits), len(day.workers), len(areas | {v.area for v in day.visits}))


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        ("--preset a1", (31, 23, 6)),
        ("--preset B3", (69, 34, 7)),
        ("--preset c7", (6, 349, 6)),
        ("--preset b3 --workers 20", (69, 20, 7)),
        ("", (50, 18, 4)),
        ("--workers 4", (12, 4, 2)),
        ("--visits 0", (0, 2, 1)),
        ("--visits 1 --workers 1", (1, 1, 1)),
        ("--visits 90 --workers 30 --areas 2 --windows", (90, 30, 2)),
    ],
)
def test_sizes(arguments, size):
    assert size_of(generated(*arguments.split())) == size


def test_the_presets_have_the_sizes_of_the_benchmark_days():
    assert len(PRESETS) == 21
    for name, size in PRESETS.items():
        data = json.loads((data_folder("sized") / f"{name}.json").read_bytes())
        assert (len(data["visits"]), len(data["workers"])) == size[:2]


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("size", [(5, 1, 1), (13, 21, 4), (69, 34, 7), (160, 18, 9)])
@pytest.mark.parametrize("seed", range(4))
def test_every_day_has_a_plan_without_a_breach(seed, size, windows):
    day, plan = make_day(Size(*size), seed, windows=windows)
    assert size_of(day) == size
    assert len({visit.area for visit in day.visits}) == size[2]
    assert wsrp.score(day, plan).breaches == ()


def test_a_day_is_believable():
    visits = generated("--visits", 600).visits
    by_hour = Counter(visit.start // 60 for visit in visits)
    assert min(by_hour[8], by_hour[12], by_hour[19]) > 3 * max(by_hour[10], by_hour[15])
    assert 1.5 < len(visits) / len({visit.location for visit in visits}) < 3
    assert 0.05 < sum(visit.workers_needed == 2 for visit in visits) / len(visits) < 0.2
    assert sum(bool(visit.preferred_workers) for visit in visits) > len(visits) / 2
    assert not any(visit.latest_start or visit.after for visit in visits)


def test_windows_come_with_both_kinds_of_link():
    visits = generated("--visits", 200, "--windows").visits
    assert all(visit.latest_start > visit.start for visit in visits)
    assert {visit.after.max_gap for visit in visits if visit.after} == {0, None}


@pytest.mark.parametrize(
    ("size", "days"), [((3, 1, 1), 7), ((20, 9, 2), 2), ((60, 28, 4), 7), ((40, 16, 9), 17)]
)
@pytest.mark.parametrize("seed", range(3))
def test_several_days_have_a_plan_that_keeps_the_home_care_rules(seed, size, days):
    week, plan = make_days(Size(*size), days, seed, windows=seed == 1)
    assert week == week.with_rules("home-care")
    assert wsrp.score(week, plan).breaches == ()


def test_a_week_is_believable():
    week = generated("--days", 7, "--visits", 90)
    days_of_calls = Counter((visit.location, visit.start) for visit in week.visits)
    assert len(days_of_calls) == 90
    assert {5, 7} < set(days_of_calls.values())
    assert {len(worker.days) for worker in week.workers} == {5}
    assert sum(bool(worker.rules.contract_minutes) for worker in week.workers) > 10


def test_the_samples_are_what_the_manual_says():
    day = generated("--visits", 48, "--workers", 16, "--areas", 4)
    week = generated("--days", 7, "--visits", 16, "--workers", 8, "--areas", 2, "--windows")
    for made, sample in (day, wsrp.sample_instance()), (week, wsrp.sample_instance(week=True)):
        assert attrs.evolve(made, name=sample.name) == sample


def test_the_seed_decides_the_day_in_any_process(tmp_path):
    assert run_wsrp("generate", "--seed", 7, "-o", tmp_path / "day.json").returncode == 0
    assert wsrp.read_instance(tmp_path / "day.json") == generated("--seed", 7)
    assert generated("--seed", 7).visits != generated("--seed", 8).visits


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("--preset d1", "The presets are a1-a7"),
        ("--visits 100 --workers 2", "Ask for more workers"),
        ("--visits 10001", "--visits"),
        ("--days 29", "--days"),
        ("--days 28 --visits 2000", "fewer days"),
        ("--workers 0", "--workers"),
        ("-o no/such/folder/day.json", "cannot be written"),
    ],
)
def test_refusals(arguments, complaint):
    done = cli("generate", *arguments.split())
    assert done.returncode == 2
    assert complaint in done.stderr
