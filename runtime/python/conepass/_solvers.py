"""The back ends that come as Python packages. Each takes the options of its own solver."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import clarabel
import highspy
import numpy as np
import scs
from scipy import sparse

from ._conic_form import ConicForm
from ._core import Error
from ._problem import Fields, Matrix, Problem, problem_from_core
from ._solution import BasisStatus, Part, Solution, Status, solution_to_core


@dataclass
class Outcome:
    solution: Solution
    iterations: int = 0
    #: False if the solver reached only a looser tolerance than it was given.
    is_accurate: bool = True


def _upper_hessian(hessian: Matrix | None, size: int) -> Any:
    if hessian is None:
        return sparse.csc_matrix((size, size))
    upper = sparse.csc_matrix(sparse.triu(hessian))
    upper.resize((size, size))
    return upper


def solve_with_scs(problem: Problem, options: Fields, hessian: Matrix | None = None) -> Outcome:
    form = ConicForm(problem, by_columns=True)
    data = {"A": sparse.csc_matrix(form.a), "b": form.b, "c": form.c}
    if hessian is not None:
        data["P"] = _upper_hessian(hessian, form.num_variables)
    cones = {
        "z": form.num_zero,
        "l": form.num_nonnegative,
        "q": [block.size for block in form.blocks if block.kind == "soc"],
        "s": [block.cone.order for block in form.blocks if block.kind == "psd"],
        "ep": sum(block.kind == "exp" for block in form.blocks),
        "p": [block.cone.exponent for block in form.blocks if block.kind == "power"],
    }
    found = scs.SCS(data, cones, **{"verbose": False} | options).solve()
    code = found["info"]["status_val"]
    statuses: dict[int, Status] = {
        1: "optimal",
        2: "optimal",
        -1: "infeasible_or_unbounded",
        -6: "infeasible_or_unbounded",
        -2: "infeasible",
        -7: "infeasible",
        -5: "limit",
    }
    solution = form.recover(statuses.get(code, "failed"), found["x"], found["y"])
    return Outcome(solution, found["info"]["iter"], code in (1, -1, -2))


def solve_with_clarabel(
    problem: Problem, options: Fields, hessian: Matrix | None = None
) -> Outcome:
    form = ConicForm(problem, by_columns=False)
    cones = [clarabel.ZeroConeT(form.num_zero), clarabel.NonnegativeConeT(form.num_nonnegative)]
    for block in form.blocks:
        if block.kind == "soc":
            cones.append(clarabel.SecondOrderConeT(block.size))
        elif block.kind == "psd":
            cones.append(clarabel.PSDTriangleConeT(block.cone.order))
        elif block.kind == "exp":
            cones.append(clarabel.ExponentialConeT())
        else:
            cones.append(clarabel.PowerConeT(block.cone.exponent))
    settings = clarabel.DefaultSettings()
    for name, value in ({"verbose": False} | options).items():
        if not hasattr(settings, name):
            raise Error(f"Clarabel has no option '{name}'")
        setattr(settings, name, value)
    quadratic = _upper_hessian(hessian, form.num_variables)
    found = clarabel.DefaultSolver(
        quadratic, form.c, sparse.csc_matrix(form.a), form.b, cones, settings
    ).solve()
    statuses: dict[str, Status] = {
        "Solved": "optimal",
        "PrimalInfeasible": "infeasible",
        "DualInfeasible": "infeasible_or_unbounded",
        "MaxIterations": "limit",
        "MaxTime": "limit",
    }
    word = str(found.status)
    status = statuses.get(word.removeprefix("Almost"), "failed")
    solution = form.recover(status, np.array(found.x), np.array(found.z))
    return Outcome(solution, found.iterations, not word.startswith("Almost"))


def _load_into_highs(highs: Any, problem: Problem, hessian: Matrix | None) -> bool:
    matrix = problem.matrix
    rows, columns = matrix.shape
    lower = (
        sparse.csc_array((columns, columns))
        if hessian is None
        else sparse.csc_array(sparse.tril(hessian))
    )
    by_columns = triangular = 1
    status = highs.passModel(
        columns,
        rows,
        matrix.nnz,
        lower.nnz,
        by_columns,
        triangular,
        -1 if problem.maximize else 1,
        problem.offset,
        problem.cost,
        problem.column_lower,
        problem.column_upper,
        problem.row_lower,
        problem.row_upper,
        matrix.indptr,
        matrix.indices,
        matrix.data,
        lower.indptr,
        lower.indices,
        lower.data,
        problem.integer.astype(np.int32),
    )
    return bool(status != highspy.HighsStatus.kError)


def _point_from_highs(highs: Any, status: Status) -> Solution:
    found, basis = highs.getSolution(), highs.getBasis()
    if not found.value_valid:
        return Solution(status)
    columns, rows = Part(np.array(found.col_value)), Part(np.array(found.row_value))
    if found.dual_valid:
        columns.dual, rows.dual = np.array(found.col_dual), np.array(found.row_dual)
    if basis.valid:
        words: dict[str, BasisStatus] = {"kBasic": "basic", "kLower": "lower", "kUpper": "upper"}
        columns.basis = [words.get(each.name, "zero") for each in basis.col_status]
        rows.basis = [words.get(each.name, "zero") for each in basis.row_status]
    return Solution(status, highs.getObjectiveValue(), columns, rows)


def solve_with_highs(problem: Problem, options: Fields, hessian: Matrix | None = None) -> Outcome:
    """It gives no rays; postsolve computes them."""
    highs = highspy.Highs()
    options = {"output_flag": bool(options.get("verbose"))} | {
        name: value for name, value in options.items() if name != "verbose"
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise Error(f"HiGHS does not take the option {name} = {value!r}")
    if not _load_into_highs(highs, problem, hessian):
        return Outcome(Solution("failed"))
    highs.run()
    word = highs.getModelStatus().name
    iterations = max(highs.getInfo().simplex_iteration_count, 0)
    if word == "kOptimal" or word.endswith("Limit"):
        return Outcome(
            _point_from_highs(highs, "optimal" if word == "kOptimal" else "limit"), iterations
        )
    if word.startswith("kUnbounded"):
        return Outcome(Solution("infeasible_or_unbounded"), iterations)
    return Outcome(Solution("infeasible" if word == "kInfeasible" else "failed"), iterations)


SOLVERS: dict[str, Callable[[Problem, Fields, Matrix | None], Outcome]] = {
    "scs": solve_with_scs,
    "clarabel": solve_with_clarabel,
    "highs": solve_with_highs,
}


def solve_for_core(name: str, fields: Fields, tolerance: float, seconds: float) -> Fields:
    """The library checks each error against its own terms, so a norm must be smaller than that."""
    seconds, accuracy = max(seconds, 1e-3), max(tolerance / 100, 1e-11)
    options: dict[str, Fields] = {
        "scs": {
            "eps_abs": accuracy,
            "eps_rel": accuracy,
            "max_iters": 10**6,
            "time_limit_secs": 0 if math.isinf(seconds) else seconds,
        },
        "clarabel": {
            "tol_feas": accuracy,
            "tol_gap_abs": accuracy,
            "tol_gap_rel": accuracy,
            "time_limit": seconds,
        },
        "highs": {
            "presolve": "off",
            "primal_feasibility_tolerance": tolerance,
            "dual_feasibility_tolerance": tolerance,
            "mip_feasibility_tolerance": tolerance,
            "mip_rel_gap": 1e-7,
            "time_limit": seconds,
        },
    }
    outcome = SOLVERS[name](problem_from_core(fields), options[name], None)
    if name == "scs" and not outcome.is_accurate:
        outcome.solution.status = "limit"
    return solution_to_core(outcome.solution)
