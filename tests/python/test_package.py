"""The Python package, and its command."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import conepass
import numpy as np
import pytest
from scipy import optimize, sparse

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


def random_lp(seed):
    rng = np.random.default_rng(seed)
    matrix = sparse.random_array((30, 50), density=0.07, rng=rng, format="csr")
    sides = matrix @ rng.integers(0, 2, 50)
    lower = np.where(rng.random(30) < 0.4, sides, -np.inf)
    return conepass.Problem(rng.normal(size=50), matrix, lower, sides, 0, 5, offset=2)


def optimum_of(problem):
    rows = optimize.LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    bounds = optimize.Bounds(problem.column_lower, problem.column_upper)
    return optimize.milp(problem.cost, constraints=rows, bounds=bounds).fun + problem.offset


def assert_right(problem, solution, tolerance=1e-6):
    assert solution.status == "optimal"
    assert max(conepass.check(problem, solution).values()) <= tolerance


def test_values_and_duals_come_back_from_arrays():
    for seed in range(10):
        problem = random_lp(seed)
        presolved = conepass.presolve(problem, level=1)
        assert presolved.statistics["after"]["columns"] == len(presolved.reduced.cost) < 50
        small = conepass.presolve(presolved.reduced, level=0).solve()
        solution = presolved.postsolve(small.columns.value, small.rows.dual)
        assert_right(problem, solution)
        assert solution.objective == pytest.approx(optimum_of(problem))


def test_maps_protection_and_warm_start():
    presolved = conepass.presolve(
        EXAMPLES / "production.cone", protect_columns=["hours"], protect_rows=["shift"]
    )
    original, reduced = presolved.original, presolved.reduced
    assert [original.column_names[k] for k in presolved.column_origins] == reduced.column_names
    assert reduced.row_names[presolved.row_positions[original.row_names.index("shift")]] == "shift"
    assert "hours" in reduced.column_names
    assert presolved.column_positions[original.column_names.index("revenue")] == -1
    solution = presolved.solve()
    assert_right(
        reduced,
        conepass.Solution(
            **vars(presolved.warm_start(solution.columns.value, solution.rows.dual))
            | {"status": "optimal"}
        ),
    )


def test_a_verdict_has_its_ray():
    problem = conepass.Problem([1, 1], [[1, 1]], row_upper=-1)
    verdict = conepass.presolve(problem).verdict
    assert (verdict.status, list(verdict.rows.ray), verdict.columns.value) == (
        "infeasible",
        [-1],
        None,
    )


def test_bad_input_says_why():
    for call, cause in [
        (lambda: conepass.Problem([1, 2, 3], [[1, 1]]), "cost has the shape"),
        (lambda: conepass.presolve(conepass.Problem([np.nan], [[1]])), "the cost nan"),
        (lambda: conepass.presolve(random_lp(0), passes="fould"), "did you mean 'fold'"),
        (lambda: conepass.presolve(random_lp(0), protect_rows=["a"]), "cannot protect"),
        (lambda: conepass.presolve(random_lp(0), level=0).postsolve([1.0]), "for 1 columns"),
        (lambda: conepass.read("none.mps"), "none.mps"),
        (lambda: conepass.Cone("psd", [0, 1]), "do not fill"),
        (lambda: conepass.Model(text="param p;", data={"p": np.nan}), "NaN"),
    ]:
        with pytest.raises(conepass.Error, match=cause):
            call()


def test_separate_problems_on_separate_threads():
    problems = [random_lp(seed) for seed in range(16)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda p: conepass.presolve(p).solve("clp").objective, problems))
    assert found == pytest.approx([optimum_of(problem) for problem in problems])


def test_a_model_takes_numpy_data_and_answers_by_name():
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(8, 3)), rng.normal(size=8)
    data = {"Samples": range(8), "Features": list("uvw"), "A": a, "b": b, "penalty": 0}
    answer = conepass.Model(EXAMPLES / "lasso.cone", data).solve("clarabel")
    assert answer["beta"] == pytest.approx(np.linalg.lstsq(a, b)[0], abs=1e-4)
    assert answer.index["beta"] == list("uvw")

    text = 'set A within 1..2 cross {"a"}; param top[A]; var x[A] <= top; maximize o: x[1, "a"];'
    data = {"A": [(1, "a"), (2, "a")], "top": {(1, "a"): np.float64(3), (2, "a"): np.inf}}
    assert conepass.Model(text=text, data=data).solve().objective == 3


@pytest.mark.parametrize("solver", ["scs", "clarabel"])
@pytest.mark.parametrize("level", [0, 2])
def test_each_cone_reaches_the_solver_in_its_own_layout(solver, level, tmp_path):
    for name, optimum in [
        ("production.cone", 1140),
        ("maxcut.cone", 12.5),
        ("lyapunov.cone", 1.5),
        ("lasso.cone", 7.75),
    ]:
        solution = conepass.presolve(EXAMPLES / name, level=level).solve(solver)
        assert (solution.status, solution.objective) == (
            "optimal",
            pytest.approx(optimum, rel=1e-5),
        )
    free = "".join(f"var {name} in [-inf, inf]\n" for name in "abc")
    for statements, optimum in [
        ("minimize a\nrow p: b == 1\nrow q: c == 2\ncone vars exp: a, b, c", np.exp(2)),
        ("maximize c\nrow p: a == 16\nrow q: b == 1\ncone vars power 0.25: a, b, c", 2),
        ("minimize a + b\nrow p: c == 1\ncone vars psd 3: (0,0) a, (2,0) c, (2,2) b", 2),
        (
            "minimize a + b\nrow p: a == 0\nrow q: 0 == -3\nrow r: b == 0\n"
            "cone rows psd 3: (0,0) p, (2,0) q, (2,2) r",
            6,
        ),
    ]:
        (tmp_path / "m.cir").write_text(f"cir 1\n{free}{statements}\n")
        solution = conepass.presolve(tmp_path / "m.cir", level=level).solve(solver)
        assert (solution.status, solution.objective) == (
            "optimal",
            pytest.approx(optimum, rel=1e-4),
        )


@pytest.mark.parametrize("solver", ["scs", "clarabel", "highs"])
def test_the_command_has_more_solvers(solver, tmp_path):
    for options, status in [([], "optimal"), (["-Dmost=1", "-O0"], "infeasible")]:
        command = [sys.executable, "-m", "conepass", "solve", EXAMPLES / "diet.cone", *options]
        subprocess.run(
            [*command, "--solver", solver, "--solution", tmp_path / "a.json"], check=True
        )
        assert json.loads((tmp_path / "a.json").read_text())["status"] == status


def test_the_snippets_of_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = "".join(
        (ROOT / "docs" / f"{page}.md").read_text() for page in ("python", "infeasible", "prices")
    ).split("```python\n")[1:]
    assert len(blocks) >= 3
    for block in blocks:
        exec(block.split("```")[0], {})


def test_a_quadratic_objective_is_a_cone_unless_q_is_asked_for(tmp_path):
    path = tmp_path / "m.lp"
    path.write_text("min -2 x + [ 2 x^2 + 2 y^2 ] / 2\nst\n c: x + y >= 3\nend\n")
    assert conepass.read(path).quadratic is None
    assert conepass.presolve(path).reduced.quadratic is None
    assert conepass.presolve(path, level=0, quadratic=True).reduced.quadratic is not None

    problem = conepass.read(path, quadratic=True)
    conepass.write(tmp_path / "m.qps", problem)
    again = conepass.read(tmp_path / "m.qps", quadratic=True)
    assert again.quadratic.toarray().tolist() == [[2, 0], [0, 2]]
    assert conepass.presolve(again).solve().objective == pytest.approx(1)
    with pytest.raises(conepass.Error, match="non-convex"):
        conepass.presolve(conepass.Problem([1], np.zeros((0, 1)), quadratic=[[-1]]))
