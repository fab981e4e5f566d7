import numpy as np

import wsrp
import wsrp_whole_routes
from wsrp_devkit import testing


def test_keeps_the_rules_of_a_crossover():
    testing.check_plugin(wsrp_whole_routes)


def test_the_chosen_workers_get_their_routes_from_the_other_parent():
    problem = wsrp.Problem(testing.small_day(slots=30, workers=8))
    first, second = np.random.default_rng(1).integers(8, size=(2, 50, 30), dtype=np.int32)
    rng = np.random.default_rng(2)
    one, other = wsrp_whole_routes.whole_routes(first, second, rng, problem, share=0.25)

    chosen = np.random.default_rng(2).random((50, 8)) < 0.25
    for pair, worker in np.argwhere(chosen):
        assert np.array_equal(one[pair] == worker, second[pair] == worker)
        assert np.array_equal(other[pair] == worker, first[pair] == worker)
    assert 0.3 < (one == first).mean() < 0.9
