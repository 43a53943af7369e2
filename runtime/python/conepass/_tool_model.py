"""The solve and the conflict of a modelling tool's model, once it has become arrays."""

import math
import time
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from ._conflict import Conflict, Member, Side
from ._discrete import Discrete, Lowering, OrderedSet, Subject
from ._presolve import Presolved, conflict, presolve
from ._problem import Problem, Vector
from ._solution import Part, Solution
from ._tool_settings import Limit, Settings

#: HiGHS takes a bound of this size for none, and the tools' users rely on that.
_FAR = 1e20
#: That of the check, for the point at a limit.
_TOLERANCE = 1e-6


@dataclass(eq=False)
class Outcome:
    #: For the tool's own rows and columns. It has values only if they are feasible.
    solution: Solution
    limit: Limit | None
    seconds: float
    is_integer: bool
    #: The statistics of `Presolved`, with the attempts.
    statistics: dict[str, Any]
    #: A sentence or two on how the solve ended.
    message: str

    @property
    def iterations(self) -> int:
        return sum(attempt["iterations"] for attempt in self.statistics.get("attempts", ()))

    @property
    def nodes(self) -> int:
        return sum(attempt["nodes"] for attempt in self.statistics.get("attempts", ()))

    @property
    def log(self) -> str:
        before, after = (
            "{rows} rows, {columns} columns and {nonzeros} nonzeros".format_map(
                self.statistics[key]
            )
            for key in ("before", "after")
        )
        return f"conepass presolved {before} to {after}.\n{self.message}\n"


class ToolModel(ABC):
    """Names cost time, so a tool is asked for them only in an error or a conflict."""

    #: The call that explains an infeasible model.
    conflict_call: str

    def __init__(self, problem: Problem, discrete: Discrete) -> None:
        for lower in (problem.row_lower, problem.column_lower):
            lower[lower <= -_FAR] = -math.inf
        for upper in (problem.row_upper, problem.column_upper):
            upper[upper >= _FAR] = math.inf
        self.problem, self._discrete = problem, discrete

    @abstractmethod
    def row(self, place: int) -> Subject: ...

    @abstractmethod
    def column(self, place: int) -> Subject: ...

    def solve(self, settings: Settings, start: Vector | None = None) -> Outcome:
        """An entry of `start` that is NaN is as near zero as its bounds allow."""
        began = time.monotonic()
        problem = self._relaxation() if settings.relaxes else self._lowering.problem
        is_integer = bool(problem.integer.any())
        if start is not None:
            nearest = np.clip(0, problem.column_lower, problem.column_upper)[: len(start)]
            start = np.where(np.isnan(start), nearest, start)
            start = start if settings.relaxes else self._lowering.completed(start)
        presolved = presolve(
            problem,
            level=2 if settings.presolves else 0,
            basis=not is_integer and problem.quadratic is None and _gives_vertices(settings),
            threads=settings.threads,
            time_limit=settings.time_limit,
        )
        solution = presolved.solve(
            settings.back_end,
            time_limit=max(settings.time_limit - (time.monotonic() - began), 0),
            gap=settings.gap,
            options=settings.options,
            start=start,
            verbose=settings.verbose,
            prices=settings.prices and is_integer,
        )
        outcome = self._outcome(presolved, solution, settings, time.monotonic() - began)
        if settings.verbose:
            print(outcome.log, end="", flush=True)
        if "log_file" in settings.options:
            with open(settings.options["log_file"], "a") as file:
                file.write(outcome.log)
        return outcome

    def conflict(self, time_limit: float) -> Conflict:
        found = conflict(self._lowering.problem, time_limit)
        height, width = self.problem.matrix.shape
        members: dict[object, Member] = {}
        row, column = cache(self.row), cache(self.column)

        def add(kind: Any, place: int, side: Side, shortfall: float | None = None) -> None:
            name, family, item, scale = row(place) if kind == "row" else column(place)
            shortfall = None if shortfall is None else shortfall / scale
            member = Member(kind, place, side, shortfall, name, family, item)
            members.setdefault((kind, place, side), member)

        # An added row stands for all that it follows from, and some of that may not be needed.
        added = [m for m in found.members if m.index >= (height if m.is_constraint else width)]
        # The bounds of a semi-continuous column were widened, so they are not the user's numbers.
        widened = {("bound", place) for place in self._discrete.semis}
        for member in found.members:
            if member.index < (height if member.is_constraint else width):
                is_exact = not added and (member.kind, member.index) not in widened
                add(member.kind, member.index, member.side, member.shortfall if is_exact else None)
        for member in added:
            for source in self._lowering.sources(member.index) if member.is_constraint else ():
                if isinstance(source, OrderedSet):
                    name, family, item, _ = source.subject
                    # As a constraint on the whole of a vector, it prints without a side.
                    members[source] = Member(
                        "row_cone", member.index, "upper", None, name, family, item
                    )
                else:
                    add(*source)
        is_irreducible = found.is_irreducible and not added
        found = replace(found, members=list(members.values()), is_irreducible=is_irreducible)
        return found.restated(lambda member: member)

    @cached_property
    def _lowering(self) -> Lowering:
        return Lowering(self.problem, self._discrete, self._column_name)

    def _column_name(self, place: int) -> str:
        return self.column(place).name

    def _relaxation(self) -> Problem:
        relaxed = self._discrete.dropped_from(self.problem)
        relaxed.integer = np.zeros_like(relaxed.integer)
        return relaxed

    def _outcome(
        self, presolved: Presolved, solution: Solution, settings: Settings, seconds: float
    ) -> Outcome:
        is_integer = bool(presolved.original.integer.any())
        has_point = _has_feasible_point(solution)
        has_duals = has_point and (settings.prices if is_integer else solution.status == "optimal")
        rows, columns = (
            Part(
                part.value[:count] if has_point and part.value is not None else None,
                part.dual[:count] if has_duals and part.dual is not None else None,
                None if part.basis is None else part.basis[:count],
                None if part.ray is None else part.ray[:count],
            )
            for part, count in zip(
                (solution.rows, solution.columns), self.problem.matrix.shape, strict=True
            )
        )
        objective = solution.objective if has_point else None
        solution = replace(solution, objective=objective, rows=rows, columns=columns)
        limit = settings.limit_after(seconds) if solution.status == "limit" else None
        message = self._message(solution, limit)
        return Outcome(solution, limit, seconds, is_integer, presolved.statistics, message)

    def _message(self, solution: Solution, limit: Limit | None) -> str:
        best = "No feasible point was found."
        if solution.objective is not None:
            best = f"The objective is {solution.objective:.10g}"
            best += "." if solution.bound is None else f", and its bound {solution.bound:.10g}."
        return {
            "optimal": f"Optimal. {best}",
            "infeasible": f"The model is infeasible. {self.conflict_call} says why.",
            "unbounded": "The model is unbounded.",
            "infeasible_or_unbounded": (
                f"The model is infeasible or unbounded. {self.conflict_call} says which."
            ),
            "limit": f"The limit on the {limit} was reached. {best}",
            "failed": f"The solve failed: {solution.cause}.",
        }[solution.status]


def _gives_vertices(settings: Settings) -> bool:
    """A user who turns the crossover off wants to be spared its cost."""
    return settings.options.get("run_crossover") not in ("off", False)


def _has_feasible_point(solution: Solution) -> bool:
    if solution.status != "limit" or solution.report is None:
        return solution.status == "optimal"
    errors = solution.report.errors
    return (
        max(errors.get("primal feasibility", math.inf), errors.get("integrality", 0)) <= _TOLERANCE
    )
