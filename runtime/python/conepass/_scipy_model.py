"""The arguments of SciPy's `linprog` and `milp` as one problem."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, sparse

from ._core import Error
from ._discrete import Discrete, Subject
from ._problem import Problem, Vector
from ._tool_model import ToolModel

_INTEGER, _SEMI = 1, 2
#: Stands in for a lower bound of +inf, which SciPy calls infeasible and the core invalid.
_HUGE = 1e19


class Place(NamedTuple):
    """A row of an argument, such as ("A_ub", 3), or a variable, such as ("x", 0)."""

    argument: str
    row: int


class _NotNumbers(Error, TypeError):
    """SciPy raises a TypeError or a ValueError for such an argument, so this is both."""


class _Block(NamedTuple):
    argument: str
    matrix: Any
    lower: Vector
    upper: Vector


class ScipyModel(ToolModel):
    conflict_call = "conepass.scipy.conflict(result)"

    def __init__(
        self, cost: Vector, blocks: list[_Block], lower: Vector, upper: Vector, integrality: Any
    ) -> None:
        kinds = _spread("integrality", 0 if integrality is None else integrality, len(cost))
        if not ((kinds >= 0) & (kinds <= _INTEGER + _SEMI)).all():
            raise Error("each entry of integrality must be 0, 1, 2 or 3")
        codes = kinds.astype(np.uint8)
        #: The number of rows in each argument.
        self.heights = {block.argument: len(block.lower) for block in blocks}
        matrices = [block.matrix for block in blocks if len(block.lower)] or [(0, len(cost))]
        is_empty = (lower == math.inf) | (upper == -math.inf)
        problem = Problem(
            cost,
            sparse.csc_array(sparse.vstack(matrices) if len(matrices) > 1 else matrices[0]),
            np.concatenate([[], *(block.lower for block in blocks)]),
            np.concatenate([[], *(block.upper for block in blocks)]),
            np.where(is_empty, _HUGE, lower),
            np.where(is_empty, -_HUGE, upper),
            integer=codes & _INTEGER,
        )
        super().__init__(problem, Discrete(semis=np.flatnonzero(codes & _SEMI).tolist()))

    def row(self, place: int) -> Subject:
        for argument, height in self.heights.items():
            if place < height:
                return Subject(f"{argument}[{place}]", argument, Place(argument, place))
            place -= height
        raise IndexError(place)

    def column(self, place: int) -> Subject:
        return Subject(f"x[{place}]", "x", Place("x", place))


def linprog_model(
    c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, integrality: Any
) -> ScipyModel:
    cost = _cost(finite_vector("c", c))
    blocks = []
    for kind, matrix, sides in (("ub", A_ub, b_ub), ("eq", A_eq, b_eq)):
        rows = _matrix(f"A_{kind}", matrix, len(cost))
        upper = finite_vector(f"b_{kind}", [] if sides is None else sides)
        if len(upper) != rows.shape[0]:
            raise Error(f"b_{kind} has {len(upper)} entries, but A_{kind} has {rows.shape[0]} rows")
        lower = upper if kind == "eq" else np.full(len(upper), -math.inf)
        blocks.append(_Block(f"A_{kind}", rows, lower, upper))
    return ScipyModel(cost, blocks, *_bounds_from_pairs(bounds, len(cost)), integrality)


def milp_model(c: Any, integrality: Any, bounds: Any, constraints: Any) -> ScipyModel:
    cost = _cost(finite_vector("c", c, squeezes=False))
    if not isinstance(bounds, optimize.Bounds):
        try:
            bounds = optimize.Bounds(*((0, math.inf) if bounds is None else bounds))
        except TypeError as error:
            raise _NotNumbers("bounds must be a Bounds, or a pair (lb, ub)") from error
    blocks = [
        _Block(name, _matrix(name, given.A, len(cost)), given.lb, given.ub)
        for name, given in _linear_constraints(constraints).items()
    ]
    lower = _spread("bounds.lb", bounds.lb, len(cost))
    upper = _spread("bounds.ub", bounds.ub, len(cost))
    return ScipyModel(cost, blocks, lower, upper, integrality)


def finite_vector(name: str, given: Any, *, squeezes: bool = True) -> Vector:
    array = _numbers(name, given)
    vector = np.atleast_1d(array.squeeze() if squeezes else array)
    if vector.ndim != 1:
        raise Error(f"{name} must be a vector, but has the shape {array.shape}")
    _require_finite(name, vector)
    return vector


def _numbers(name: str, given: Any) -> Vector:
    try:
        return np.asarray(given, np.float64)
    except (TypeError, ValueError) as error:
        raise _NotNumbers(f"{name} must be a dense array of real numbers") from error


def _require_finite(name: str, numbers: Vector) -> None:
    if not np.isfinite(numbers).all():
        raise _NotNumbers(f"{name} has an entry that is infinite, NaN or None")


def _cost(vector: Vector) -> Vector:
    if not len(vector):
        raise Error("c is empty")
    return vector


def _spread(name: str, given: Any, count: int) -> Vector:
    array = _numbers(name, given)
    if array.shape not in ((), (1,), (count,)):
        raise Error(f"{name} has the shape {array.shape}, but c has {count} entries")
    return np.broadcast_to(array, count)


def _matrix(name: str, given: Any, width: int) -> Any:
    if given is None:
        return sparse.csr_array((0, width))
    array = given if sparse.issparse(given) else _numbers(name, given)
    if array.ndim != 2 or array.shape[1] != width:
        raise Error(f"{name} has the shape {array.shape}, but needs a column for each entry of c")
    matrix: Any = (
        array if getattr(array, "format", "") in ("csr", "csc") else sparse.csr_array(array)
    )
    _require_finite(name, matrix.data)
    return matrix


def _bounds_from_pairs(given: Any, count: int) -> tuple[Vector, Vector]:
    pairs = _numbers("bounds", [] if given is None else given)
    if pairs.shape in ((0,), (1, 0)):
        pairs = np.array([0, math.inf])
    if pairs.shape not in ((count, 2), (2,), (1, 2), (2, 1)):
        raise Error(f"bounds has the shape {pairs.shape}, but must be one pair or {count} pairs")
    pairs = np.broadcast_to(pairs.reshape(-1, 2), (count, 2))
    lower, upper = np.where(np.isnan(pairs), [-math.inf, math.inf], pairs).T
    return lower, upper


def _linear_constraints(given: Any) -> dict[str, Any]:
    """By the way to write each of them, as in "constraints[1]"."""
    if isinstance(given, optimize.LinearConstraint):
        return {"constraints": given}
    if given is None:
        return {}
    if isinstance(given, Sequence) and len(given) == 3:
        # Three items are either (A, lb, ub) or three constraints.
        try:
            return {"constraints": optimize.LinearConstraint(*given)}
        except (TypeError, ValueError):
            pass
    try:
        return {
            f"constraints[{k}]": (
                item
                if isinstance(item, optimize.LinearConstraint)
                else optimize.LinearConstraint(*item)
            )
            for k, item in enumerate(given)
        }
    except (TypeError, ValueError) as error:
        raise _NotNumbers(
            f"constraints must be a LinearConstraint, (A, lb, ub), or a list of them: {error}"
        ) from error
