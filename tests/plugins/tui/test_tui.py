import contextlib
import io
import os
import pty
import re
import subprocess
import sys

import attrs
import pytest
from rich.cells import cell_len
from rich.console import Console

import wsrp
from support import cli, random_day
from support.genes import CROSSOVERS, MUTATIONS
from wsrp_tui import _curve, _displays, _figures
from wsrp_tui._dashboard import Dashboard

SEARCHING = wsrp.Phase(name="searching", instance="monday", engine="genga")
COMPILING = attrs.evolve(SEARCHING, name="compiling")
PROBLEM = wsrp.Problem(random_day(1, visits=12, windows=True))
SCORE = wsrp.Score(PROBLEM, [0] * PROBLEM.slot_count, PROBLEM.start)


def progress(**fields):
    usual = {"fraction_done": 0.25, "seconds": 2.0, "evaluations": 900_000, "best": SCORE}
    usual |= {"mean_cost": 5e7, "diversity": 0.4, "bound": None, "operators": ()}
    return wsrp.Progress(**usual | fields)


def statistics(name):
    figures = {"uses": 123_456, "improved": 789, "new_best": 42, "seconds": 0.5}
    return wsrp.OperatorStatistics(name=name, kind="crossover", **figures)


def screen(*events, size=(80, 24), encoding="utf-8"):
    dashboard, file = Dashboard(), io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    for event in events:
        dashboard.listen(event)
    Console(file=file, width=size[0], height=size[1]).print(dashboard)
    return file.buffer.getvalue().decode(encoding)


def test_it_shows_every_figure():
    shown = screen(SEARCHING, progress(operators=(statistics("ux"),)))
    hard = sum(breach.hard for breach in SCORE.breaches)
    for figure in [
        "genga on monday",
        "25%  2.0 s, 6.0 s left",
        "Not feasible",
        f"breaches {hard} hard, {len(SCORE.breaches) - hard} soft",
        f"preference satisfaction {SCORE.satisfaction:.1%}",
        "mean 50M   diversity 40%   evaluations/s 450,000",
        "best cost",
        "mean cost",
        "time_conflict",
    ]:
        assert figure in shown
    assert re.search(r"ux +123k +789 +42", shown)
    assert "gap" not in shown


def test_it_shows_a_bound_and_leaves_out_what_an_engine_lacks():
    exact = progress(bound=0.9 * SCORE.total, evaluations=0, mean_cost=None, diversity=None)
    shown = screen(SEARCHING, exact)
    assert "gap 10.00%" in shown
    assert not re.search("mean|diversity|evaluations|operator", shown)
    assert "No plan yet  bound 7.00" in screen(SEARCHING, progress(best=None, bound=7))


def test_compiling_is_a_phase_of_its_own():
    assert "The clock is stopped" in screen(SEARCHING, COMPILING)
    assert "ompiling" not in screen(COMPILING, SEARCHING, progress())


@pytest.mark.parametrize("size", [(80, 24), (200, 60), (60, 20), (40, 12), (10, 8)])
@pytest.mark.parametrize("phase", ["searching", "compiling"])
def test_it_fits_whatever_there_is_to_show(size, phase):
    name = "[/b]長い\n\x1b[2J" * 30
    operators = tuple(map(statistics, [name, *CROSSOVERS, *MUTATIONS]))
    events = (
        progress(operators=operators, bound=-1e30),
        attrs.evolve(SEARCHING, name=phase, instance=name),
    )
    shown = screen(*events, size=size)
    assert len(shown.splitlines()) < size[1]
    assert max(map(cell_len, shown.splitlines())) <= size[0]
    assert "\x1b" not in shown


def test_a_terminal_without_unicode_gets_ascii():
    assert "best cost" in screen(SEARCHING, progress(), encoding="ascii")


def test_the_curve_falls_with_the_cost_and_keeps_all_of_a_long_run():
    curve = _curve.Curve()
    for step in range(3000):
        curve.add(_curve.Point(step, 1e6 if step < 1000 else 900 if step < 2000 else 700, None))
    rows = [line.plain for line in curve.lines(39, 6, _curve.ASCII)[:-1]]
    heights = [sum(row[column] != " " for row in rows) for column in range(9, 39)]
    assert heights == [6] * 10 + [2] * 10 + [1] * 10
    assert (rows[0].split()[0], rows[-1].split()[0]) == ("1M", "700")


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0, "0"),
        (724.39, "724.4"),
        (9999.9, "10k"),
        (18_340, "18.3k"),
        (999_999, "1M"),
        (-2.05e6, "-2.05M"),
    ],
)
def test_short_numbers(number, text):
    assert _figures.short(number) == text


def test_a_pipe_gets_plain_lines_on_stderr(monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    done = cli("solve", "--sample", "--engine", "genga", "--max-evaluations", 3000, "--seed", 1)
    assert done.stderr.startswith("Solving sample with genga.\n")
    assert re.fullmatch(r"100% +\d+\.\d s  feasible, best .*", done.stderr.splitlines()[-1])
    assert not re.search("[\x1b\r]", done.stderr)


def test_an_hour_makes_a_short_log(capsys):
    with _displays.plain() as listen:
        for event in (SEARCHING, COMPILING, SEARCHING, COMPILING):
            listen(event)
        for second in range(3601):
            listen(progress(seconds=second, fraction_done=second / 3600))
    log = capsys.readouterr().err
    assert log.count("Compiling") == log.count("100% 3600.0 s") == 1
    assert 30 < log.count("\n") < 100


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_the_dashboard_and_its_cursor_back(no_color):
    ours, theirs = pty.openpty()
    command = "-m wsrp solve --sample --engine genga --max-evaluations 3000 --seed 1"
    environment = os.environ | {"TERM": "xterm-256color", "NO_COLOR": no_color}
    streams, drawn = {"stdout": theirs, "stderr": theirs}, b""
    with subprocess.Popen(
        [sys.executable, *command.split()], env=environment, **streams
    ) as process:
        os.close(theirs)
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 65536):
                drawn += chunk
    os.close(ours)
    assert process.returncode == 0
    assert b"mean cost" in drawn
    assert drawn.rindex(b"\x1b[?25h") > drawn.rindex(b"\x1b[?25l")
    assert bool(re.search(rb"\x1b\[(\d;)*3\dm", drawn)) == (not no_color)
