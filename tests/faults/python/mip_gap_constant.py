"""HiGHS's relative gap refers to the whole objective, with what presolve makes constant."""

import warnings

import conepass
import cvxpy as cp
import numpy as np

warnings.simplefilter("ignore")


def solve(solver):
    rng = np.random.default_rng(2)
    weight, value = rng.integers(20, 90, (3, 30)), rng.integers(20, 90, 30) + 100_000
    take, paid = cp.Variable(30, boolean=True), cp.Variable()
    rows = [weight @ take <= weight.sum(1) // 2, cp.sum(take) <= paid, paid == 15]
    problem = cp.Problem(cp.Maximize(value @ take - 100_000 * paid), rows)
    return problem.solve(solver=solver), problem.status


assert abs(solve("HIGHS")[0] - 995) < 0.1
found = solve(conepass.cvxpy.Presolved("HIGHS"))
assert abs(found[0] - 995) < 0.1, found
