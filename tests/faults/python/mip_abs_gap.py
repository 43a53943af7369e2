"""With mip_rel_gap=0 the optimum is exact: the default mip_abs_gap is in the user's units."""

import warnings

import conepass
import cvxpy as cp
import numpy as np

warnings.simplefilter("ignore")


def solve(solver):
    rng = np.random.default_rng(0)
    weight, value = rng.integers(20, 90, (3, 25)), rng.integers(20, 90, 25) + 1e7
    take = cp.Variable(25, boolean=True)
    problem = cp.Problem(cp.Maximize(value @ take), [weight @ take <= weight.sum(1) // 2])
    return problem.solve(solver=solver, mip_rel_gap=0), problem.status


assert abs(solve("HIGHS")[0] - 130000867) < 0.1
found = solve(conepass.cvxpy.Presolved("HIGHS"))
assert abs(found[0] - 130000867) < 0.1, found
