"""A fitness term that evens out the workers' days."""

import wsrp


def fairness(day):
    """The standard deviation of the workers' visit minutes"""
    # Somebody who is off or absent on every day would count as idle, and skew the mean.
    at_work = (day.working & ~day.away).any(axis=0)
    return wsrp.Spread(wsrp.Measure.VISITING, by="std", among=at_work)


@wsrp.hookimpl
def wsrp_terms():
    return [wsrp.Term("fairness", fairness, group="fairness", weight=5.0)]
