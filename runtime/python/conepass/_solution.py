"""An answer, with its certificate."""

import math
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

import numpy as np

from ._problem import Fields, Vector, position_in

Status: TypeAlias = Literal[
    "optimal", "infeasible", "unbounded", "infeasible_or_unbounded", "limit", "failed"
]
Evidence: TypeAlias = Literal["proved", "feasible", "solver"]
BasisStatus: TypeAlias = Literal["basic", "lower", "upper", "zero"]
_BASIS_WORDS = np.array(get_args(BasisStatus), object)


@dataclass(eq=False)
class Part:
    """The columns or the rows of a solution. What is unknown is None.

    `matrices` has, for each cone, the whole primal matrix of a semidefinite block of columns, or
    the whole dual matrix of a block of rows, as a lower triangle row by row; for a vector cone it
    is empty. It may be left out if the blocks list all their entries.
    """

    value: Vector | None = None
    dual: Vector | None = None
    basis: list[BasisStatus] | None = None
    ray: Vector | None = None
    matrices: list[Vector] = field(default_factory=list)
    ray_matrices: list[Vector] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    """What the check says of an answer, on the original problem."""

    passes: bool
    #: The worst relative error of each kind.
    errors: dict[str, float]
    #: The largest of them, as a phrase.
    worst: str
    #: The part of the claim that no certificate backs, or nothing.
    unverified: str
    evidence: Evidence = "solver"
    #: Where the optimum lies. An end that nothing tells is infinite.
    optimum: tuple[float, float] = (-math.inf, math.inf)
    #: The end of that which the duals give, or the solver of an integer model.
    bound: float | None = None


@dataclass(eq=False)
class Solution:
    """The duals satisfy `cost = matrix.T @ rows.dual + columns.dual`.

    `solve` and `postsolve` set `report`. If `solve` has no answer, `cause` says why.
    """

    status: Status = "optimal"
    objective: float | None = None
    columns: Part = field(default_factory=Part)
    rows: Part = field(default_factory=Part)
    report: Report | None = None
    cause: str = ""
    #: With `ranging`: a row of low and high for each cost, and for each row's active side.
    cost_range: Vector | None = None
    side_range: Vector | None = None
    #: With `elastic`: how far each row is above its upper side, or if negative below its lower one.
    violation: Vector | None = None

    @property
    def evidence(self) -> Evidence:
        """Whether a certificate was verified, or only the point, or nothing."""
        return "solver" if self.report is None else self.report.evidence

    @property
    def bound(self) -> float | None:
        """The best bound on the optimum, at a limit too."""
        return None if self.report is None else self.report.bound

    @property
    def gap(self) -> float | None:
        """|objective - bound| / |objective|, if that is known and finite."""
        return relative_gap(self.objective, self.bound)


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None or (objective == 0 and bound != 0):
        return None
    return 0.0 if objective == bound else abs((objective - bound) / objective)


def solution_to_core(solution: Solution) -> Fields:
    def convert(part: Part) -> Fields:
        fields: Fields = {
            key: None
            if vars(part)[key] is None
            else np.ascontiguousarray(vars(part)[key], np.float64)
            for key in ("value", "dual", "ray")
        }
        basis = [] if part.basis is None else part.basis
        fields["basis"] = np.array([position_in(BasisStatus, s) for s in basis], np.uint8)
        return vars(part) | fields

    return {
        "status": position_in(Status, solution.status),
        "objective": solution.objective,
        "columns": convert(solution.columns),
        "rows": convert(solution.rows),
    }


def solution_from_core(fields: Fields, shape: tuple[int, int]) -> Solution:
    """`shape` is that of the problem's matrix."""

    def convert(part: Fields, count: int) -> Part:
        part["basis"] = _BASIS_WORDS[part["basis"]].tolist()
        for key in ("value", "dual", "basis", "ray"):
            if len(part[key]) != count:
                part[key] = None
        return Part(**part)

    return Solution(
        get_args(Status)[fields["status"]],
        fields["objective"],
        convert(fields["columns"], shape[1]),
        convert(fields["rows"], shape[0]),
        Report(**fields["report"]) if "report" in fields else None,
        fields.get("cause", ""),
        *(
            fields[key].reshape(size) if len(fields.get(key, ())) else None
            for key, size in (("cost_range", (-1, 2)), ("side_range", (-1, 2)), ("violation", -1))
        ),
    )
