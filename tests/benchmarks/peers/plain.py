"""The cost and the paper's repairs in plain Python, on lists, for the GA frameworks."""

import math
import random
import time

import numpy as np

POPULATION = 100
TENTH = POPULATION // 10
MUTATION_RATE = 0.3
TOURNAMENT = 3
BLIND_DRAWS = 6


class Model:
    """wsrp's summed tables as lists, which Python indexes much faster than arrays."""

    def __init__(self, problem):
        costs, limits = problem.costs, problem.limits
        self.slots, self.workers = problem.slot_count, problem.worker_count
        self.assign, self.between = costs.assign.tolist(), costs.between.tolist()
        self.first, self.last = costs.first.tolist(), costs.last.tolist()
        self.load, self.idle = costs.load.tolist(), costs.idle.tolist()
        self.all_idle, self.duration = sum(self.idle), costs.duration.tolist()
        self.allowed, self.follows = limits.allowed.tolist(), limits.follows.tolist()
        self.max_minutes = limits.max_minutes.tolist()
        self.candidates = [np.flatnonzero(row).tolist() for row in limits.allowed]
        self.preferred = [np.flatnonzero(row).tolist() for row in problem.preference]

    def random_genes(self):
        return random.choices(range(self.workers), k=self.slots)

    def cost(self, genes):
        assign, between, first, duration = self.assign, self.between, self.first, self.duration
        total, latest, minutes = self.all_idle, {}, {}
        for slot, worker in enumerate(genes):
            if worker in latest:
                total += assign[slot][worker] + between[latest[worker]][slot]
                minutes[worker] += duration[slot]
            else:
                total += assign[slot][worker] + first[slot][worker]
                minutes[worker] = duration[slot]
            latest[worker] = slot
        for worker, slot in latest.items():
            total += self.last[slot][worker] - self.idle[worker]
            for side, at, step, per_minute in self.load[worker]:
                if (past := side * (minutes[worker] - at)) > 0:
                    total += step + per_minute * past
        return total

    def tcr(self, genes):
        for later, preferred in enumerate(self.preferred):
            for earlier in range(later):
                if genes[earlier] == genes[later] and not self.follows[earlier][later]:
                    others = [w for w in preferred or range(self.workers) if w != genes[later]]
                    genes[later] = random.choice(others or [genes[later]])
        return genes

    def wsr(self, genes):
        """One sweep in start order, knowing each worker's slots on either side."""
        allowed, follows, duration, most = (
            self.allowed,
            self.follows,
            self.duration,
            self.max_minutes,
        )
        latest, upcoming = [None] * self.workers, [None] * self.workers
        minutes, following = [0.0] * self.workers, [None] * self.slots
        for slot in reversed(range(self.slots)):
            worker = genes[slot]
            following[slot], upcoming[worker] = upcoming[worker], slot
            minutes[worker] += duration[slot]
        for slot, worker in enumerate(genes):
            upcoming[worker], before = following[slot], latest[worker]
            late = before is not None and not follows[before][slot]
            if late or not allowed[slot][worker] or minutes[worker] > most[worker]:
                minutes[worker] -= duration[slot]
                genes[slot] = worker = self._draw(slot, worker, latest, upcoming, minutes)
                minutes[worker] += duration[slot]
            latest[worker] = slot
        return genes

    def _draw(self, slot, present, latest, upcoming, minutes):
        follows, candidates = self.follows, self.candidates[slot]

        def fits(worker):
            before, after = latest[worker], upcoming[worker]
            return (
                (before is None or follows[before][slot])
                and (after is None or follows[slot][after])
                and minutes[worker] + self.duration[slot] <= self.max_minutes[worker]
            )

        for _ in range(min(len(candidates), BLIND_DRAWS)):
            if fits(worker := random.choice(candidates)):
                return worker
        return random.choice(list(filter(fits, candidates)) or [present])


class Log:
    """The clock of a run, and its best plan."""

    def __init__(self, seconds, version):
        self._limit, self._version, self._began = seconds, version, time.perf_counter()
        self._genes, self._cost, self._trace, self._evaluations = None, math.inf, [], 0

    def running(self):
        return time.perf_counter() - self._began < self._limit

    def note(self, genes, cost, evaluations):
        self._evaluations += evaluations
        if cost < self._cost:
            self._genes, self._cost = list(genes), float(cost)
            self._trace.append((time.perf_counter() - self._began, self._cost))

    def result(self):
        return (
            self._genes,
            None,
            {
                "claimed": self._cost,
                "took": time.perf_counter() - self._began,
                "evaluations": self._evaluations,
                "trace": self._trace,
                "version": self._version,
            },
        )
