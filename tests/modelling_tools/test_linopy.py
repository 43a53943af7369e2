import logging

import conepass
import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conepass.linopy import conflict, optimize, solve
from pytest import approx
from samples import market_split, ring_in_pypsa

PLANTS = pd.Index(["coal", "gas", "oil"], name="plant")
HOURS = pd.RangeIndex(2, name="hour")
PLAIN = {"include_objective_constant": False}


def dispatch(load=(4, 12), *, scaled=False, frozen=False, **kind):
    model = linopy.Model(freeze_constraints=frozen)
    mask = xr.DataArray([[True, True], [True, True], [False, True]], [PLANTS, HOURS])
    arguments = {"lower": 0, "upper": 5, "scaling": 4 if scaled else 1} | kind
    power = model.add_variables(coords=[PLANTS, HOURS], name="power", mask=mask, **arguments)
    demand = xr.DataArray(list(load), [HOURS])
    model.add_constraints(power.sum("plant") >= demand, name="load", scaling=8 if scaled else 1)
    model.add_constraints(power.sum() <= np.inf, name="idle")
    cost = (xr.DataArray([1, 2, 4], [PLANTS]) * power).sum()
    model.add_objective(cost, scaling=2 if scaled else 1)
    return model


def assert_as_with_highs(make, *, duals=True, **theirs):
    ours, other = make(), make()
    assert solve(ours) == other.solve("highs", output_flag=False, **theirs) == ("ok", "optimal")
    assert ours.objective.value == approx(other.objective.value)
    assert ours.solver.report.dual_bound == approx(other.objective.value, rel=1e-4)
    xr.testing.assert_allclose(ours.solution, other.solution, atol=1e-4)
    if duals:
        xr.testing.assert_allclose(ours.dual, other.dual, atol=1e-4)


@pytest.mark.parametrize("form", [{}, {"scaled": True}, {"frozen": True}])
def test_a_linear_model(form):
    assert_as_with_highs(lambda: dispatch(**form))


@pytest.mark.parametrize("sanitize_zeros", [True, False])
def test_a_negligible_coefficient_goes_unless_the_user_keeps_it(sanitize_zeros):
    model = linopy.Model()
    x, y = model.add_variables(0, 1e6, name="x"), model.add_variables(0, 1, name="y")
    model.add_constraints(1e-10 * x + 1e-4 * y <= 1e-4)
    model.add_objective(x + 1e5 * y, sense="max")
    solve(model, sanitize_zeros=sanitize_zeros)
    assert model.objective.value == approx(1.1e6 if sanitize_zeros else 1e6)


def test_a_maximisation():
    def make():
        model = dispatch()
        model.add_objective(-model.objective.expression, overwrite=True, sense="max")
        return model

    assert_as_with_highs(make)


def test_a_quadratic_objective():
    def make():
        model = linopy.Model()
        x, y = (model.add_variables(0, 10, name=name) for name in "xy")
        model.add_constraints(x + y >= 4, name="least")
        model.add_objective(x * x + 2 * y * y + x * y - x)
        return model

    assert_as_with_highs(make)


def test_semi_continuous_variables():
    assert_as_with_highs(lambda: dispatch(lower=3, semi_continuous=True), duals=False)


def test_an_ordered_set_needs_a_bound_or_the_users_big_m():
    model = dispatch((4, 9), upper=np.inf)
    model.add_sos_constraints(model.variables["power"], 1, "plant")
    with pytest.raises(conepass.Error, match=r"'power\[coal, 0\]' needs an upper bound"):
        solve(model)
    model.remove_sos_constraints(model.variables["power"])
    model.add_sos_constraints(model.variables["power"], 1, "plant", big_m=20)
    assert solve(model) == ("ok", "optimal")
    assert model.objective.value == approx(13)


def test_an_ordered_set_rules_out_all_but_neighbours():
    model = dispatch((4, 9))
    model.add_objective(
        (xr.DataArray([1, 5, 2], [PLANTS]) * model.variables["power"]).sum(), overwrite=True
    )
    model.add_sos_constraints(model.variables["power"], 2, "plant")
    solve(model)
    assert model.solution["power"].sel(hour=1).values == approx([5, 4, 0])


@pytest.mark.parametrize("value", [0, 1])
@pytest.mark.parametrize(("sign", "optimum"), [("<=", -10), (">=", -14), ("=", -10)])
def test_indicators(value, sign, optimum):
    model = linopy.Model()
    x, on = model.add_variables(-10, 10, name="x"), model.add_variables(binary=True, name="on")
    model.add_indicator_constraints(on, value, 1 * x, sign, 3, name="when")
    model.add_objective(-x + (-4 if value else 4) * on)
    solve(model)
    assert model.objective.value - (0 if value else 4) == approx(optimum)

    model.add_constraints(on == value, name="forced")
    model.add_constraints(x == (2 if sign == ">=" else 4), name="at")
    assert {array.name for array, _ in conflict(model).constraints} == {"when", "forced", "at"}


def test_prices_and_a_warm_start():
    model = dispatch()
    on = model.add_variables(binary=True, name="on")
    model.add_constraints(model.variables["power"].sel(plant="oil", hour=1) <= 5 * on, name="link")
    solve(model, prices=True, warm_start=True)
    assert model.constraints["load"].dual.values == approx([1, 4])
    solve(model, warm_start=True, io_api="direct", mip_rel_gap=0)
    assert "dual" not in model.constraints["load"].data
    assert (model.solver_name, model.solver.report.mip_gap) == ("conepass", 0)


def test_a_limit_without_a_point_is_not_ok():
    matrix, sides = market_split(5, 40)
    model = linopy.Model()
    x = model.add_variables(coords=[pd.RangeIndex(40, name="dim_1")], binary=True)
    model.add_constraints((xr.DataArray(matrix) * x).sum("dim_1") == xr.DataArray(sides))
    model.add_objective(x.sum())
    assert solve(model, time_limit=0) == ("warning", "time_limit")
    assert solve(model, mip_max_nodes=1) == ("warning", "terminated_by_limit")


@pytest.mark.parametrize("form", [{}, {"scaled": True}, {"frozen": True}])
def test_a_conflict_has_coordinates_and_the_users_units(form, caplog):
    model = dispatch((11, 12), **form)
    assert solve(model) == ("warning", "infeasible")
    assert "conepass.linopy.conflict" in caplog.text
    found = conflict(model)
    [(constraint, coords)] = found.constraints
    assert constraint is model.constraints["load"] and coords == {"hour": 0}
    assert [(repr(entry), side) for entry, side in found.bounds] == [
        ("power[coal, 0]", "upper"),
        ("power[gas, 0]", "upper"),
    ]
    assert [member.shortfall for member in found.members] == approx([1, 1, 1])


def test_logs_come_only_on_request(capfd, tmp_path):
    solve(dispatch(), log_fn=tmp_path / "a.log")
    assert capfd.readouterr() == ("", "")
    assert "Optimal" in (tmp_path / "a.log").read_text()
    solve(dispatch(), log_to_console=True)
    assert "Optimal" in capfd.readouterr().out


def test_bad_input():
    with pytest.raises(conepass.Error, match="warm_start=True"):
        solve(dispatch(), warmstart_fn="a.sol")
    with pytest.raises(conepass.Error, match="no objective"):
        solve(linopy.Model())
    with pytest.raises(conepass.Error, match="expected a model"):
        conflict("model.lp")


def test_a_network_gets_what_its_own_optimize_gives():
    ours, theirs = ring_in_pypsa(3, 8), ring_in_pypsa(3, 8)
    seen = []

    def cap_wind(network, snapshots):
        seen.append(snapshots)
        network.model.add_constraints(network.model["Generator-p_nom"].sum() <= 800, name="land")

    arguments = {"extra_functionality": cap_wind, "solver_options": {"output_flag": False}} | PLAIN
    hours = ours.snapshots[:7]
    assert optimize(ours, hours, **arguments) == theirs.optimize(hours, **arguments)
    assert seen[0].equals(seen[1])
    assert ours.objective == approx(theirs.objective)
    assert ours.generators.p_nom_opt.values == approx(theirs.generators.p_nom_opt.values)
    assert ours.buses_t.marginal_price.values == approx(theirs.buses_t.marginal_price.values)
    assert ours.global_constraints.mu["co2"] == approx(theirs.global_constraints.mu["co2"])


def test_a_network_with_investment_periods_and_commitment():
    network = ring_in_pypsa(3, 3)
    network.investment_periods = [2030, 2040]
    network.remove("GlobalConstraint", "co2")
    network.generators.loc["B0 gas", ["committable", "p_min_pu"]] = True, 0.3
    seen = []
    arguments = {"multi_investment_periods": True, "prices": True} | PLAIN
    ending = optimize(network, extra_functionality=lambda _, hours: seen.extend(hours), **arguments)
    assert ending == ("ok", "optimal")
    assert seen == list(network.snapshots)
    assert (network.buses_t.marginal_price.values > 0).any()


def test_the_cap_of_an_infeasible_network_comes_first(caplog):
    network = ring_in_pypsa(3, 6)
    network.generators["p_nom_max"] = 20.0
    with caplog.at_level(logging.WARNING):
        assert optimize(network, compute_infeasibilities=True, **PLAIN) == ("warning", "infeasible")
    assert "GlobalConstraint-co2 (1 constraint)" in caplog.text
    assert conflict(network).constraints[0].array.name == "GlobalConstraint-co2"
