"""Constraints that cannot all hold."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal, TypeAlias, get_args

from ._problem import Fields, Problem, problem_from_core
from ._solution import Status

Kind: TypeAlias = Literal["row", "bound", "row_cone", "column_cone"]
Side: TypeAlias = Literal["lower", "upper"]
_MOST_SHOWN = 5


@dataclass(frozen=True, eq=False)
class Member:
    """A side of a row, a bound, or a cone."""

    kind: Kind
    #: A place among the rows, the columns, or the cones of that axis.
    index: int
    side: Side
    #: How far this side alone must give way for the others to hold, in its own units.
    shortfall: float | None
    name: str
    #: What it shares with the others that one statement made.
    family: str
    #: The constraint or the variable of the modelling tool. Otherwise the name.
    subject: Any = field(repr=False)

    @property
    def is_constraint(self) -> bool:
        return self.kind in ("row", "row_cone")


@dataclass(frozen=True, eq=False)
class Conflict:
    """Printing it lists the members by family, with the smallest families first."""

    #: Only "infeasible" comes with members.
    status: Literal["infeasible", "feasible", "limit", "failed"]
    members: list[Member]
    #: Whether each member is known to be needed. A limit may have cut the search short.
    is_irreducible: bool
    #: The members alone. It has integer columns only if the conflict needs them.
    problem: Problem = field(repr=False)
    cause: str = ""

    @property
    def constraints(self) -> list[Any]:
        """The subjects of the rows, each once."""
        subjects = (member.subject for member in self.members if member.is_constraint)
        return list({s if isinstance(s, str) else id(s): s for s in subjects}.values())

    @property
    def bounds(self) -> list[tuple[Any, Side]]:
        return [(member.subject, member.side) for member in self.members if member.kind == "bound"]

    def restated(self, describe: Callable[[Member], Member | None]) -> "Conflict":
        """In a tool's terms: `describe` gives a member its name, family and subject, or None."""
        members = [new for member in self.members if (new := describe(member)) is not None]
        families: dict[tuple[bool, str], list[Member]] = {}
        for member in members:
            families.setdefault((not member.is_constraint, member.family), []).append(member)
        order = sorted(families, key=lambda key: (key[0], len(families[key])))
        return replace(self, members=[member for key in order for member in families[key]])

    def __str__(self) -> str:
        if self.status != "infeasible":
            return f"no conflict: {self.cause or 'the model is feasible'}"
        whole = " in whole numbers" if self.problem.integer.any() else ""
        doubt = "" if self.is_irreducible else "; some may not be needed"
        lines = [f"these cannot all hold{whole}{doubt}:"]
        for (is_constraint, name), run in groupby(
            self.members, lambda m: (m.is_constraint, m.family)
        ):
            family = list(run)
            count = len({m.name for m in family}) if is_constraint else len(family)
            noun = ("constraint" if is_constraint else "bound") + ("" if count == 1 else "s")
            lines += [f"{name} ({count} {noun})", *map(_line_for, family[:_MOST_SHOWN])]
            if len(family) > _MOST_SHOWN:
                lines.append(f"  and {len(family) - _MOST_SHOWN} more")
        return "\n".join(lines)


def _line_for(member: Member) -> str:
    if member.kind.endswith("cone"):
        return f"  {member.name}"
    # A tool may have moved terms across, so a constraint's lower side need not be the user's.
    if member.is_constraint:
        gap = "" if member.shortfall is None else f": would have to give by {member.shortfall:.7g}"
        return f"  {member.name}{gap}"
    what = f"{member.side} bound"
    if member.shortfall is None:
        return f"  {member.name}: its {what}"
    verb = "fall" if member.side == "lower" else "rise"
    return f"  {member.name}: its {what} would have to {verb} by {member.shortfall:.7g}"


def conflict_from_core(fields: Fields) -> Conflict:
    status = get_args(Status)[fields["status"]]
    members = [
        Member(get_args(Kind)[kind], index, get_args(Side)[side], shortfall, name, family, name)
        for kind, index, side, shortfall, name, family in fields["members"]
    ]
    return Conflict(
        "feasible" if status == "optimal" else status,
        members,
        fields["is_irreducible"],
        problem_from_core(fields["problem"]),
        fields["cause"],
    )
