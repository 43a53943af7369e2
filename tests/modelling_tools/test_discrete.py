"""The binaries that stand for ordered sets, against trying each run of neighbours."""

import copy
import math

import conepass
import numpy as np
import pytest
from conepass._discrete import Discrete, Lowering, OrderedSet, Subject
from conepass._proved_bounds import ProvedBounds
from pytest import approx
from scipy import optimize


def chain(rng, count=5):
    """Only the first column has bounds. Each other one is held by the one before it."""
    matrix = np.diag(rng.choice([-2, -1, 1, 3], count - 1), 1)[:-1] + np.eye(count - 1, count)
    sides = rng.integers(-4, 1, count - 1), rng.integers(0, 5, count - 1)
    lower, upper = [-2] + [-math.inf] * (count - 1), [3] + [math.inf] * (count - 1)
    return conepass.Problem(rng.normal(size=count), matrix, *sides, lower, upper)


def optimum(problem):
    rows = problem.matrix, problem.row_lower, problem.row_upper
    bounds = problem.column_lower, problem.column_upper
    arguments = {"integrality": problem.integer, "bounds": bounds, "constraints": rows}
    result = optimize.milp(problem.cost, **arguments, options={"mip_rel_gap": 0})
    return result.fun, result.x


@pytest.mark.parametrize("width", [1, 2, 3])
@pytest.mark.parametrize("seed", range(10))
def test_a_set_keeps_the_optimum_and_a_start_stays_feasible(seed, width):
    rng = np.random.default_rng(seed)
    problem, order = chain(rng), rng.permutation(5).tolist()
    cases = []
    for k in range(6 - width):
        case, zeros = copy.deepcopy(problem), order[:k] + order[k + width :]
        case.column_lower[zeros] = case.column_upper[zeros] = 0
        cases.append(optimum(case))
    best, point = min(cases, key=lambda case: case[0])

    lowering = Lowering(problem, Discrete([OrderedSet(width, order, Subject("s", "s", 0))]), str)
    assert optimum(lowering.problem)[0] == approx(best, abs=1e-5)
    activity = lowering.problem.matrix @ lowering.completed(point)
    assert (activity <= lowering.problem.row_upper + 1e-9).all()
    assert (activity >= lowering.problem.row_lower - 1e-9).all()


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize("seed", range(10))
def test_the_premises_alone_prove_a_bound(seed, side):
    problem = chain(np.random.default_rng(seed))
    proved = ProvedBounds(problem)
    bound, sign = proved.bound(4, side), 1 if side == "lower" else -1
    alone = conepass.Problem(sign * np.eye(5)[4], problem.matrix, column_lower=-math.inf)
    for kind, place, end in proved.premises([(4, side)]):
        name = f"{'row' if kind == 'row' else 'column'}_{end}"
        getattr(alone, name)[place] = getattr(problem, name)[place]
    assert sign * optimum(alone)[0] == approx(bound)


def test_no_m_is_guessed():
    problem = conepass.Problem([1, 1], [[1, -1]], row_upper=4, column_lower=[2, 0])
    with pytest.raises(conepass.Error, match="'0' needs an upper bound, because it is semi-cont"):
        Lowering(problem, Discrete(semis=[0]), str)
