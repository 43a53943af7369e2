"""Finite bounds that the rows prove, for columns that have none of their own."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
from scipy import sparse

from ._conflict import Side
from ._problem import Problem

#: A side of a row, or a column's own bound.
Premise: TypeAlias = tuple[Literal["row", "bound"], int, Side]
OPPOSITE: dict[Side, Side] = {"lower": "upper", "upper": "lower"}
_MOST_SWEEPS = 20
_ROUNDING = 1e-14


class ProvedBounds:
    """Each bound is proved once, and only if asked for. Presolve tightens what is made of it."""

    def __init__(self, problem: Problem) -> None:
        self._rows = sparse.csr_array(problem.matrix)
        self._rows.sum_duplicates()
        self._rows.eliminate_zeros()
        self._sides = {"lower": problem.row_lower, "upper": problem.row_upper}
        self._bounds = {"lower": problem.column_lower.copy(), "upper": problem.column_upper.copy()}
        self._proofs: dict[tuple[int, Side], tuple[int, Side]] = {}
        self._sweeps_left = _MOST_SWEEPS

    def bound(self, column: int, side: Side) -> float:
        """Infinite if nothing proves one."""
        while np.isinf(self._bounds[side][column]) and self._sweeps_left:
            known = len(self._proofs)
            self._sweep("upper")
            self._sweep("lower")
            self._sweeps_left = self._sweeps_left - 1 if len(self._proofs) > known else 0
        return float(self._bounds[side][column])

    def terms(self, row: int) -> Iterator[tuple[int, float]]:
        span = slice(*self._rows.indptr[row : row + 2])
        return zip(self._rows.indices[span].tolist(), self._rows.data[span].tolist(), strict=True)

    def premises(self, bounds: list[tuple[int, Side]]) -> Iterator[Premise]:
        """What the model states, and these bounds follow from."""
        waiting, seen = list(bounds), set(bounds)
        while waiting:
            column, side = waiting.pop()
            if (column, side) not in self._proofs:
                yield "bound", column, side
                continue
            row, row_side = self._proofs[column, side]
            yield "row", row, row_side
            for other, entry in self.terms(row):
                used = other, OPPOSITE[row_side] if entry > 0 else row_side
                if other != column and used not in seen:
                    seen.add(used)
                    waiting.append(used)

    def _sweep(self, row_side: Side) -> None:
        """With each row as `entries @ x <= limit`, a term gets the room that the others leave."""
        sign = 1 if row_side == "upper" else -1
        count, columns = self._rows.shape[0], self._rows.indices
        rows = np.repeat(np.arange(count), np.diff(self._rows.indptr))
        entries, limit = sign * self._rows.data, sign * self._sides[row_side][rows]
        nearest = np.where(entries > 0, *(self._bounds[side][columns] for side in OPPOSITE))
        is_open = np.isinf(nearest)
        least = entries * np.where(is_open, 0, nearest)
        room = limit - (np.bincount(rows, least, count)[rows] - least)
        room[np.abs(room) <= _ROUNDING * np.bincount(rows, np.abs(least), count)[rows]] = 0
        is_held = np.isfinite(limit) & (np.bincount(rows, is_open, count)[rows] == is_open)

        for side, has_sign in zip(OPPOSITE, (entries < 0, entries > 0), strict=True):
            found = np.flatnonzero(is_held & has_sign & np.isinf(self._bounds[side][columns]))
            found = found[np.argsort(room[found] / np.abs(entries[found]), kind="stable")]
            proved, tightest = np.unique(columns[found], return_index=True)
            found = found[tightest]
            self._bounds[side][proved] = room[found] / entries[found]
            for column, row in zip(proved.tolist(), rows[found].tolist(), strict=True):
                self._proofs[column, side] = row, row_side
