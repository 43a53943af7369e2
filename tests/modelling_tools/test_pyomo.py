import io

import conepass.pyomo
import pyomo.environ as pyo
import pytest
from pyomo import gdp
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory as NewFactory
from pytest import approx
from samples import commitment_in_pyomo


def solve(model, **arguments):
    return pyo.SolverFactory("conepass").solve(model, **arguments)


def with_suffixes(model):
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def pair():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 3)), pyo.Var(bounds=(0, None))
    m.hours = pyo.Constraint(expr=(1, m.x + m.y + 1, 5))
    m.profit = pyo.Objective(expr=3 * m.x + 2 * m.y + 7, sense=pyo.maximize)
    return m


@pytest.mark.parametrize("is_quadratic", [False, True])
def test_suffixes_and_bounds_are_those_of_highs(is_quadratic):
    found = []
    for name in ("conepass", "highs"):
        m = with_suffixes(pair())
        if is_quadratic:
            m.profit.expr -= 0.1 * (m.x - 2 * m.y) ** 2
        results = pyo.SolverFactory(name).solve(m)
        pyo.assert_optimal_termination(results)
        bounds = results.problem.lower_bound, results.problem.upper_bound
        found.append([m.x.value, m.y.value, m.dual[m.hours], m.rc[m.x], m.rc[m.y], *bounds])
    assert found[0] == approx(found[1], abs=1e-4)


def test_prices_are_the_duals_with_the_integers_fixed():
    m = commitment_in_pyomo(5, 6)
    optimum = NewFactory("highs").solve(m, rel_gap=0).incumbent_objective
    with pytest.raises(util.NoDualsError, match="prices=True"):
        solve(with_suffixes(m))
    solve(m, prices=True, warmstart=True, options={"mip_rel_gap": 0})
    assert m.cost() == approx(optimum)
    prices = [m.dual[row] for row in m.balance.values()]

    m.on.fix()
    m.on.domain = pyo.Reals
    pyo.SolverFactory("highs").solve(m)
    assert prices == approx([m.dual[row] for row in m.balance.values()])


def test_a_piecewise_function_through_sos2():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 3)), pyo.Var()
    shape = {"pw_pts": [0, 1, 2, 3], "f_rule": [0, 4, 5, 1], "pw_constr_type": "EQ"}
    m.curve = pyo.Piecewise(m.y, m.x, pw_repn="SOS2", **shape)
    m.at = pyo.Constraint(expr=m.x == 1.5)
    m.low = pyo.Objective(expr=m.y)
    solve(m)
    assert m.y.value == approx(4.5)


def test_a_quadratic_objective_beside_a_set():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(-5, 5))
    m.one = pyo.SOSConstraint(var=m.x, sos=1)
    m.far = pyo.Objective(expr=sum((m.x[k] - at) ** 2 for k, at in enumerate([1, -3, 2])))
    solve(m)
    assert [x.value for x in m.x.values()] == approx([0, -3, 0], abs=1e-2)


def test_an_infeasible_solve_points_to_the_conflict():
    m = commitment_in_pyomo(3, 4)
    m.outage = pyo.Constraint(m.units, rule=lambda m, i: m.power[i, 2] <= 1)
    with pytest.raises(util.NoFeasibleSolutionError, match=r"conepass\.pyomo\.conflict"):
        solve(m)
    results = solve(m, load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.infeasible
    assert "conepass.pyomo.conflict" in results.solver.message

    found = conepass.pyomo.conflict(m)
    assert found.constraints[0] is m.balance[2]
    assert len(found.constraints) > 1 and found.is_irreducible
    for row in m.component_data_objects(pyo.Constraint):
        if row not in set(found.constraints):
            row.deactivate()
    assert solve(m, load_solutions=False).solver.termination_condition == "infeasible"


def test_a_conflict_has_the_variables_of_its_bounds():
    m = pair()
    m.order = pyo.Constraint(expr=m.x >= 3.5)
    found = conepass.pyomo.conflict(m)
    assert found.constraints == [m.order]
    assert [(v.name, side) for v, side in found.bounds] == [("x", "upper")]
    assert conepass.pyomo.conflict(pair()).status == "feasible"


def test_the_log_goes_where_tee_says(capfd):
    stream = io.StringIO()
    results = NewFactory("conepass").solve(commitment_in_pyomo(4, 4), tee=stream)
    assert "HiGHS" in stream.getvalue() and "conepass presolved" in stream.getvalue()
    assert results.solver_log == stream.getvalue()
    assert "Optimal" in NewFactory("conepass").solve(pair()).solver_log
    assert capfd.readouterr() == ("", "")


def test_a_model_whose_variables_are_all_fixed():
    m = pair()
    m.x.fix(1)
    m.y.fix(2)
    assert NewFactory("conepass").solve(m).incumbent_objective == 14
    m.y.fix(9)
    assert conepass.pyomo.conflict(m).constraints == [m.hours]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), "'extra' is not linear"),
        (lambda m: gdp.Disjunction(expr=[[m.x <= 1], [m.y <= 1]]), "transform or deactivate"),
        (lambda m: pyo.LogicalConstraint(expr=pyo.lor(m.b, ~m.b)), "LogicalConstraint 'extra'"),
    ],
)
def test_what_conepass_cannot_take_is_named(make, message):
    m = pair()
    m.b = pyo.BooleanVar()
    m.extra = make(m)
    with pytest.raises(util.IncompatibleModelError, match=message):
        solve(m)
