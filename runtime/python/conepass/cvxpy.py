"""Presolve in front of a solver of CVXPY: `problem.solve(solver=Presolved("SCS"))`."""

import copy
import time
import warnings
from typing import Any

import numpy as np
from cvxpy import settings as keys
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.conic_solvers.scs_conif import SCS
from scipy import sparse

from ._core import Error
from ._from_scs import ScsProblem
from ._presolve import presolve
from ._problem import Fields, Matrix, Problem
from ._solution import Solution
from ._solvers import SOLVERS, Outcome

__all__ = ["Presolved"]

#: The codes of SCS for an accurate answer and for an inaccurate one.
_CODES = {"optimal": (1, 2), "limit": (2, 2), "infeasible": (-2, -7), "unbounded": (-1, -6)}
_FAILED = -4


class Presolved(SCS):  # type: ignore[misc]
    """`solver` is "SCS", "CLARABEL" or "HIGHS", and `settings` are those of `conepass.presolve`.

    Further arguments of `problem.solve` go to that solver. Afterwards
    `problem.solver_stats.extra_stats["presolve"]` has the statistics.

    Whatever the solver, CVXPY is asked for the form of SCS, and is answered in it.
    """

    REQUIRES_CONSTR = False

    def __init__(self, solver: str = "SCS", **settings: Any) -> None:
        super().__init__()
        self._solver, self._settings = solver.lower(), settings
        if self._solver not in SOLVERS:
            raise Error(f"the solver is SCS, CLARABEL or HIGHS, not '{solver}'")
        if self._solver == "highs":
            self.MIP_CAPABLE = True
            self.SUPPORTED_CONSTRAINTS = self.MI_SUPPORTED_CONSTRAINTS = (
                ConicSolver.SUPPORTED_CONSTRAINTS
            )

    def name(self) -> str:
        return f"CONEPASS_{self._solver.upper()}"

    def apply(self, problem: Any) -> tuple[Fields, Fields]:
        data, inverse_data = super().apply(problem)
        data[keys.BOOL_IDX] = [int(place[0]) for place in problem.x.boolean_idx]
        data[keys.INT_IDX] = [int(place[0]) for place in problem.x.integer_idx]
        return data, inverse_data

    def solve_via_data(
        self,
        data: Fields,
        warm_start: bool,
        verbose: bool,
        solver_opts: Fields,
        solver_cache: Any = None,
    ) -> Fields:
        start = time.perf_counter()
        hessian = sparse.csc_array(data[keys.P]) if keys.P in data else None
        # Presolve must not reason about a column whose cost it cannot see.
        is_quadratic = (
            np.zeros(len(data[keys.C]), np.bool_)
            if hessian is None
            else np.diff(hessian.indptr) > 0
        )
        source = ScsProblem(
            data[keys.A], data[keys.B], data[keys.C], data[ConicSolver.DIMS], is_quadratic
        )
        problem = source.problem
        problem.integer[data[keys.BOOL_IDX] + data[keys.INT_IDX]] = True
        problem.column_lower[data[keys.BOOL_IDX]], problem.column_upper[data[keys.BOOL_IDX]] = 0, 1

        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        if self._solver == "scs":
            options = SCS.parse_solver_options(options)
        options |= options.pop("highs_options", {}) | {"verbose": verbose}
        outcome, statistics = self._solve(problem, hessian, is_quadratic, options)
        if outcome.solution.status == "infeasible_or_unbounded":
            outcome = self._settle(problem, options)
        return _as_scs(source, hessian, outcome, time.perf_counter() - start) | {
            "presolve": statistics
        }

    def invert(self, solution: Fields, inverse_data: Fields) -> Any:
        inverted = super().invert(solution, inverse_data)
        if not solution["has_duals"]:
            inverted.dual_vars = {}
        return inverted

    def _solve(
        self, problem: Problem, hessian: Matrix | None, is_quadratic: Any, options: Fields
    ) -> tuple[Outcome, Fields]:
        presolved = presolve(
            problem, protect_columns=np.flatnonzero(is_quadratic), **self._settings
        )
        reduced = presolved.reduced
        if presolved.verdict is not None:
            return Outcome(presolved.verdict), presolved.statistics
        if not (
            reduced.matrix.nnz or reduced.row_cones or reduced.column_cones or is_quadratic.any()
        ):
            return Outcome(presolved.solve()), presolved.statistics
        if hessian is not None:
            kept = np.flatnonzero(is_quadratic)
            places = (np.ones(len(kept)), (kept, presolved.column_positions[kept]))
            select = sparse.csc_array(places, shape=(len(is_quadratic), len(reduced.cost)))
            hessian = sparse.csc_array(select.T @ hessian @ select)
        outcome = SOLVERS[self._solver](reduced, options, hessian)
        outcome.solution = presolved.postsolve(outcome.solution)
        return outcome, presolved.statistics

    def _settle(self, problem: Problem, options: Fields) -> Outcome:
        """An improving ray means unbounded only beside a feasible point."""
        feasibility = copy.copy(problem)
        feasibility.cost = np.zeros(len(problem.cost))
        outcome, _ = self._solve(feasibility, None, np.zeros(len(problem.cost), np.bool_), options)
        if outcome.solution.status == "optimal":
            outcome.solution = Solution("unbounded")
        elif outcome.solution.status != "infeasible":
            outcome.solution = Solution("failed")
        return outcome


def _as_scs(source: ScsProblem, hessian: Matrix | None, outcome: Outcome, seconds: float) -> Fields:
    solution, problem = outcome.solution, source.problem
    x, rows, columns = solution.columns.value, solution.rows.dual, solution.columns.dual
    code = _CODES.get(solution.status, (_FAILED, _FAILED))[0 if outcome.is_accurate else 1]
    objective = np.nan
    if code > 0 and x is not None:
        objective = float(problem.cost @ x + (0 if hessian is None else x @ (hessian @ x) / 2))
    elif code > 0:
        code = _FAILED
    else:
        rows = solution.rows.ray
        columns = None if rows is None else -(problem.matrix.T @ rows)

    has_duals = rows is not None and columns is not None
    if solution.status == "optimal" and not has_duals and not problem.integer.any():
        warnings.warn(
            "conepass found no duals: the problem has no interior point, so none need exist",
            stacklevel=2,
        )
    if rows is None or columns is None:
        rows, columns = np.zeros(len(problem.row_lower)), np.zeros(len(problem.cost))
    info = {
        "status_val": code,
        "pobj": objective,
        "iter": outcome.iterations,
        "solve_time": 1000 * seconds,
        "setup_time": 0,
    }
    return {"x": x, "y": source.multipliers(rows, columns), "info": info, "has_duals": has_duals}
