"""The conic IR as NumPy and SciPy arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from ._core import Error

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Matrix: TypeAlias = sparse.csc_array
Fields: TypeAlias = dict[str, Any]
ConeKind: TypeAlias = Literal["soc", "rotated", "psd", "exp", "power", "nonneg"]


def position_in(choices: Any, choice: str) -> int:
    """The place of a string among those of a Literal, which is its number in C++."""
    if choice not in get_args(choices):
        raise Error(f"expected one of {', '.join(get_args(choices))}, not '{choice}'")
    return get_args(choices).index(choice)


@dataclass(init=False, eq=False)
class Cone:
    """The rows or columns `index`, as entries `i` of a vector or (`i`, `j`) of a matrix.

    Without `i` and `j`, a "psd" block lists its whole lower triangle, row by row, unscaled.
    """

    kind: ConeKind
    index: Indices
    order: int
    i: Indices
    j: Indices
    exponent: float

    def __init__(
        self,
        kind: ConeKind,
        index: ArrayLike,
        *,
        order: int | None = None,
        i: ArrayLike | None = None,
        j: ArrayLike | None = None,
        exponent: float = 0.0,
    ) -> None:
        self.kind, self.index, self.exponent = kind, np.asarray(index, np.int32), exponent
        size = len(self.index)
        if order is None:
            order = int(np.sqrt(2 * size)) if kind == "psd" else size
        if i is None or j is None:
            i, j = np.tril_indices(order) if kind == "psd" else (np.arange(order), np.zeros(order))
        self.order, self.i, self.j = order, np.asarray(i, np.int32), np.asarray(j, np.int32)
        if not size == len(self.i) == len(self.j):
            raise Error(f"{size} members do not fill this cone of order {order}")


def spread(name: str, values: ArrayLike, count: int) -> Vector:
    array = np.asarray(values, np.float64)
    if array.ndim > 0 and array.shape != (count,):
        raise Error(f"{name} has the shape {array.shape}, but the matrix needs ({count},)")
    return np.full(count, array)


@dataclass(init=False, eq=False)
class Problem:
    """Optimise `cost @ x + offset` with `row_lower <= matrix @ x <= row_upper`, within the bounds.

    A row in one of `row_cones` has equal sides b, and stands for the cone's entry a @ x - b. A
    column in one of `column_cones` must have infinite bounds.

    `quadratic` is a symmetric matrix Q, which adds the convex term `x @ Q @ x / 2` (in a
    maximisation, a concave one). A column in a cone has no entry in it.
    """

    cost: Vector
    matrix: Matrix
    row_lower: Vector
    row_upper: Vector
    column_lower: Vector
    column_upper: Vector
    integer: NDArray[np.bool_]
    offset: float
    maximize: bool
    column_cones: list[Cone]
    row_cones: list[Cone]
    column_names: list[str] | None
    row_names: list[str] | None
    quadratic: Matrix | None = None

    def __init__(
        self,
        cost: ArrayLike,
        matrix: Any,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        column_lower: ArrayLike = 0.0,
        column_upper: ArrayLike = np.inf,
        *,
        integer: ArrayLike = False,
        offset: float = 0.0,
        maximize: bool = False,
        column_cones: Sequence[Cone] = (),
        row_cones: Sequence[Cone] = (),
        column_names: Sequence[str] | None = None,
        row_names: Sequence[str] | None = None,
        quadratic: Any = None,
    ) -> None:
        self.matrix = sparse.csc_array(
            matrix if sparse.issparse(matrix) else np.asarray(matrix), dtype=np.float64
        )
        rows, columns = self.matrix.shape
        self.cost = spread("cost", cost, columns)
        self.row_lower = spread("row_lower", row_lower, rows)
        self.row_upper = spread("row_upper", row_upper, rows)
        self.column_lower = spread("column_lower", column_lower, columns)
        self.column_upper = spread("column_upper", column_upper, columns)
        self.integer = spread("integer", integer, columns) != 0
        self.offset, self.maximize = float(offset), bool(maximize)
        self.column_cones, self.row_cones = list(column_cones), list(row_cones)
        self.column_names = None if column_names is None else list(column_names)
        self.row_names = None if row_names is None else list(row_names)
        self.quadratic = (
            None if quadratic is None else sparse.csc_array(quadratic, dtype=np.float64)
        )


def _quadratic_to_core(problem: Problem) -> tuple[Vector, Indices, Indices] | None:
    if problem.quadratic is None:
        return None
    given = sparse.csc_array(problem.quadratic)
    if given.shape != (len(problem.cost),) * 2:
        raise Error(
            f"quadratic has the shape {given.shape}, but there are {len(problem.cost)} columns"
        )
    symmetric = sparse.csc_array((given + given.T) / 2)
    symmetric.sum_duplicates()
    symmetric.eliminate_zeros()
    return symmetric.data, symmetric.indices.astype(np.int32), symmetric.indptr.astype(np.int32)


def problem_to_core(problem: Problem) -> Fields:
    def cones(blocks: list[Cone]) -> list[tuple[int, int, float, Indices]]:
        return [
            (position_in(ConeKind, c.kind), c.order, c.exponent, np.c_[c.index, c.i, c.j].ravel())
            for c in blocks
        ]

    matrix = sparse.csc_array(problem.matrix)
    if matrix.shape != (len(problem.row_lower), len(problem.cost)) or matrix.nnz >= 2**31 - 1:
        raise Error(
            f"a matrix of the shape {matrix.shape} does not fit the problem, or is too large"
        )
    return vars(problem) | {
        "integer": np.asarray(problem.integer, np.uint8),
        "start": matrix.indptr.astype(np.int32, copy=False),
        "index": matrix.indices.astype(np.int32, copy=False),
        "value": matrix.data,
        "column_cones": cones(problem.column_cones),
        "row_cones": cones(problem.row_cones),
        "quadratic": _quadratic_to_core(problem),
    }


def problem_from_core(fields: Fields) -> Problem:
    for key in ("column_cones", "row_cones"):
        fields[key] = [
            Cone(
                get_args(ConeKind)[kind],
                members[::3],
                order=order,
                i=members[1::3],
                j=members[2::3],
                exponent=exponent,
            )
            for kind, order, exponent, members in fields[key]
        ]
    arrays = tuple(fields.pop(key) for key in ("value", "index", "start"))
    shape = len(fields["row_lower"]), len(fields["cost"])
    if fields["quadratic"] is not None:
        fields["quadratic"] = sparse.csc_array(fields["quadratic"], shape=(shape[1], shape[1]))
    return Problem(matrix=sparse.csc_array(arrays, shape=shape), **fields)
