import csv

import numpy as np
import pytest
from scipy import stats

from support import data_folder
from wsrp_study._metrics import metrics, ranks
from wsrp_study._reporting.charts import cliques
from wsrp_study._reporting.paper import engine_summary, mark_winners
from wsrp_study._statistics import (
    critical_difference,
    friedman,
    holm,
    significantly_worse,
    superiority,
    wilcoxon,
)


def test_costs_with_ties():
    dev, best, score = metrics(np.array([[10.0, 10, 15], [40, 20, 30]]))
    assert dev == pytest.approx([(0 + 100) / 2, 0, (50 + 50) / 2])
    assert best == pytest.approx([0.5, 1, 0])
    assert score == pytest.approx([(4 - 2) / 4, 1, (4 - 3) / 4])


def test_satisfaction_is_better_when_higher():
    dev, best, score = metrics(-np.array([[0.8, 0.6], [0.5, 0.5]]))
    assert dev == pytest.approx([0, 12.5])
    assert (best.tolist(), score.tolist()) == ([1, 0.5], [1, 0.5])


def test_a_best_value_of_zero():
    dev, best, score = metrics(np.array([[0.0, 0, 7], [2, 3, 2]]))
    assert dev == pytest.approx([0, 25, 50])
    assert (best.tolist(), score.tolist()) == ([1, 0.5, 0.5], [1, 0.5, 0.5])


def test_rounding_noise_is_a_tie_but_a_penny_is_not():
    assert metrics(np.array([[0.1 + 0.2, 0.3], [1e6, 1e6 + 0.01]])).best.tolist() == [1, 0.5]


def test_one_configuration_is_the_best():
    assert [column.tolist() for column in metrics(np.array([[5.0]]))] == [[0], [1], [1]]


def test_the_papers_summary_of_its_table_6():
    with data_folder("paper-table6.csv").open() as file:
        rows = [
            row | {name: float(row[name]) for name in ("cost", "seconds_to_best")}
            for row in csv.DictReader(file)
        ]
    ssga, genga = engine_summary(mark_winners(rows))
    assert (round(genga["better_on"], 2), round(ssga["better_on"], 2)) == (85.71, 14.29)
    assert round(ssga["seconds_to_best"], 2) == 173.95
    assert round(genga["seconds_to_best"], 2) == 189.88


@pytest.mark.parametrize("seed", range(5))
def test_ranks_and_friedman_agree_with_scipy(seed):
    values = np.random.default_rng(seed).integers(0, 4, (9, 5)).astype(float)
    assert (ranks(values) == stats.rankdata(values, axis=1)).all()
    assert friedman(values)[:2] == pytest.approx(tuple(stats.friedmanchisquare(*values.T)))


def test_concordance_runs_from_no_difference_to_full_agreement():
    assert friedman(np.ones((4, 3))) == (0, 1, 0)
    assert friedman(np.tile([1.0, 2, 3], (4, 1))).concordance == 1


def test_holm():
    assert holm(np.array([0.04, 0.01, 0.03, 0.6])) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_wilcoxon_leaves_out_ties_and_ranks_relative_differences():
    assert wilcoxon(np.ones(8), np.array([1.0, 1, 2, 3, 4, 5, 6, 7])) == 2 / 2**6
    assert wilcoxon(np.ones(3), np.ones(3)) == 1
    assert wilcoxon(np.array([1.0, 1, 1, 1, 1100]), np.array([2.0, 3, 4, 5, 1000])) == 4 / 2**5


def test_superiority_counts_ties_as_half_and_skips_missing_runs():
    assert superiority(np.array([[1, 3, np.nan]]), np.array([[2.0, 3, 4]])) == 4.5 / 6


def test_critical_difference_of_four_rivals_on_fourteen_instances():
    assert critical_difference(14, 4) == pytest.approx(2.569 * (20 / 84) ** 0.5, abs=1e-3)


def test_cliques_are_the_largest_groups():
    assert cliques([1, 1.5, 2.2, 2.4, 6], 1) == [(0, 1), (1, 3)]


def test_racing_drops_only_the_clearly_worse():
    values = np.array([[1.0, 2, 3, np.inf], [2, 1, 3, np.inf]] * 3)
    assert significantly_worse(values).tolist() == [False, False, True, True]
    assert not significantly_worse(values[:, :2]).any()
    assert significantly_worse(values[:, [0, 3]]).tolist() == [False, True]
    assert not significantly_worse(np.full((6, 3), np.inf)).any()
