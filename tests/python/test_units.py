"""The same answer in any units, through every door. CONEPASS_SEEDS sets the number of problems."""

import os

import conepass
import numpy as np
import planted
import pytest
from doors import DOORS

NUM_SEEDS = int(os.environ.get("CONEPASS_SEEDS", "200"))


def fault_of(seed, door, make=planted.known_problem):
    known = make(seed)
    status, objective = DOORS[door](known.problem)
    tolerance = 1e-3 if door == "cvxpy-scs" else 1e-5
    is_right = status == known.status and (
        status != "optimal"
        or abs(objective - known.objective) <= tolerance * (known.unit + abs(known.objective))
    )
    return None if is_right else (seed, status, objective, known.status, known.objective)


@pytest.mark.parametrize("door", list(DOORS))
def test_answers_do_not_depend_on_units(door):
    assert [fault for seed in range(NUM_SEEDS) if (fault := fault_of(seed, door))] == []


@pytest.mark.parametrize("door", ["python", "command", "cvxpy-clarabel", "cvxpy-scs"])
def test_answers_do_not_depend_on_the_origin(door):
    faults = (fault_of(seed, door, planted.far_problem) for seed in range(NUM_SEEDS // 2))
    assert [fault for fault in faults if fault] == []


def in_other_units(problem, solution, rng):
    """Powers of two, so that nothing is rounded."""
    rows, columns = (2.0 ** rng.integers(-13, 14, count) for count in problem.matrix.shape)
    objective = 2.0 ** rng.integers(-20, 27)
    scaled = conepass.Problem(
        objective * problem.cost * columns,
        rows[:, None] * problem.matrix.toarray() * columns,
        rows * problem.row_lower,
        rows * problem.row_upper,
        problem.column_lower / columns,
        problem.column_upper / columns,
    )
    return scaled, conepass.Solution(
        columns=conepass.Part(
            solution.columns.value / columns, objective * solution.columns.dual * columns
        ),
        rows=conepass.Part(dual=objective * solution.rows.dual / rows),
    )


@pytest.mark.parametrize(("noise", "passes"), [(1e-15, True), (1e-2, False)])
def test_the_check_gives_the_same_verdict_in_any_units(noise, passes):
    for seed in range(NUM_SEEDS):
        rng = np.random.default_rng(seed)
        problem = planted.linear(rng).problem
        solution = conepass.presolve(problem).solve()
        for values in (solution.columns.value, solution.rows.dual):
            values[:] += noise * rng.normal(size=len(values))
        solution.objective = solution.rows.value = None
        for pair in ((problem, solution), in_other_units(problem, solution, rng)):
            assert (max(conepass.check(*pair).values()) <= 1e-6) == passes, seed


@pytest.mark.parametrize("seed", [21830, 30750])
def test_a_side_of_1e20_counts_beside_a_big_m_of_that_size(seed):
    assert fault_of(seed, "cvxpy-scs") is None


def test_other_units_are_tried_after_scs_has_run_endlessly():
    assert fault_of(1047, "cvxpy-scs") is None


@pytest.mark.parametrize("seed", [119356, 201516, 203732, 300772])
def test_rounding_in_a_row_of_billions_cuts_off_no_integer(seed):
    assert fault_of(seed, "python") is None


def test_a_big_m_is_lowered_in_a_row_with_two_sides():
    assert fault_of(116870, "python") is None


def test_what_rounding_leaves_of_a_side_does_not_set_the_units():
    """The equations fix x0 and x1, and then the second row's upper side cancels."""
    matrix = [
        [104216.0275699859, -0.00022989198512957625, -173693.37928330986, -0.004462958068391683],
        [0, 3.112829089862734, 0, 90.64534608044453],
        [-83103561.9371974, 0, 0, 0],
        [-30717.2613623425, 2.0327925628111435e-05, 0, 0],
    ]
    problem = conepass.Problem(
        [41362.99141179941, 3.421625886732165e-05, -20681.495705899706, 0.00022141663398431895],
        np.array(matrix),
        [138954.70342664787, -940751028.6970651, -249310685.81159222, -79864.8795420905],
        [173693.37928330986, 1881502057.3941302, -249310685.81159222, -79864.8795420905],
        [0, 0, 0, -31135112.92225136],
        [5, 2417738980.301162, 3, 155675564.61125678],
        integer=[True, False, True, False],
    )
    assert conepass.presolve(problem).solve().objective == pytest.approx(117195.1423)
