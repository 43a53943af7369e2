"""An infeasible integer model is not called unbounded when a limit ends the search for a point."""

import warnings

import conepass
import cvxpy as cp
import numpy as np

warnings.simplefilter("ignore")

weights = np.random.default_rng(0).integers(0, 100, (4, 30))
sides = weights.sum(1) // 2

# Meet in the middle: no choice of the 30 columns gives the sides.
halves = (np.arange(2**15)[:, None] >> np.arange(15)) & 1
left = set(map(tuple, halves @ weights[:, :15].T))
assert left.isdisjoint(map(tuple, sides - halves @ weights[:, 15:].T))


def solve(solver):
    x, t = cp.Variable(30, boolean=True), cp.Variable()
    problem = cp.Problem(cp.Maximize(t + cp.sum(x)), [weights @ x == sides, t >= cp.sum(x)])
    problem.solve(solver=solver, time_limit=1)
    return problem.status


assert solve("HIGHS") == "infeasible_or_unbounded"
status = solve(conepass.cvxpy.Presolved("HIGHS"))
assert status in ("infeasible_or_unbounded", "user_limit", "infeasible"), status
