"""Ordered sets, semi-continuous columns and indicators, as binary columns and rows."""

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ._conflict import Side
from ._core import Error
from ._problem import Problem, Vector
from ._proved_bounds import OPPOSITE, Premise, ProvedBounds


class Subject(NamedTuple):
    """A part of a tool's model, as the user knows it."""

    name: str
    family: str
    item: Any
    #: What the tool has multiplied it by.
    scale: float = 1.0


@dataclass(frozen=True, eq=False)
class OrderedSet:
    """Only `width` neighbours among the `columns` may be nonzero."""

    width: int
    columns: list[int]
    subject: Subject


class Indicator(NamedTuple):
    """The `row` holds only where the binary `column` has the `value`."""

    row: int
    column: int
    value: int


@dataclass
class Discrete:
    sets: list[OrderedSet] = field(default_factory=list)
    #: The columns that are zero or within their bounds.
    semis: list[int] = field(default_factory=list)
    indicators: list[Indicator] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.sets or self.semis or self.indicators)

    def dropped_from(self, problem: Problem) -> Problem:
        """Every point that the features allow stays feasible."""
        relaxed = copy.copy(problem)
        for name in ("column_lower", "column_upper", "row_lower", "row_upper"):
            setattr(relaxed, name, getattr(problem, name).copy())
        relaxed.column_lower[self.semis] = np.minimum(problem.column_lower[self.semis], 0)
        relaxed.column_upper[self.semis] = np.maximum(problem.column_upper[self.semis], 0)
        rows = [indicator.row for indicator in self.indicators]
        relaxed.row_lower[rows], relaxed.row_upper[rows] = -math.inf, math.inf
        return relaxed


class _AddedRow(NamedTuple):
    terms: list[tuple[int, float]]
    side: Side
    limit: float
    source: OrderedSet | Premise
    #: The bounds that its M rests on.
    bounds: list[tuple[int, Side]]


class Lowering:
    """`problem` has the model's own rows and columns first."""

    def __init__(self, stated: Problem, features: Discrete, name_of: Callable[[int], str]) -> None:
        self._stated, self._name_of = stated, name_of
        self._rows: list[_AddedRow] = []
        self._width = len(stated.cost)
        #: For each set or semi-continuous column: the columns that each of its binaries frees.
        self._choices: list[list[list[int]]] = []
        self.problem = stated
        if not features:
            return
        relaxed = features.dropped_from(stated)
        self._proved = ProvedBounds(relaxed)
        for indicator in features.indicators:
            self._lower_indicator(indicator)
        for column in features.semis:
            self._lower_semi(column)
        for ordered in features.sets:
            self._lower_set(ordered)
        self.problem = self._extended(relaxed)

    def completed(self, start: Vector) -> Vector:
        """A point of the model, with the binaries that suit it best."""
        parts = [start]
        for runs in self._choices:
            weights = np.abs(start[runs]).sum(axis=1)
            parts.append(((np.arange(len(runs)) == weights.argmax()) & (weights > 0)).astype(float))
        return np.concatenate(parts)

    def sources(self, row: int) -> list[OrderedSet | Premise]:
        """What the model states, and an added row follows from."""
        added = self._rows[row - len(self._stated.row_lower)]
        return [added.source, *self._proved.premises(added.bounds)]

    def _bound(self, column: int, side: Side, reason: str) -> float:
        bound = self._proved.bound(column, side)
        if math.isinf(bound):
            needed = "a lower" if side == "lower" else "an upper"
            raise Error(
                f"variable '{self._name_of(column)}' needs {needed} bound, because {reason}"
            )
        return bound

    def _add_binaries(self, runs: list[list[int]]) -> range:
        self._choices.append(runs)
        self._width += len(runs)
        return range(self._width - len(runs), self._width)

    def _tie(
        self,
        column: int,
        side: Side,
        bound: float,
        switches: Iterable[int],
        source: OrderedSet | Premise,
    ) -> None:
        """On `side`, the column is held by `bound` times the sum of `switches`."""
        terms = [(column, 1.0), *((switch, -bound) for switch in switches)]
        self._rows.append(_AddedRow(terms, side, 0, source, [(column, side)]))

    def _lower_indicator(self, indicator: Indicator) -> None:
        row, switch, value = indicator
        terms = list(self._proved.terms(row))
        limits = self._stated.row_lower[row], self._stated.row_upper[row]
        for side, limit in zip(OPPOSITE, limits, strict=True):
            if math.isinf(limit):
                continue
            bounds = [(column, side if entry > 0 else OPPOSITE[side]) for column, entry in terms]
            extreme = sum(
                entry * self._bound(*bound, "it is in an indicator constraint")
                for bound, (_, entry) in zip(bounds, terms, strict=True)
            )
            m = (max if side == "upper" else min)(extreme - limit, 0)
            switched = [*terms, (switch, m if value else -m)]
            self._rows.append(
                _AddedRow(switched, side, limit + value * m, ("row", row, side), bounds)
            )

    def _lower_semi(self, column: int) -> None:
        lower, upper = self._stated.column_lower[column], self._stated.column_upper[column]
        if lower <= 0 <= upper:
            return
        near: Side = "lower" if lower > 0 else "upper"
        furthest = self._bound(column, OPPOSITE[near], "it is semi-continuous")
        on = self._add_binaries([[column]])
        self._tie(column, near, lower if lower > 0 else upper, on, ("bound", column, near))
        self._tie(column, OPPOSITE[near], furthest, on, ("bound", column, near))

    def _lower_set(self, ordered: OrderedSet) -> None:
        """One binary column for each run of neighbours, of which at most one is chosen."""
        columns, width = ordered.columns, ordered.width
        if len(columns) <= width:
            return
        runs = self._add_binaries([columns[k : k + width] for k in range(len(columns) - width + 1)])
        for k, column in enumerate(columns):
            for side, direction in zip(OPPOSITE, (-1, 1), strict=True):
                bound = self._bound(column, side, "it is in an ordered set")
                if direction * bound > 0:
                    self._tie(column, side, bound, runs[max(k - width + 1, 0) : k + 1], ordered)
        self._rows.append(_AddedRow([(run, 1.0) for run in runs], "upper", 1, ordered, []))

    def _extended(self, relaxed: Problem) -> Problem:
        if not self._rows:
            return relaxed
        height, width = relaxed.matrix.shape
        new = self._width - width
        columns, entries = zip(*(term for row in self._rows for term in row.terms), strict=True)
        starts = np.cumsum([0, *(len(row.terms) for row in self._rows)])
        added = sparse.csr_array((entries, columns, starts), (len(self._rows), self._width))
        added.sum_duplicates()
        added.eliminate_zeros()
        own = sparse.hstack([relaxed.matrix, sparse.csc_array((height, new))])
        limits = np.array([row.limit for row in self._rows])
        is_upper = np.array([row.side == "upper" for row in self._rows])
        quadratic = relaxed.quadratic
        if quadratic is not None:
            quadratic = sparse.block_diag([quadratic, sparse.csc_array((new, new))])
        return Problem(
            np.r_[relaxed.cost, np.zeros(new)],
            sparse.vstack([own, added]),
            np.r_[relaxed.row_lower, np.where(is_upper, -math.inf, limits)],
            np.r_[relaxed.row_upper, np.where(is_upper, limits, math.inf)],
            np.r_[relaxed.column_lower, np.zeros(new)],
            np.r_[relaxed.column_upper, np.ones(new)],
            integer=np.r_[relaxed.integer, np.ones(new)],
            offset=relaxed.offset,
            maximize=relaxed.maximize,
            quadratic=quadratic,
        )
