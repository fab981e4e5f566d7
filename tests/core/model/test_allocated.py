import pytest

import wsrp
from support import day_data


def with_allocated(*names):
    data = day_data([{"start": 540, "allocated": list(names)}], [{}, {}])
    return wsrp.Instance.from_data(data)


def test_the_present_workers_of_a_visit_are_kept():
    day = with_allocated("w1")
    assert wsrp.Instance.from_data(day.to_data()).visits[0].allocated == ("w1",)


@pytest.mark.parametrize(
    ("names", "said"),
    [
        (["nobody"], "there is no worker 'nobody'"),
        (["w1", "w1"], "names 'w1' twice"),
        (["w1", "w2"], "names 2 workers, and the visit needs 1"),
    ],
)
def test_an_allocation_that_cannot_be(names, said):
    with pytest.raises(wsrp.InputError, match=f"allocated.*{said}"):
        with_allocated(*names)
