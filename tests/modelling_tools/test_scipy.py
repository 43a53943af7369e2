import pickle

import conepass
import numpy as np
import pytest
from conepass.scipy import conflict, linprog, milp
from pytest import approx
from scipy import optimize, sparse


@pytest.mark.parametrize("seed", range(10))
def test_linprog_has_scipys_fields(seed):
    rng = np.random.default_rng(seed)
    point, A_ub, A_eq = rng.random(8), rng.normal(size=(6, 8)), rng.normal(size=(2, 8))
    given = rng.normal(size=8), sparse.coo_array(A_ub), A_ub @ point + 1, A_eq, A_eq @ point, (0, 2)
    ours, theirs = linprog(*given), optimize.linprog(*given)
    assert ours.keys() == theirs.keys()
    for name in ("status", "fun", "x", "slack", "con", "mip_gap"):
        assert ours[name] == approx(theirs[name], abs=1e-8)
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[name].residual == approx(theirs[name].residual, abs=1e-8)
        assert ours[name].marginals == approx(theirs[name].marginals, abs=1e-8)


@pytest.mark.parametrize("seed", range(30))
def test_milp_with_every_kind_of_variable(seed):
    rng = np.random.default_rng(seed)
    lower = rng.integers(0, 4, 7)
    arguments = {
        "integrality": rng.integers(0, 4, 7),
        "bounds": (lower, lower + rng.integers(1, 6, 7)),
        "constraints": (rng.integers(-3, 6, (4, 7)), -5, rng.integers(10, 40, 4)),
        "options": {"mip_rel_gap": 0},
    }
    cost = rng.normal(size=7)
    ours, theirs = milp(cost, **arguments), optimize.milp(cost, **arguments)
    assert (ours.keys(), ours.status) == (theirs.keys(), theirs.status)
    assert ours.fun == approx(theirs.fun, abs=1e-5)


def test_a_tie_gives_a_vertex():
    assert sorted(linprog([1, 1, 1], A_eq=[[1, 1, 1]], b_eq=[3]).x) == [0, 0, 3]


def test_an_iteration_limit():
    matrix = np.random.default_rng(1).random((30, 30))
    result = linprog(-np.ones(30), matrix, np.ones(30), options={"maxiter": 2})
    assert (result.status, result.nit, result.message) == (1, 2, "Iteration limit reached.")


def test_prices():
    arguments = {"A_ub": [[-1, 0], [1, -10]], "b_ub": [-4, 0], "integrality": [0, 1]}
    assert linprog([3, 5], **arguments).ineqlin.marginals is None
    assert linprog([3, 5], **arguments, x0=[4, 1], prices=True).ineqlin.marginals == approx([-3, 0])


def test_a_conflict_names_arguments_and_rows():
    result = linprog([1, 1], [[1, -1], [1, 0]], [9, 2], [[1, 1]], [5], [(None, None), (None, 1)])
    assert result.status == 2 and "conepass.scipy.conflict(result)" in result.message
    found = conflict(pickle.loads(pickle.dumps(result)))
    assert sorted(found.constraints) == [("A_eq", 0), ("A_ub", 1)]
    assert found.bounds == [(("x", 1), "upper")]

    found = conflict(milp([1, 1], integrality=1, constraints=[([1, 0], 0, 9), ([2, 2], 3, 3)]))
    assert found.constraints == [("constraints[1]", 0)]
    with pytest.raises(conepass.Error, match="without a point"):
        conflict(linprog([1]))


def test_a_semi_continuous_variable_takes_part_through_its_bound():
    found = conflict(milp([1], integrality=2, bounds=(3, 5), constraints=([1], 1, 2)))
    assert found.constraints == [("constraints", 0)]
    assert (("x", 0), "lower") in found.bounds


def test_options(capfd):
    with pytest.warns(optimize.OptimizeWarning, match="node_limit=-3"):
        assert milp([1], options={"node_limit": -3}).success
    assert capfd.readouterr() == ("", "")
    assert milp([1], options={"disp": True}).success
    assert "Optimal" in capfd.readouterr().out
    with pytest.raises(ValueError, match="'highs-ds'"):
        linprog([1], method="simplex")
