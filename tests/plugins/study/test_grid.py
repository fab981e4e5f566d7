import pytest

import wsrp
from wsrp_study._configuration import Budget
from wsrp_study._running.grid import read_grids

BUDGET = Budget(None, 100)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "grid.toml").write_text(text, encoding)
    return read_grids([str(tmp_path / "grid.toml")], BUDGET)


def test_the_papers_grid_holds_its_operator_grid():
    configurations = read_grids(["paper", "operators"], BUDGET)
    assert len({c.label for c in configurations}) == len(configurations) == 576
    assert "ssga cbm-ox Pc=0.5 Pm=0.01" in {c.label for c in configurations}


def test_the_operator_grid_takes_in_new_operators(toys):
    assert "genga rsm-chatty" in [c.label for c in read_grids(["operators"], BUDGET)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_blocks_share_the_keys_above_them(tmp_path, encoding):
    text = """
        engine = "genga"
        [[grid]]
        crossover = ["ox", "ux"]
        genga.population = [100, 20]
        [[grid]]
        engine = "ssga"
        mutation = [["rsm", "cbm"]]
        selection = "even"
        repair = "none"
    """
    configurations = read(tmp_path, text, encoding)
    assert [c.label for c in configurations] == [
        "genga rsm-ox",
        "genga rsm-ox population=20",
        "genga rsm-ux",
        "genga rsm-ux population=20",
        "ssga rsm+cbm-ox even repair=none",
    ]
    assert configurations[-1].command("my day.json") == (
        "wsrp solve 'my day.json' --engine ssga --crossover ox --mutation rsm --mutation cbm "
        "--repair none --selection even"
    )


def test_spelling_out_a_default_makes_no_new_configuration(tmp_path):
    text = 'engine = "genga"\n[[grid]]\n[[grid]]\ncrossover = "ux"\ncrossover_rate = 1'
    assert len(read(tmp_path, text)) == 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "no engine is named"),
        ("engine = ssga", "is not valid TOML.*line 1"),
        ('engine = "sga"', "Did you mean 'ssga'"),
        ('engine = [["ssga"]]', "engine takes names"),
        ("engine = []", "engine has no values"),
        ('engines = ["ssga"]', "Did you mean 'engine'"),
        ('engine = "ssga"\ncrosover = "ox"', "Did you mean 'crossover'"),
        ('engine = "ssga"\nmutation_rte = 0.1', "Did you mean 'mutation_rate'"),
        ('engine = "ssga"\ncrossover = 3', "crossover takes names"),
        ('engine = "ssga"\ncrossover = [[]]', "empty list"),
        ('engine = "ssga"\nmutation_rate = 30', "at most 1"),
        ('engine = "ssga"\nmutation_rate = 2020-01-01', "must be a number"),
        ('engine = "ssga"\nruns = 3', "--runs"),
        ('engine = "ssga"\ngrid = 3', r"Begin each with \[\[grid"),
        ('[[grid]]\nengine = "ssga"\n[[grid]]\nengine = "x"', r"\[\[grid\]\] 2: No engine"),
    ],
)
def test_a_faulty_grid_is_explained(tmp_path, text, complaint):
    with pytest.raises(wsrp.InputError, match=f"grid.toml: .*{complaint}"):
        read(tmp_path, text)


def test_a_misspelt_built_in_grid():
    with pytest.raises(wsrp.InputError, match="Did you mean 'operators'"):
        read_grids(["operator"], BUDGET)


def test_ruins_acceptance_and_parents_have_their_place(tmp_path):
    text = """
        [[grid]]
        engine = "lns"
        ruin = ["random", ["own", "random"]]
        acceptance = "record"
        [[grid]]
        engine = "genga"
        parents = "tournament"
        tournament.size = 5
    """
    alone, together, genetic = read(tmp_path, text)
    assert alone.label == "lns random acceptance=record"
    assert genetic.label == "genga rsm-ux parents=tournament tournament.size=5"
    assert together.command("a.json").startswith(
        "wsrp solve a.json --engine lns --ruin own --ruin random --selection adaptive "
        "--acceptance record"
    )


def test_the_grid_of_ruins_has_each_alone_and_all_together():
    *alone, together = read_grids(["ruins"], BUDGET)
    names = [ruin.name for ruin in wsrp.registry().all(wsrp.Ruin)]
    assert [c.label for c in alone] == [f"lns {name}" for name in names]
    assert together.names("ruin") == names
