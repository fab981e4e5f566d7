"""What the paper's two GAs have in common, and what sets them apart."""

from collections import Counter

import numpy as np
import pytest

import wsrp
from support import all_plans, day, random_day, with_rules
from support.genes import CROSSOVERS, MUTATIONS, open_problem

both = pytest.mark.parametrize("engine", ["ssga", "genga"])

DAYS = {
    "fixed": wsrp.Problem(random_day(1, visits=12, workers=6)),
    "timed": wsrp.Problem(random_day(1, visits=12, workers=6, windows=True)),
}


@both
@pytest.mark.parametrize("kind", DAYS)
@pytest.mark.parametrize("crossover", CROSSOVERS)
def test_all_32_pairs_improve_on_the_first_population(engine, kind, crossover):
    problem = DAYS[kind]
    first = wsrp.solve(problem, engine=engine, repair=[], max_evaluations=100, seed=1)
    for mutation in MUTATIONS:
        operators = {"crossover": crossover, "mutation": mutation, "repair": []}
        result = wsrp.solve(problem, engine=engine, max_evaluations=2000, seed=1, **operators)
        assert result.evaluations == 2000
        assert [entry.name for entry in result.operators if entry.uses] == [crossover, mutation]
        assert result.score.total < first.score.total
        assert wsrp.score(problem, result.plan).total == pytest.approx(result.trace[-1].cost)


@both
@pytest.mark.parametrize("seed", range(3))
def test_a_tiny_day_is_solved_to_the_best_chromosome(engine, seed):
    problem = wsrp.Problem(random_day(seed, visits=4))
    plans = all_plans(problem)
    best = problem.evaluate(plans[(plans >= 0).all(axis=1)]).min()
    result = wsrp.solve(problem, engine=engine, repair=[], max_evaluations=3000, seed=1)
    assert result.score.total == pytest.approx(best)


@both
def test_the_sample_is_solved_feasibly_with_the_papers_winners(engine):
    result = wsrp.solve(wsrp.sample_instance(), engine=engine, max_evaluations=20_000, seed=1)
    run = result.plan.run
    assert result.score.feasible
    assert run["crossover"] == [{"ssga": "ox", "genga": "ux"}[engine]]
    assert (run["mutation"], run["repair"]) == (["rsm"], ["tcr", "wsr"])
    rates = [run["parameters"][f"{engine}.{name}_rate"] for name in ("crossover", "mutation")]
    assert (run["parameters"][f"{engine}.population"], rates) == (100, [1, 0.3])


@both
@pytest.mark.parametrize("population", [2, 3, 5, 7, 11, 101])
@pytest.mark.parametrize(("visits", "workers"), [(0, 0), (0, 2), (1, 1), (1, 3), (4, 1)])
def test_small_days_and_odd_populations(engine, population, visits, workers):
    instance = day([{"start": 60 * index} for index in range(visits)], [{}] * workers)
    settings = {"population": population}
    result = wsrp.solve(instance, engine=engine, parameters=settings, max_evaluations=300, seed=1)
    assert result.score.feasible
    assert sum(len(route.visits) for route in result.plan.routes) == visits


@both
def test_rates_decide_how_often_operators_run(engine):
    rates = {"crossover_rate": 0.5, "mutation_rate": 0.1}
    result = wsrp.solve(
        DAYS["fixed"], engine=engine, parameters=rates, max_evaluations=20_000, seed=1
    )
    crossover, mutation, tcr, wsr = (entry.uses for entry in result.operators)
    children = (wsr - 100) / (1.1 if engine == "genga" else 1)
    assert tcr == 100
    assert crossover / children == pytest.approx(0.5, abs=0.03)
    assert mutation / children == pytest.approx(0.1, abs=0.02)


def generations(engine, monkeypatch, count=15):
    """Each generation's costs, its brood, and the costs of the generation after it."""
    seen, breed = [], wsrp.Breeder.breed

    def spy(self, population, costs, *arguments, **options):
        assert DAYS["fixed"].evaluate(population) == pytest.approx(costs)
        brood = breed(self, population, costs, *arguments, **options)
        seen.append((costs.copy(), wsrp.Brood(*(array.copy() for array in brood))))
        return brood

    monkeypatch.setattr(wsrp.Breeder, "breed", spy)
    wsrp.solve(DAYS["fixed"], engine=engine, max_evaluations=110 * (count + 2), seed=1)
    return [(*seen[index], seen[index + 1][0]) for index in range(count)]


def test_genga_keeps_the_best_tenth_and_takes_in_a_tenth_of_newcomers(monkeypatch):
    for costs, brood, following in generations("genga", monkeypatch):
        children, newcomers = brood.costs[:100], brood.costs[100:]
        assert len(newcomers) == 10
        assert sorted(following) == sorted(
            [*sorted(costs)[:10], *sorted(children)[:80], *newcomers]
        )


def test_ssga_gives_the_parents_places_to_the_best_two_of_four(monkeypatch):
    pairs_checked = 0
    for costs, brood, following in generations("ssga", monkeypatch):
        matings = np.bincount(brood.parents.ravel(), minlength=100)
        assert np.array_equal(following[matings == 0], costs[matings == 0])
        assert (following <= costs).all()
        assert following.min() == min(costs.min(), brood.costs.min())
        for pair, places in enumerate(brood.parents.T):
            if (matings[places] == 1).all():
                four = [*costs[places], *brood.costs[2 * pair : 2 * pair + 2]]
                assert sorted(following[places]) == sorted(four)[:2]
                pairs_checked += 1
    assert pairs_checked > 10


def test_parents_are_the_best_of_two_separate_threes():
    pairs = Counter()

    def engine(search):
        breeder = wsrp.Breeder(search, crossover_rate=0, mutation_rate=0)
        population, _ = breeder.first_population(6)
        for _ in range(400):
            brood = breeder.breed(population, np.arange(6.0))
            pairs.update(tuple(sorted(pair)) for pair in brood.parents.T.tolist())

    wsrp.solve(open_problem(2, 2), engine=engine, max_evaluations=10_000, seed=1)
    shares = {pair: count / pairs.total() for pair, count in pairs.items()}
    assert shares == pytest.approx({(0, 1): 0.6, (0, 2): 0.3, (0, 3): 0.1}, abs=0.05)


def test_equal_children_are_scored_once_and_each_gets_its_own_cost():
    batches = []

    def by_first_gene(day):
        def cost(plans, starts):
            batches.append(len(plans))
            return plans[:, 0].astype(float)

        return wsrp.General(cost)

    problem = wsrp.Problem(random_day(1, visits=3, workers=2), terms=[by_first_gene])

    def engine(search):
        breeder = wsrp.Breeder(search, crossover_rate=0, mutation_rate=0)
        plans, costs = breeder.first_population(100)
        assert len(np.unique(plans, axis=0)) <= batches[0] < 30
        assert np.array_equal(costs, problem.evaluate(plans))

    assert wsrp.solve(problem, engine=engine, seed=1).evaluations == 100


@both
@pytest.mark.parametrize("days", [1, 3])
@pytest.mark.parametrize("windows", [False, True])
def test_every_operator_and_repair_runs_with_rules_and_on_weeks(engine, days, windows):
    instance = random_day(4, visits=12, workers=5, windows=windows)
    problem = wsrp.Problem(with_rules(instance, 4, days=days, shifts=True, modes=True))
    first = wsrp.solve(problem, engine=engine, repair=[], max_evaluations=100, seed=1)
    choices = [{"crossover": name} for name in CROSSOVERS]
    choices += [{"mutation": name} for name in MUTATIONS]
    choices += [{"repair": ["tcr", "wsr", "descent"], "parameters": {"descent.workers": 2}}]
    for choice in choices:
        result = wsrp.solve(problem, engine=engine, max_evaluations=600, seed=1, **choice)
        assert all(entry.uses for entry in result.operators)
        assert result.score.total < first.score.total
        assert wsrp.score(problem, result.plan).total == pytest.approx(result.trace[-1].cost)
