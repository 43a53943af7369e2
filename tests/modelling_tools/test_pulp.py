import pickle

import conepass
import pulp
import pytest
from conepass.pulp import Solver, conflict
from pytest import approx
from samples import depots_in_pulp, market_split


def mix(sense=pulp.LpMaximize):
    problem = pulp.LpProblem("mix", sense)
    x, y, z = (problem.add_variable(name, 0) for name in "xyz")
    problem += -sense * (3 * x + 2 * y + z + 7)
    problem += x + y + z <= 4, "hours"
    problem += x <= 3, "market"
    problem += x + y >= 1, "least"
    return problem, (x, y, z)


def split(*, may_miss):
    problem = pulp.LpProblem("split")
    chosen = problem.add_variable_matrix("x", range(40), cat="Binary")
    misses = problem.add_variable_matrix("miss", range(5), 0, None if may_miss else 0)
    problem += pulp.lpSum(misses)
    for row, side, miss in zip(*market_split(5, 40), misses, strict=True):
        problem += pulp.lpDot(row.tolist(), chosen) + miss == int(side)
    return problem


@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
def test_duals_are_the_rates_of_the_objective_and_slacks_the_side_less_the_activity(sense):
    problem, variables = mix(sense)
    assert problem.solve(Solver(msg=False)) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionOptimal
    assert problem.solverModel.objective == problem.objective.value() == -sense * 18
    assert [v.varValue for v in variables] == [3, 1, 0]
    assert [-sense * v.dj for v in variables] == [0, 0, -1]
    assert [-sense * c.pi for c in problem.constraints()] == [2, 1, 0]
    assert [c.slack for c in problem.constraints()] == [0, 0, -3]


@pytest.mark.parametrize("mip", [True, False])
def test_the_optimum_is_that_of_highs(mip):
    ours, theirs = depots_in_pulp(5, 12), depots_in_pulp(5, 12)
    ours.solve(Solver(mip, msg=False, gapRel=0, gapAbs=1e-3, threads=1, timeLimit=60))
    theirs.solve(pulp.HiGHS(mip, msg=False, gapRel=0))
    assert ours.objective.value() == approx(theirs.objective.value())
    assert ours.solverModel.bound == approx(theirs.objective.value())


def test_an_integer_model_has_duals_only_with_prices():
    problem, (x, _, _) = mix()
    x.cat = pulp.LpInteger
    problem.solve(Solver(msg=False, prices=True))
    assert problem.get_constraint_by_name("hours").pi == 2
    problem.solve(Solver(msg=False))
    assert problem.get_constraint_by_name("hours").pi is x.dj is None


@pytest.mark.parametrize("gap", [{"gapRel": 1.5}, {"gapAbs": 1e5}])
def test_a_wide_gap_ends_a_hard_search(gap):
    problem = split(may_miss=True)
    assert problem.solve(Solver(msg=False, maxNodes=50, **gap)) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionOptimal
    assert problem.objective.value() > problem.solverModel.bound


def test_a_limit_with_and_without_a_point():
    problem = split(may_miss=True)
    assert problem.solve(Solver(msg=False, maxNodes=1)) == pulp.LpStatusOptimal
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible
    assert problem.valid(1e-6)

    best = problem.objective.value()
    problem.solve(Solver(msg=False, options=["mip_max_nodes=0"], warmStart=True))
    assert problem.objective.value() <= best

    problem = split(may_miss=False)
    assert problem.solve(Solver(msg=False, timeLimit=0)) == pulp.LpStatusNotSolved
    assert problem.sol_status == pulp.LpSolutionNoSolutionFound
    assert problem.objective.value() is None


def test_ordered_sets_go_by_their_weights():
    problem, (x, y, z) = mix()
    problem.sos2["order"] = {y: 3, x: 1, z: 2}
    problem.solve(Solver(msg=False))
    assert [x.varValue, y.varValue, z.varValue] == approx([3, 0, 1])
    problem.sos1["one"] = {x: 1, z: 2}
    problem.solve(Solver(msg=False, warmStart=True))
    assert problem.objective.value() == approx(16)

    problem.sos1["open"] = {x: 1, problem.add_variable("spare", 0): 2}
    with pytest.raises(pulp.PulpSolverError, match="'spare' needs an upper bound"):
        problem.solve(Solver(msg=False))


def test_an_infeasible_solve_points_to_the_conflict(capfd):
    problem, (x, y, z) = mix()
    problem.solve(Solver(msg=False))
    assert capfd.readouterr() == ("", "")
    order = x + y >= 5
    problem += order
    assert problem.solve(Solver()) == pulp.LpStatusInfeasible
    assert x.varValue is None
    assert "conepass.pulp.conflict(problem)" in capfd.readouterr().out

    found = conflict(problem)
    hours = problem.get_constraint_by_name("hours")
    assert {id(c) for c in found.constraints} == {id(hours), id(order)}
    assert [(id(v), side) for v, side in found.bounds] == [(id(z), "lower")]
    assert found.is_irreducible
    assert "_C1: would have to give by 1" in str(found)


def test_a_conflict_with_a_set_lists_what_its_m_rests_on():
    problem, (x, y, _) = mix()
    problem += y >= 1, "some_y"
    x.lowBound = 1
    members = problem.sos1["either"] = {x: 1, y: 2}
    found = conflict(problem)
    assert any(subject is members for subject in found.constraints)
    assert {"sos1['either']", "some_y", "x"} <= {member.name for member in found.members}
    assert not found.is_irreducible


def test_a_solver_and_a_solved_problem_can_be_copied():
    solver = Solver(msg=False, timeLimit=5, gapRel=0.1)
    assert solver.copy().toDict() == solver.toDict()
    problem, _ = mix()
    problem.solve(solver)
    again = pickle.loads(pickle.dumps(problem))
    assert again.solve() == pulp.LpStatusOptimal
    assert again.objective.value() == 18


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"gapRle": 0.1}, "gapRle"),
        ({"timeLimit": -1}, "time_limit takes a number"),
        ({"options": ["presolve"]}, "name=value"),
        ({"prices": "perhaps"}, "true or false"),
        ({"back_end": "abacus"}, "abacus"),
    ],
)
def test_a_wrong_option_is_an_error(arguments, message):
    with pytest.raises(conepass.Error, match=message):
        mix()[0].solve(Solver(msg=False, **arguments))
