"""Presolve in front of CVXPY's solvers."""

import inspect

import cvxpy as cp
import numpy as np
import pytest
from conepass.cvxpy import Presolved, conflict
from cvxpy.tests import solver_test_helpers as standard
from scipy import optimize

ACCURATE = {
    "SCS": {"eps": 1e-9},
    "CLARABEL": {"tol_gap_abs": 1e-9, "tol_gap_rel": 1e-9},
    "HIGHS": {},
}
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
            for solver in [*solvers.split(), "AUTO"]:
                suits = "_mi_" not in name or solver in ("HIGHS", "AUTO")
                # No back end has integers in a power cone. And Clarabel needs options for that one.
                suits &= solver != "AUTO" or name not in ("test_mi_pcp_0", "test_pcp_2")
                if name.startswith("test_") and suits and not name.endswith(("_attr", "lp_7")):
                    yield pytest.param(test, solver, id=f"{name}-{solver}")


@pytest.mark.parametrize(("test", "solver"), list(standard_tests()))
def test_cvxpys_own(test, solver):
    takes_options = inspect.getfullargspec(test).varkw is not None
    test(solver=Presolved(solver), **(ACCURATE.get(solver, {}) if takes_options else {}))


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
    assert problem.solve(solver=Presolved("CLARABEL", disable=["symmetry"])) == pytest.approx(3)
    sizes = problem.solver_stats.extra_stats["presolve"]
    assert (sizes["before"]["rows"], sizes["after"]["psd"]) == (2, [3])


def least_squares(data, seen):
    x = cp.Variable(data.shape[1])
    return cp.Problem(cp.Minimize(cp.sum_squares(data @ x - seen)), [x >= -0.01, cp.sum(x) <= 1])


def statistics_of(problem):
    return problem.solver_stats.extra_stats["presolve"]


@pytest.mark.parametrize("solver", ["SCS", "CLARABEL"])
def test_a_tall_fit_becomes_its_normal_equations(solver):
    rng = np.random.default_rng(2)
    given = rng.normal(size=(200, 6)), rng.normal(size=200)
    plain, ours = least_squares(*given), least_squares(*given)
    assert ours.solve(solver=Presolved(solver)) == pytest.approx(plain.solve("CLARABEL"), rel=1e-5)
    assert statistics_of(ours)["after"]["columns"] == 6
    assert np.allclose(ours.constraints[0].dual_value, plain.constraints[0].dual_value, atol=1e-2)


def test_an_ill_conditioned_fit_keeps_its_residuals():
    points = np.linspace(0, 1, 200)
    problem = least_squares(np.vander(points, 10), np.sin(9 * points))
    problem.solve(solver=Presolved("CLARABEL"))
    assert statistics_of(problem)["after"]["columns"] >= 200


def test_without_a_gain_the_solver_gets_the_original(capsys):
    rng = np.random.default_rng(2)
    x = cp.Variable(20)
    problem = cp.Problem(cp.Minimize(cp.norm(rng.normal(size=(25, 20)) @ x - 1)), [x >= 0])
    problem.solve(solver=Presolved("SCS"), verbose=True)
    assert statistics_of(problem)["ending"] == "no_gain"
    assert statistics_of(problem)["after"] == statistics_of(problem)["before"]
    assert "the solver gets the original" in capsys.readouterr().out


def test_a_sparse_max_cut_is_decomposed():
    nodes = 100
    gram, ring = cp.Variable((nodes, nodes), PSD=True), np.arange(nodes)
    cut = (1 + ring) @ (1 - gram[ring, np.roll(ring, 1)]) / 2
    problem = cp.Problem(cp.Maximize(cut), [cp.diag(gram) == 1])
    assert problem.solve(solver=Presolved("CLARABEL")) == pytest.approx(sum(1 + ring), rel=1e-5)
    assert max(statistics_of(problem)["after"]["psd"]) < 10
    assert np.linalg.eigvalsh(gram.value)[0] > -1e-6


@pytest.mark.parametrize("seed", range(12))
def test_cones_around_a_ring_are_folded(seed):
    """Turning the ring changes nothing, but for one cost if the seed is odd."""

    def ring():
        rng = np.random.default_rng(seed)
        size = 2 * int(rng.integers(3, 7))
        x, weights, cost = cp.Variable(size), rng.normal(size=3), np.ones(size)
        cost[0] += seed % 2
        turned = [x[np.roll(np.arange(size), k)] for k in range(3)]
        tails = cp.vstack([turned[0] - weights[0], weights[1] * (turned[1] + turned[2]), turned[1]])
        losses = [cp.norm(tails, axis=0), cp.exp(turned[1] - 1), cp.power(x - weights[2], 4)]
        loss = cp.sum(losses[seed % 3]) + cp.norm(x - 3)
        return cp.Problem(cp.Minimize(loss - cost @ x), [turned[0] + turned[1] <= 0.5])

    plain, ours = ring(), ring()
    value = ours.solve(solver=Presolved("CLARABEL", passes="fold"))
    assert value == pytest.approx(plain.solve("CLARABEL"), rel=1e-5, abs=1e-5)
    assert ours.solver_stats.extra_stats["report"].passes
    assert seed % 2 or statistics_of(ours)["after"]["columns"] <= 4


@pytest.mark.parametrize("solver", ["SCS", "CLARABEL"])
@pytest.mark.parametrize("bound", [1e6, 1e9])
def test_a_far_bound_does_not_set_the_accuracy(solver, bound):
    data = np.random.default_rng(0).normal(size=(300, 5)) * [1, 100, 1e3, 0.1, 5]
    x = cp.Variable(5)
    for pull, optimum in [(0, 0), (3, -np.linalg.inv(data.T @ data)[0, 0])]:
        cost = cp.sum_squares(data @ x) + cp.abs(x[0]) - pull * x[0]
        problem = cp.Problem(cp.Minimize(cost), [x >= -bound])
        found = problem.solve(solver=Presolved(solver), **ACCURATE[solver])
        assert found == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize("solver", ["SCS", "CLARABEL"])
@pytest.mark.parametrize("order", [6, 12])
def test_an_unstable_system_gets_a_proof(solver, order):
    drift = np.random.default_rng(0).normal(size=(order, order))
    gram = cp.Variable((order, order), symmetric=True)
    constraints = [gram >> np.eye(order), drift.T @ gram + gram @ drift << 0]
    problem = cp.Problem(cp.Minimize(cp.trace(gram)), constraints)
    problem.solve(solver=Presolved(solver))
    assert problem.status == "infeasible"
    assert problem.solver_stats.extra_stats["report"].passes


def test_the_tails_of_bell_curves_do_not_set_the_units():
    rng = np.random.default_rng(0)
    apart = np.linspace(400, 700, 300)[:, None] - np.linspace(420, 680, 30)
    bells = 4e4 * np.exp(-(apart**2) / 400)
    seen = bells @ rng.uniform(0, 1e-6, 30) + rng.normal(0, 1e-4, 300)
    x = cp.Variable(30, nonneg=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(bells @ x - seen)))
    optimum = optimize.nnls(bells, seen)[1] ** 2
    assert problem.solve(solver=Presolved("SCS")) == pytest.approx(optimum, rel=2e-2)


@pytest.mark.parametrize("solver", ["SCIP", "AUTO"])
def test_integers_beside_squares_come_back_whole(solver):
    x, slack = cp.Variable(3, integer=True), cp.Variable(nonneg=True)
    misfit = cp.sum_squares(x - np.array([0.6, 1.7, 2.2])) + cp.square(slack - 0.5)
    problem = cp.Problem(
        cp.Minimize(misfit + 1e9 * (x[0] - 1)), [x >= 1, cp.sum(x) + slack <= 5.25]
    )
    problem.solve(solver=Presolved(solver))
    assert x.value.tolist() == [1, 2, 2]
    assert problem.value == pytest.approx(0.16 + 0.09 + 0.04 + 0.0625, abs=1e-5)


def test_a_conflict_names_entries_and_cones_of_the_users_constraints():
    x, matrix = cp.Variable((2, 3), nonneg=True), cp.Variable((2, 2), symmetric=True)
    caps = np.array([[9, 9, 9], [9, 9, 2]])
    constraints = [x <= caps, matrix >> 0, matrix[0, 1] == 3, cp.sum(x) <= 99]
    constraints += [matrix[0, 0] <= x[1, 2], cp.abs(matrix[1, 1]) <= 2]
    found = conflict(cp.Problem(cp.Maximize(cp.sum(x)), constraints))
    assert found.is_irreducible
    assert {c.id for c in found.constraints} == {constraints[k].id for k in (0, 1, 2, 4, 5)}
    (cap,) = (member for member in found.members if member.subject is constraints[0])
    assert (cap.name, cap.side) == ("constraints[0][1, 2]", "upper")
    assert cap.shortfall == pytest.approx(2.5, abs=1e-4)


@pytest.mark.parametrize("budget", [1, 1e4, 1e6, 1e8])
def test_a_cap_on_the_variance_holds_in_any_currency(budget):
    w = cp.Variable(3, nonneg=True)
    variance = cp.quad_form(w, np.diag([0.01, 0.04, 0.09]))
    gain = np.array([0.05, 0.08, 0.1]) @ w
    problem = cp.Problem(cp.Maximize(gain), [cp.sum(w) == budget, variance <= 0.02 * budget**2])
    problem.solve(solver=Presolved("AUTO"))
    assert problem.status == "optimal"
    assert problem.value / budget == pytest.approx(0.08145, abs=1e-5)
    assert variance.value / budget**2 == pytest.approx(0.02, rel=1e-4)


def test_a_return_beyond_the_cap_on_the_variance_is_infeasible():
    w = cp.Variable(3, nonneg=True)
    limits = [
        cp.sum(w) == 1e6,
        np.array([0.05, 0.08, 0.1]) @ w >= 9e4,
        cp.quad_form(w, np.diag([0.01, 0.04, 0.09])) <= 1e10,
    ]
    problem = cp.Problem(cp.Minimize(0), limits)
    problem.solve(solver=Presolved("AUTO"))
    assert problem.status == "infeasible"
