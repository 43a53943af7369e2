"""The back ends that come as Python packages."""

import conepass
import cvxpy as cp
import numpy as np
import pytest
from conepass import _scs
from conepass.cvxpy import Presolved


def far_elastic_problem(seed, rows=120):
    """The least violation of equations that hold at a degenerate point of the size 1e11."""
    rng, columns = np.random.default_rng(seed), 2 * rows
    matrix = (rng.random((rows, columns)) < 5 / columns) * rng.normal(size=(rows, columns))
    lower = -1e11 * rng.random(columns) * (rng.random(columns) < 0.6)
    sides = matrix @ (lower * (rng.random(columns) < 0.7))
    cost = np.r_[np.zeros(columns), np.ones(2 * rows)]
    elastic = np.hstack([matrix, np.eye(rows), -np.eye(rows)])
    return conepass.Problem(cost, elastic, sides, sides, np.r_[lower, np.zeros(2 * rows)], np.inf)


@pytest.mark.parametrize("seed", range(20))
def test_highs_ends_though_its_tolerance_is_below_the_noise_in_its_numbers(seed):
    presolved = conepass.presolve(far_elastic_problem(seed), level=0)
    presolved.solve("highs")
    assert max(attempt["iterations"] for attempt in presolved.statistics["attempts"]) < 30_000


def norm_problem():
    rng, x = np.random.default_rng(0), cp.Variable(5)
    return cp.Problem(cp.Minimize(cp.norm(rng.normal(size=(6, 5)) @ x - 1) + cp.norm(x, 3)))


def spoil_scs(monkeypatch, how_often):
    """Returns the list that gets the iterations of each call."""
    call, counts = _scs.Call.__call__, []

    def spoil(*arguments):
        found = call(*arguments)
        counts.append(found["iterations"])
        return found | {"x": found["x"] + 1} if len(counts) <= how_often else found

    monkeypatch.setattr(_scs.Call, "__call__", spoil)
    return counts


def test_the_iterations_of_all_tries_count(monkeypatch):
    counts, problem = spoil_scs(monkeypatch, 1), norm_problem()
    problem.solve(solver=Presolved("SCS"))
    assert len(counts) > 1
    assert problem.solver_stats.num_iters == sum(counts)


@pytest.mark.filterwarnings("ignore")
def test_a_limit_is_spent_once(monkeypatch):
    counts = spoil_scs(monkeypatch, 100)
    norm_problem().solve(solver=Presolved("SCS"), max_iters=300)
    assert len(counts) > 1 and sum(counts) <= 300


def test_the_seconds_are_those_of_this_solve():
    problem = norm_problem()
    problem.solve(solver=Presolved("CLARABEL"))
    seconds = problem.solver_stats.extra_stats["presolve"]["seconds"]
    assert 0 < seconds["solve"] + seconds["postsolve"] <= problem.solver_stats.solve_time
    assert 0 < seconds["presolve"] <= problem.solver_stats.setup_time


def covering(integer=False):
    rng = np.random.default_rng(0)
    matrix = rng.integers(1, 99, (20, 60))
    return conepass.Problem(
        rng.integers(50, 99, 60), matrix, matrix.sum(1) // 3, np.inf, 0, 1, integer=integer
    )


@pytest.mark.parametrize(
    ("solver", "limit"),
    [("highs", "simplex_iteration_limit"), ("scs", "max_iters"), ("clarabel", "max_iter")],
)
def test_options_reach_the_solver(solver, limit):
    presolved = conepass.presolve(covering())
    assert presolved.solve(solver, options={limit: 2}).status == "limit"
    assert presolved.solve(solver).status == "optimal"
    with pytest.raises(conepass.Error, match="option 'speed'"):
        presolved.solve(solver, options={"speed": 9})


def test_an_integer_answer_has_its_bound_and_its_gap():
    presolved = conepass.presolve(covering(integer=True))
    rough = presolved.solve(gap=0.3)
    assert (rough.status, rough.evidence) == ("optimal", "feasible")
    assert rough.bound < rough.objective and 0 < rough.gap <= 0.3
    at_limit = presolved.solve(start=rough, options={"mip_max_nodes": 0})
    assert at_limit.status == "limit" and at_limit.objective <= rough.objective


@pytest.mark.parametrize("solver", ["highs", "clp"])
def test_solving_again_is_warm(solver):
    problem = covering()
    presolved = conepass.presolve(problem, changing_sides=[0])
    presolved.solve(solver)
    cold = presolved.statistics["iterations"]
    assert presolved.update(row_lower=problem.row_lower + np.eye(20)[0])
    assert presolved.solve(solver).status == "optimal"
    assert presolved.statistics["iterations"] < cold / 4


def test_highspy_keeps_its_basis():
    problem, x, more = covering(), cp.Variable(60), cp.Parameter(value=0)
    rows = [problem.matrix @ x >= problem.row_lower + more, x >= 0, x <= 1]
    model, solver, counts = cp.Problem(cp.Minimize(problem.cost @ x), rows), Presolved("HIGHS"), []
    for more.value in (0, 1):
        model.solve(solver=solver)
        counts.append(model.solver_stats.num_iters)
    assert counts[1] < counts[0] / 4


@pytest.mark.filterwarnings("ignore")
def test_an_integer_solve_starts_from_its_last_point_and_reports_as_highs_does():
    problem, x = covering(), cp.Variable(60, boolean=True)
    rows = [problem.matrix @ x >= problem.row_lower]
    model, solver = cp.Problem(cp.Minimize(problem.cost @ x + 500), rows), Presolved("HIGHS")
    value, stats = model.solve(solver=solver, mip_rel_gap=0.1), model.solver_stats.extra_stats
    assert stats.mip_gap == pytest.approx(1 - stats.mip_dual_bound / value) and stats.mip_gap <= 0.1
    assert model.solve(solver=solver, mip_max_nodes=0) <= value
    assert rows[0].violation().max() == 0
    relaxed = model.solve(solver=solver, solve_relaxation=True)
    assert relaxed == pytest.approx(conepass.presolve(problem).solve().objective + 500)
