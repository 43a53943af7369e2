"""conepass as a solver of PuLP: `problem.solve(Solver(msg=False))`."""

import copy
import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np
import pulp
from scipy import sparse

from ._conflict import Conflict
from ._core import Error
from ._discrete import Discrete, OrderedSet, Subject
from ._problem import Problem, Vector
from ._solution import Solution
from ._tool_model import ToolModel
from ._tool_settings import Settings

__all__ = ["Solver", "conflict"]

_OPTION_NAMES = {
    "gapRel": "mip_rel_gap",
    "gapAbs": "mip_abs_gap",
    "logPath": "log_file",
    "maxNodes": "mip_max_nodes",
}
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "infeasible_or_unbounded": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "limit": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
}
_NOT_SOLVED = pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound
#: What PuLP tells variables apart by. Reading it is far quicker than calling `hash`.
_identity = attrgetter("hash")


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Takes PuLP's usual arguments, and any option of HiGHS by its name.

    `options` holds more of those, as "name=value". `prices` gives the duals of an integer model,
    with the integers fixed. Afterwards `problem.solverModel` is the `conepass.Solution`.
    """

    name = "CONEPASS"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        options: Sequence[str] | None = None,
        timeLimit: float | None = None,
        *,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        threads: int | None = None,
        maxNodes: int | None = None,
        logPath: str | None = None,
        warmStart: bool | None = None,
        prices: bool | None = None,
        **solverParams: Any,
    ) -> None:
        super().__init__(
            mip,
            msg,
            options,
            timeLimit,
            gapRel=gapRel,
            gapAbs=gapAbs,
            threads=threads,
            maxNodes=maxNodes,
            logPath=logPath,
            warmStart=warmStart,
            prices=prices,
            **solverParams,
        )

    def available(self) -> bool:
        return True

    def copy(self) -> "Solver":
        return copy.deepcopy(self)

    def actualSolve(self, lp: Any) -> int:
        try:
            model = _Model(lp)
            start = model.values() if self.optionsDict.get("warmStart") else None
            solution = model.solve(self._settings(), start).solution
        except Error as error:
            raise _SolverError(str(error)) from error
        model.assign(solution)
        lp.solverModel = solution
        status = _STATUSES.get(solution.status, _NOT_SOLVED)
        if solution.status == "limit" and solution.objective is None:
            status = _NOT_SOLVED
        lp.assignStatus(*status)
        return int(status[0])

    def actualResolve(self, lp: Any) -> int:
        return self.actualSolve(lp)

    def _settings(self) -> Settings:
        options: dict[str, Any] = {"log_to_console": bool(self.msg), "time_limit": self.timeLimit}
        options["solve_relaxation"] = not self.mip
        for text in self.options:
            if not (parts := re.fullmatch(r"-*(\w+)\s*[= ]\s*(.+)", str(text))):
                raise Error(f'an entry of options is "name=value", not {text!r}')
            options[parts[1]] = parts[2]
        options |= {_OPTION_NAMES.get(name, name): v for name, v in self.optionsDict.items()}
        options.pop("warmStart", None)
        return Settings(options)


def conflict(problem: Any, time_limit: float = math.inf) -> Conflict:
    """The `LpConstraint`s of `problem`, and bounds of its `LpVariable`s, that cannot all hold."""
    return _Model(problem).conflict(time_limit)


class _SolverError(Error, pulp.PulpSolverError):  # type: ignore[misc]
    """Callers may catch either."""


class _Model(ToolModel):
    conflict_call = "conepass.pulp.conflict(problem)"

    def __init__(self, lp: Any) -> None:
        self._lp, self._constraints = lp, lp.constraints()
        in_sets = (v for sets in (lp.sos1, lp.sos2) for members in sets.values() for v in members)
        distinct = {_identity(variable): variable for variable in chain(lp.variables(), in_sets)}
        self._variables = variables = list(distinct.values())
        self._places = {identity: place for place, identity in enumerate(distinct)}

        objective = pulp.LpAffineExpression() if lp.objective is None else lp.objective
        senses = np.array([constraint.sense for constraint in self._constraints])
        self._sides = -np.array([constraint.constant for constraint in self._constraints], float)
        problem = Problem(
            self._matrix([objective]).toarray()[0],
            self._matrix([constraint.expr for constraint in self._constraints]),
            np.where(senses == pulp.LpConstraintLE, -math.inf, self._sides),
            np.where(senses == pulp.LpConstraintGE, math.inf, self._sides),
            [-math.inf if v.lowBound is None else v.lowBound for v in variables],
            [math.inf if v.upBound is None else v.upBound for v in variables],
            integer=[v.cat == pulp.LpInteger for v in variables],
            offset=objective.constant,
            maximize=lp.sense == pulp.LpMaximize,
        )
        sets = [
            OrderedSet(
                width,
                list(self._columns(sorted(members, key=members.get))),
                Subject(f"sos{width}[{key!r}]", f"sos{width}", members),
            )
            for width, table in ((1, lp.sos1), (2, lp.sos2))
            for key, members in table.items()
        ]
        super().__init__(problem, Discrete(sets))

    def row(self, place: int) -> Subject:
        return _subject(self._row_names[place], self._constraints[place])

    def column(self, place: int) -> Subject:
        return _subject(self._variables[place].name, self._variables[place])

    def values(self) -> Vector:
        return np.array([variable.varValue for variable in self._variables], float)

    def assign(self, solution: Solution) -> None:
        """What the solve has not found becomes None, so that nothing stale remains."""
        values = solution.columns.value
        slacks = None if values is None else self._sides - self.problem.matrix @ values
        for items, attribute, numbers in (
            (self._variables, "varValue", values),
            (self._variables, "dj", solution.columns.dual),
            (self._constraints, "slack", slacks),
            (self._constraints, "pi", solution.rows.dual),
        ):
            # Adding zero turns -0.0 into 0.0.
            known = [None] * len(items) if numbers is None else (numbers + 0.0).tolist()
            for item, number in zip(items, known, strict=True):
                setattr(item, attribute, number)

    @cached_property
    def _row_names(self) -> list[str]:
        """A constraint without a name does not know the one that the problem has given it."""
        return list(self._lp.normalisedNames()[0])

    def _columns(self, variables: Iterable[Any]) -> Iterable[int]:
        return map(self._places.__getitem__, map(_identity, variables))

    def _matrix(self, rows: list[Any]) -> sparse.csr_array:
        starts = np.cumsum([0, *map(len, rows)])
        columns = np.fromiter(self._columns(chain.from_iterable(rows)), np.int32)
        entries = np.fromiter(chain.from_iterable(row.values() for row in rows), float)
        return sparse.csr_array((entries, columns, starts), (len(rows), len(self._variables)))


def _subject(name: str, item: Any) -> Subject:
    """PuLP joins indices to a name with an underscore, and brackets a tuple of them."""
    return Subject(name, re.sub(r"(?<=.)(_?\(.*|[\d_.,]+)$", "", name, count=1), item)
