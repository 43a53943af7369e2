"""Presolve in front of a solver of CVXPY: `problem.solve(solver=Presolved("AUTO"))`."""

import math
import time
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar, get_args

import numpy as np
from cvxpy import settings as keys
from cvxpy.constraints import SOC
from cvxpy.error import SolverError
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.conic_solvers.scs_conif import SCS
from cvxpy.reductions.solvers.defines import SOLVER_MAP_CONIC

from ._conflict import Conflict, Member, Side, conflict_from_core
from ._core import Error
from ._problem import Fields
from ._session import Session
from ._solution import Report, Status
from ._user_options import SOLVERS, solve_settings

__all__ = ["Presolved", "conflict"]

_INTEGER_SOLVERS = ("highs", "scip")
#: The codes of SCS for an accurate answer and for an inaccurate one.
_CODES = {
    "optimal": (1, 2),
    "infeasible": (-2, -7),
    "unbounded": (-1, -6),
    "infeasible_or_unbounded": (-1, -6),
}
#: SCS has no codes for these. It calls the point at its limit inaccurate.
_USER_LIMIT, _UNDECIDED = 100, 101


class _Outcome(dict[str, Any]):
    """The dictionary of SCS, with those attributes that users read of HiGHS's information."""

    @property
    def mip_gap(self) -> float:
        return np.inf if self["presolve"]["gap"] is None else float(self["presolve"]["gap"])

    @property
    def mip_dual_bound(self) -> float:
        return -np.inf if self["report"].bound is None else float(self["report"].bound)

    @property
    def mip_node_count(self) -> int:
        return sum(attempt["nodes"] for attempt in self["presolve"]["attempts"])


class _SolverName(str):
    """To lower a `perspective`, CVXPY looks the solver up in its table, by this name in upper case.

    The entry is there only from then until `apply`, so that no list of solvers shows it.
    """

    solver: "Presolved"

    def upper(self) -> str:
        key = super().upper()
        SOLVER_MAP_CONIC[key] = self.solver
        return key


class Presolved(SCS):  # type: ignore[misc]
    """`solver` is "SCS", "CLARABEL", "HIGHS", "SCIP", or "AUTO" for the back end that suits best.

    `settings` are those of `presolve`. Arguments of `problem.solve` go to the solver. Afterwards
    `problem.solver_stats.extra_stats` has the statistics under "presolve", and the check's report
    under "report".

    Whatever the solver, CVXPY is asked for the form of SCS, and is answered in it.
    """

    REQUIRES_CONSTR = False
    STATUS_MAP: ClassVar[dict[int, str]] = SCS.STATUS_MAP | {
        _USER_LIMIT: keys.USER_LIMIT,
        _UNDECIDED: keys.INFEASIBLE_OR_UNBOUNDED,
    }

    def __init__(self, solver: str = "SCS", **settings: Any) -> None:
        super().__init__()
        self._solver, self._settings = solver.lower(), settings
        if self._solver not in SOLVERS:
            raise Error(f"the solver is AUTO, SCS, CLARABEL, HIGHS or SCIP, not '{solver}'")
        if self._solver == "auto":
            self.MIP_CAPABLE = True
            self.MI_SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC]
        elif self._solver in _INTEGER_SOLVERS:
            self.MIP_CAPABLE = True
            cones = [SOC] if self._solver == "scip" else []
            self.SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, *cones]
            self.MI_SUPPORTED_CONSTRAINTS = self.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        name = _SolverName(f"CONEPASS_{self._solver.upper()}")
        name.solver = self
        return name

    def apply(self, problem: Any) -> tuple[Fields, Fields]:
        SOLVER_MAP_CONIC.pop(self.name(), None)
        data, inverse_data = super().apply(problem)
        data[keys.BOOL_IDX] = [int(place[0]) for place in problem.x.boolean_idx]
        data[keys.INT_IDX] = [int(place[0]) for place in problem.x.integer_idx]
        data[keys.OFFSET] = float(inverse_data[keys.OFFSET])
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
        session = solver_cache.get(self.name()) if solver_cache else None
        if not isinstance(session, Session):
            session = Session()
        solving = solve_settings(self._solver, solver_opts, verbose)

        # With no objective these solvers find a point well inside, which DQCP relies on.
        wants_interior = self._solver not in _INTEGER_SOLVERS and not (
            data[keys.C].any() or keys.P in data or data[keys.BOOL_IDX] or data[keys.INT_IDX]
        )
        settings: Fields = {"keep_feasible_set": wants_interior, "target": solving["solver"]}
        session.load(data, settings | self._settings, warm_start, solving["relax"])
        if solver_cache is not None:
            solver_cache[self.name()] = session
        loaded_at = time.perf_counter()
        if verbose:
            print(session.summary(), flush=True)

        found = session.solve(solving | {"constant": data.get(keys.OFFSET, 0.0)})
        if verbose and "choice" in session.statistics:
            print(f"conepass's choice: {session.statistics['choice']['reason']}", flush=True)
        status = get_args(Status)[found["status"]]
        info = {
            "status_val": self._code(status, found),
            "pobj": np.nan if found["objective"] is None else found["objective"],
            # An answer that presolve found by itself counts as one iteration.
            "iter": max(found["iterations"], 0 if status == "limit" else 1),
            "solve_time": 1000 * (time.perf_counter() - loaded_at),
            "setup_time": 1000 * (loaded_at - start),
        }
        x = found["x"] if len(found["x"]) else np.zeros(len(data[keys.C]))
        return _Outcome(
            {
                "x": x,
                "s": data[keys.B] - data[keys.A] @ x,
                "y": np.zeros(len(data[keys.B])) if found["y"] is None else found["y"],
                "has_duals": _has_duals(status, found, data),
                "info": info,
                "presolve": session.statistics,
                "report": Report(**found["report"]),
            }
        )

    def invert(self, solution: Fields, inverse_data: Fields) -> Any:
        inverted = super().invert(solution, inverse_data)
        if not solution["has_duals"]:
            inverted.dual_vars = {}
        return inverted

    def _code(self, status: Status, found: Fields) -> int:
        if status == "failed":
            raise SolverError(f"Solver '{self.name()}' failed: {found['cause']}.")
        if status == "limit":
            return _CODES["optimal"][1] if self._solver == "scs" else _USER_LIMIT
        if status == "infeasible_or_unbounded" and self._solver in _INTEGER_SOLVERS:
            return _UNDECIDED
        return _CODES[status][0 if found["is_accurate"] else 1]


def conflict(problem: Any, time_limit: float = math.inf) -> Conflict:
    """Constraints of `problem` that cannot all hold.

    Each member is an entry of one of them. What CVXPY adds for atoms and for the attributes of
    variables, such as `nonneg`, may take part too, but is not listed.
    """
    data, chain, inverse_data = problem.get_problem_data(Presolved("AUTO"))
    session = Session()
    session.load(data, {"time_limit": time_limit}, is_warm=False, relax=False)
    found = session.conflict(time_limit)
    slacks = dict(zip(("row", "row_cone", "column_cone"), found["slacks"], strict=True))

    # CVXPY's way of handing duals to constraints tells whose each row is.
    numbers = np.arange(1.0, len(data[keys.B]) + 1)
    info = {
        "status_val": _CODES["optimal"][0],
        "pobj": 0,
        "iter": 0,
        "solve_time": 0,
        "setup_time": 0,
    }
    marked = {"x": np.zeros(len(data[keys.C])), "y": numbers, "info": info, "has_duals": True}
    duals = chain.invert(marked, inverse_data).dual_vars
    owners = {}
    for k, constraint in enumerate(problem.constraints):
        for entry, number in _marks_in(duals.get(constraint.id)):
            owners[number - 1] = k, entry

    def describe(member: Member) -> Member | None:
        if (
            member.kind == "bound"
            or (owner := owners.get(slacks[member.kind][member.index])) is None
        ):
            return None
        k, entry = owner
        constraint = problem.constraints[k]
        family = getattr(constraint, "label", None) or f"constraints[{k}]"
        name = f"{family}{list(entry)}" if entry and member.kind == "row" else family
        # Each row is the negative of what the constraint holds below zero, or at zero.
        side: Side = "upper" if member.side == "lower" else "lower"
        kind = "row_cone" if member.kind == "column_cone" else member.kind
        return replace(member, kind=kind, side=side, name=name, family=family, subject=constraint)

    return conflict_from_core(found).restated(describe)


def _marks_in(dual: Any) -> Iterator[tuple[tuple[int, ...], int]]:
    """The entries of a dual that are whole numbers. Off a diagonal, CVXPY has scaled them."""
    for part in dual if isinstance(dual, list) else [] if dual is None else [dual]:
        for marks in (np.abs(np.real(part)), np.abs(np.imag(part))):
            for entry, mark in np.ndenumerate(marks):
                if mark and float(mark).is_integer():
                    yield entry, int(mark)


def _has_duals(status: Status, found: Fields, data: Fields) -> bool:
    """The solvers leave some on an unbounded problem too, so there zeros stand in."""
    if found["y"] is not None:
        return True
    if data[keys.BOOL_IDX] or data[keys.INT_IDX]:
        return False
    if status == "optimal":
        warnings.warn(
            "conepass found no duals: the problem has no interior point, so none need exist",
            stacklevel=2,
        )
    return status not in ("optimal", "infeasible")
