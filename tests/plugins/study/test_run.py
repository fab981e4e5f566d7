import io
import json
import shlex
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from rich.console import Console

import wsrp
from support import cli, random_day
from wsrp_study._configuration import Budget, Objective
from wsrp_study._database import opened
from wsrp_study._running import display
from wsrp_study._running.design import Design
from wsrp_study._running.grid import read_grids
from wsrp_study._running.pool import Crew
from wsrp_study._running.study import Study
from wsrp_study._task import CHECKPOINTS, Day, Task, perform, thin

QUICK = ("--runs", 2, "--max-evaluations", 600, "--jobs", 1)


@pytest.fixture(scope="module")
def first_study(days, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "grid.toml").write_text('engine = ["ssga", "genga"]\ncrossover = ["ox", "ux"]')
    ran = cli(
        "study", "run", *days, "--db", folder / "s.db", "--grid", folder / "grid.toml", *QUICK
    )
    assert ran.returncode == 0, ran.stderr
    return folder, ran.stdout


@pytest.fixture
def db(first_study, tmp_path):
    return shutil.copy(first_study[0] / "s.db", tmp_path / "s.db")


@pytest.fixture
def again(first_study, db):
    grid = first_study[0] / "grid.toml"
    return lambda *words: cli("study", "run", "--db", db, "--grid", grid, *QUICK, *words)


def test_it_first_says_how_many_runs_and_how_long(first_study):
    assert first_study[1].startswith(
        "4 configurations × 2 instances × 2 runs = 16 runs of 600 evaluations.\n"
        "0 stored; 16 to go, about 2 s with 1 at once.\nMade 16 runs"
    )


def test_a_stored_run_is_the_run_that_solve_makes(db, days, select):
    query = """SELECT name, options, seed, cost, satisfaction, terms, plugins, plan,
        evaluations_to_best FROM runs JOIN plans USING (id) JOIN instances i ON i.id = instance
        JOIN configurations c ON c.id = configuration"""
    rows = select(db, query)
    assert len(rows) == 16
    for name, options, seed, cost, satisfaction, terms, plugins, plan, to_best in rows:
        day = wsrp.read_instance(days[0].with_stem(name))
        result = wsrp.solve(day, seed=seed, max_evaluations=600, **json.loads(options))
        assert (cost, satisfaction) == (result.score.total, result.score.satisfaction)
        assert (json.loads(terms), to_best) == (result.score.terms, result.trace[-1].evaluations)
        assert wsrp.Plan.from_data(json.loads(plan)).routes == result.plan.routes
        assert json.loads(plugins) == result.plan.run["plugins"]


def test_run_k_starts_from_one_population(db, select):
    first = "json_extract(trace, '$[0][1]'), json_extract(trace, '$[0][2]')"
    starts = select(db, f"SELECT DISTINCT instance, run, {first} FROM runs")
    assert [evaluations for _, _, evaluations, _ in starts] == [100] * 4
    assert len({cost for *_, cost in starts}) == 4


def test_a_grown_study_adds_only_what_is_missing(again, db, days, grid, select):
    before = select(db, "SELECT * FROM runs")
    assert "Made 0 runs" in again(*days).stdout
    grown = again(*days, "--grid", grid(engine="ssga", crossover="cx"), "--runs", 3)
    assert "16 stored; 14 to go" in grown.stdout
    after = select(db, "SELECT * FROM runs")
    assert (after[:16], len(after)) == (before, 30)


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (("--max-evaluations", 700), "Pass --max-evaluations 600"),
        (("--time-limit", 1), "a budget of 600 evaluations, not 600 evaluations or 1 s"),
        (("--seed", 2), "Pass --seed 1"),
        (("--weight", "preference=50"), "has another cost"),
        (("--weight", "preference"), "takes NAME=VALUE"),
        (("--term", "nothing"), "No term named"),
        (("--set", "ssga.population=4"), "in a grid file"),
        (("--time-limit", "nan"), "--time-limit must be"),
        (("--runs", 10**9), "Ask for fewer"),
        (("--scheduler", "tcp://127.0.0.1:0"), "--jobs cannot go with --scheduler"),
    ],
)
def test_what_does_not_fit_is_refused(again, db, days, flags, complaint):
    before = db.read_bytes()
    refused = again(*days, *flags)
    assert (refused.returncode, db.read_bytes()) == (2, before)
    assert complaint in refused.stderr


def test_a_changed_instance_is_refused_and_a_reformatted_one_is_not(again, days, tmp_path):
    moved = tmp_path / "monday.json"
    moved.write_text(json.dumps(json.loads(days[0].read_text()), indent=7, sort_keys=True))
    assert "Made 0 runs" in again(moved).stdout
    wsrp.write_instance(random_day(9), moved)
    assert "ran on 'monday' before it was changed" in again(moved).stderr
    assert "another instance is also called 'monday'" in again(days[0], moved).stderr


def test_other_differences_are_named(again, db, days, tmp_path, select):
    select(db, """UPDATE runs SET plugins = '{"wsrp-ox": "0.0.1"}' WHERE id = 1""")
    warnings = again(shutil.copy(days[0], tmp_path / "twin.json"), "--max-evaluations", 200).stderr
    assert "another budget: 600 evaluations" in warnings
    assert "are the same day" in warnings
    assert "Earlier runs used wsrp-ox 0.0.1" in warnings


def test_without_a_budget_each_instance_keeps_its_own(first_study, db, days, tmp_path, select):
    command = "study", "run", "--db", db, "--grid", first_study[0] / "grid.toml", "--runs", 2, *days
    select(db, "UPDATE instances SET max_evaluations = 200 WHERE name = 'tuesday'")
    assert "16 runs of 600 evaluations / 200 evaluations.\n16 stored" in cli(*command).stdout
    refused = cli(*command, shutil.copy(days[0], tmp_path / "new.json"))
    assert "has several budgets. Give 'new' a --time-limit" in refused.stderr


def test_two_commands_at_once_cannot_mix_budgets(days, grid, tmp_path, select):
    def study(database, evaluations):
        budget, day = Budget(None, evaluations), Day.of(days[0], wsrp.read_instance(days[0]))
        rivals = read_grids([str(grid(engine="ssga"))], budget)
        settings = {"runs": 1, "seed": 1, "objective": Objective(), "budgets": {day.name: budget}}
        return Study(database, Design(days=[day], configurations=rivals, **settings), False)

    with opened(tmp_path / "s.db", create=True) as database, ThreadPoolExecutor(1) as thread:
        crew = Crew(lambda task: thread.submit(perform, task), lambda: 1)
        first, second = study(database, 200), study(database, 300)
        assert len(list(first.complete(first.design.tasks(), crew))) == 1
        with pytest.raises(wsrp.InputError, match="a budget of 200 evaluations"):
            list(second.complete(second.design.tasks(), crew))
    query = "SELECT max_evaluations, evaluations FROM instances, runs"
    assert select(tmp_path / "s.db", query) == [(200, 200)]


def test_a_file_that_is_no_study_is_left_alone(days, tmp_path, select):
    text = shutil.copy(days[0], tmp_path / "day.json")
    select(tmp_path / "other.db", "CREATE TABLE mine (x)")
    for path in text, tmp_path / "other.db":
        before = path.read_bytes()
        refused = cli("study", "run", days[0], "--db", path, *QUICK)
        assert (refused.returncode, path.read_bytes()) == (2, before)
        assert path.name in refused.stderr


def test_failures_are_recorded_and_the_rest_go_on(toys, days, grid, tmp_path, select, monkeypatch):
    db, query = tmp_path / "s.db", "SELECT status, error FROM runs ORDER BY configuration"
    command = "study", "run", days[0], "--db", db, *QUICK, "--runs", 1, "--grid"
    ran = cli(*command, grid(engine="ssga", crossover=["raising", "fatal", "chatty"]))
    assert ran.returncode == 0
    assert "2 runs failed" in ran.stderr
    assert select(db, query) == [
        ("failed", "The crossover 'raising' (from toys) raised ValueError: a slip"),
        ("failed", "The run ended its process twice (signal 9, Killed)."),
        ("finished", None),
    ]
    assert "2 failed runs are left out" in cli("study", "report", db).stdout
    monkeypatch.setenv("TOYS_MENDED", "yes")
    assert cli(*command, grid(engine="ssga", crossover="raising")).returncode == 1
    assert cli(*command, grid(engine="ssga", crossover="raising"), "--retry-failed").returncode == 0
    assert select(db, query)[0] == ("finished", None)


def test_a_race_drops_losers_and_prints_a_command_that_works(days, grid, tmp_path, select):
    rivals = grid(engine="ssga", crossover_rate=[0, 0.9], mutation_rate=[0, 0.4], repair="none")
    db, budget = tmp_path / "s.db", ("--max-evaluations", 3000, "--weight", "preference=20")
    command = "study", "race", *days, "--db", db, "--grid", rivals, "--jobs", 1, *budget
    lines = cli(*command).stdout.splitlines()
    counts = [n for (n,) in select(db, "SELECT count(*) FROM runs GROUP BY configuration")]
    assert counts[0] == 5 < counts[3]
    assert f"The race used {sum(counts)} of the full grid's 64 runs" in "\n".join(lines)
    assert lines[-2] == "Winner: ssga rsm-ox repair=none Pc=0.9 Pm=0.4"
    cli(*shlex.split(lines[-1])[1:], "--quiet", "--output", tmp_path / "plan.json")
    run = json.loads((tmp_path / "plan.json").read_text())["run"]
    assert (run["parameters"]["ssga.mutation_rate"], run["weights"]["preference"]) == (0.4, 20)
    resumed = cli(*command).stdout
    assert "Made 0 runs" in resumed
    assert resumed.splitlines()[-2:] == lines[-2:]


def test_any_engine_runs_on_one_core_under_a_time_limit(days, grid):
    def idle(search, *, jobs):
        while search.running():
            search.offer([jobs] * search.problem.slot_count)

    class Plugin:
        @wsrp.hookimpl
        def wsrp_engines(self):
            parameters = (wsrp.Parameter("jobs", 0),)
            return [wsrp.Engine("idle", idle, parameters=parameters, counts_evaluations=False)]

    with wsrp.registry().including(Plugin()):
        rivals = [str(grid(engine="idle"))]
        with pytest.raises(wsrp.InputError, match="Give a time limit"):
            read_grids(rivals, Budget(None, 100))
        (engine,) = read_grids(rivals, budget := Budget(0.05, None))
        day = Day.of(days[0], wsrp.read_instance(days[0]))
        outcome = perform(Task(day, engine, 1, 7, budget, Objective()))
    assert (engine.label, outcome["status"]) == ("idle", "finished")
    assert outcome["seconds"] >= 0.05
    assert json.loads(outcome["plan"])["run"]["parameters"] == {"idle.jobs": 1}


def test_a_terminal_shows_progress_and_leaders(again, days, monkeypatch):
    screen = Console(file=io.StringIO(), force_terminal=True, highlight=False, _environ={})
    monkeypatch.setattr(display, "console", lambda **_: screen)
    again(*days)
    for text in "16 of 16 runs", "Leaders by cost", "genga rsm-ux":
        assert text in screen.file.getvalue()


def test_a_thinned_trace_is_exact_at_the_checkpoints():
    trace = [wsrp.Improvement(0, step, -step) for step in range(1, 9000)]
    thinned = thin(trace, Budget(None, 10_000))
    assert (thinned[0], thinned[-1], len(thinned)) == (trace[0], trace[-1], 26)
    assert [step.evaluations for step in thinned[1:-1]] == [int(c * 1e4) for c in CHECKPOINTS[:-1]]
