"""Presolve in front of CVXPY's solvers."""

import inspect

import cvxpy as cp
import numpy as np
import pytest
from conepass.cvxpy import Presolved
from cvxpy.tests import solver_test_helpers as standard

ACCURATE = {"SCS": {"eps": 1e-9}, "CLARABEL": {}, "HIGHS": {}}
SUITES = {
    "LPs": "SCS CLARABEL HIGHS",
    "QPs": "SCS CLARABEL HIGHS",
    "SOCPs": "SCS CLARABEL",
    "SDPs": "SCS CLARABEL",
    "ECPs": "SCS CLARABEL",
    "PCPs": "SCS CLARABEL",
    "MixedCPs": "SCS CLARABEL",
    "InfeasibleProblems": "SCS CLARABEL",
}


def standard_tests():
    """All of CVXPY's that suit the solver. Some need one that takes bounds apart, or SDPA-GMP."""
    for suite, solvers in SUITES.items():
        for name, test in inspect.getmembers(getattr(standard, f"StandardTest{suite}")):
            for solver in solvers.split():
                suits = "_mi_" not in name or solver == "HIGHS"
                if name.startswith("test_") and suits and not name.endswith(("_attr", "lp_7")):
                    yield pytest.param(test, solver, id=f"{name}-{solver}")


@pytest.mark.parametrize(("test", "solver"), list(standard_tests()))
def test_cvxpys_own(test, solver):
    takes_options = inspect.getfullargspec(test).varkw is not None
    test(solver=Presolved(solver), **(ACCURATE[solver] if takes_options else {}))


def make_problem(kind):
    rng = np.random.default_rng(1)
    x, y = cp.Variable(6), cp.Variable(2)
    a, c = rng.normal(size=(3, 6)), rng.normal(size=6)
    constraints = [x >= 0.1, x <= 2, a @ x <= a.sum(axis=1), y[0] == x[0] + 2 * x[1], y[1] == 1]
    objective = c @ x + 0.1 * cp.sum(y)
    if kind == "qp":
        objective += cp.sum_squares(x[:3] - 3) + cp.quad_form(y, np.array([[2, 1], [1, 2]]))
    elif kind == "socp":
        constraints.append(cp.norm(x - 1) <= y[1])
    elif kind == "sdp":
        matrix = cp.Variable((3, 3), symmetric=True)
        constraints += [matrix >> 0, cp.diag(matrix) == x[:3]]
        objective += cp.trace(a[:, :3] @ matrix)
    elif kind == "exp":
        objective -= cp.sum(cp.entr(x))
    elif kind == "power":
        constraints.append(cp.PowCone3D(x[0], x[1], x[2] + 1, 0.3))
    return cp.Problem(cp.Maximize(-objective), constraints)


@pytest.mark.parametrize("solver", list(ACCURATE))
@pytest.mark.parametrize("kind", ["lp", "qp", "socp", "sdp", "exp", "power"])
def test_values_and_duals_agree_with_the_plain_solver(kind, solver):
    plain, presolved = make_problem(kind), make_problem(kind)
    if solver == "HIGHS" and kind not in ("lp", "qp"):
        with pytest.raises(cp.SolverError):
            presolved.solve(solver=Presolved(solver))
        return
    plain.solve(solver=solver, **ACCURATE[solver])
    presolved.solve(solver=Presolved(solver), **ACCURATE[solver])
    assert (presolved.status, presolved.value) == ("optimal", pytest.approx(plain.value, abs=1e-5))
    for ours, theirs in zip(presolved.variables(), plain.variables(), strict=True):
        assert ours.value == pytest.approx(theirs.value, abs=1e-3)
    for ours, theirs in zip(presolved.constraints, plain.constraints, strict=True):
        assert np.ravel(ours.dual_value) == pytest.approx(np.ravel(theirs.dual_value), abs=1e-3)
    sizes = presolved.solver_stats.extra_stats["presolve"]
    assert sizes["after"]["rows"] < sizes["before"]["rows"] - (5 if kind in ("lp", "socp") else 0)


@pytest.mark.parametrize("solver", list(ACCURATE))
def test_statuses(solver):
    x = cp.Variable(3)
    for constraints, status in [
        ([x >= 0], "unbounded"),
        ([x >= 0, x[0] - x[1] + x[2] <= 1, x[1] - x[0] + 2 * x[2] <= 1], "unbounded"),
        ([x >= 0, x[1] + x[2] <= -1], "infeasible"),
    ]:
        problem = cp.Problem(cp.Maximize(cp.sum(x)), constraints)
        problem.solve(solver=Presolved(solver))
        assert problem.status == status


def test_a_semidefinite_variable_is_seen_as_one():
    """Only as a cone on columns does its zero diagonal entry take columns away with no row left."""
    matrix = cp.Variable((4, 4), PSD=True)
    problem = cp.Problem(
        cp.Maximize(cp.sum(matrix[1:, 1:])), [matrix[0, 0] == 0, cp.trace(matrix) == 1]
    )
    assert problem.solve(solver=Presolved("CLARABEL")) == pytest.approx(3)
    sizes = problem.solver_stats.extra_stats["presolve"]
    assert (sizes["before"]["rows"], sizes["after"]["psd"]) == (2, [3])
