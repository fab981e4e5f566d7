import pytest

import wsrp
from support import random_day, with_rules


@pytest.fixture(scope="module", params=["fixed", "week with windows and rules"])
def problem(request):
    """One for each of the two searches."""
    if request.param == "fixed":
        return wsrp.Problem(random_day(3, 30, 8))
    return wsrp.Problem(with_rules(random_day(3, 40, 6, windows=True), 3, days=7))
