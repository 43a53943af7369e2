"""A model of linopy as arrays."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from linopy.constants import SOS_BIG_M_ATTR, SOS_DIM_ATTR, SOS_TYPE_ATTR
from linopy.constraints import Constraint
from scipy import sparse

from ._discrete import Discrete, Indicator, OrderedSet, Subject
from ._problem import Problem, Vector
from ._tool_model import ToolModel

#: linopy drops a coefficient up to this size.
_NEGLIGIBLE = 1e-10


class Entry(NamedTuple):
    """One entry of a constraint or a variable of linopy: `array.sel(coords)`."""

    array: Any
    coords: dict[str, Any]

    def __repr__(self) -> str:
        where = ", ".join(map(_text_of, self.coords.values()))
        return f"{self.array.name}[{where}]" if self.coords else str(self.array.name)


class LinopyModel(ToolModel):
    """The arrays are as linopy has scaled them. The rows of indicators come last."""

    conflict_call = "conepass.linopy.conflict(model)"

    def __init__(
        self, model: Any, *, sanitize_zeros: bool = True, sanitize_infinities: bool = True
    ) -> None:
        for _, constraint in model.constraints.items():
            # Sanitizing a dense constraint copies it, which costs more than all the rest.
            is_dense = isinstance(constraint, Constraint)
            if sanitize_zeros and (not is_dense or _has_negligible_term(constraint)):
                constraint.sanitize_zeros()
            if sanitize_infinities and (not is_dense or np.isinf(constraint.rhs.values).any()):
                constraint.sanitize_infinities()
        # Sanitizing may have masked rows since the labels were last listed.
        model.constraints.label_index.invalidate()
        self._model = model
        self._arrays = arrays = model.matrices
        matrix = sparse.csr_array((0, len(arrays.vlabels))) if arrays.A is None else arrays.A
        sides, senses = arrays.b, arrays.sense
        conditions = zip(arrays.indicator_binvar, arrays.indicator_binval, strict=True)
        indicators = [Indicator(len(sides) + k, *map(int, c)) for k, c in enumerate(conditions)]
        if indicators:
            matrix = sparse.vstack([matrix, arrays.indicator_A])
            sides = np.r_[sides, arrays.indicator_b]
            senses = np.concatenate([senses, arrays.indicator_sense])
        problem = Problem(
            arrays.c,
            matrix,
            np.where(senses == "<", -math.inf, sides),
            np.where(senses == ">", math.inf, sides),
            arrays.lb,
            arrays.ub,
            integer=(arrays.vtypes == "B") | (arrays.vtypes == "I"),
            maximize=model.objective.sense == "max",
            quadratic=arrays.Q,
        )
        sets = [
            ordered
            for name in model.variables.sos
            for ordered in self._read_sets(model.variables[name], problem.column_upper)
        ]
        semis = np.flatnonzero(arrays.vtypes == "S").tolist()
        super().__init__(problem, Discrete(sets, semis, indicators))

    def row(self, place: int) -> Subject:
        label = int(self._row_labels[place])
        name, coords = self._model.constraints.get_label_position(label)
        entry = Entry(self._model.constraints[name], coords)
        scale = entry.array.scaling.values.flat[label - entry.array.range[0]]
        return Subject(repr(entry), name, entry, float(scale))

    def column(self, place: int) -> Subject:
        name, coords = self._model.variables.get_label_position(int(self._arrays.vlabels[place]))
        entry = Entry(self._model.variables[name], coords)
        return Subject(repr(entry), name, entry, float(self._arrays.var_scaling[place]))

    def values(self) -> Vector:
        """The variables' `solution`s, with NaN where there is none."""
        by_label = np.full(_label_count(self._model.variables), math.nan)
        for _, variable in self._model.variables.items():
            if "solution" in variable.data:
                by_label[slice(*variable.range)] = variable.data["solution"].values.ravel()
        return np.asarray(by_label[self._arrays.vlabels] * self._arrays.var_scaling)

    def by_column_label(self, numbers: Vector | None) -> Vector:
        return _by_label(numbers, self._arrays.vlabels, _label_count(self._model.variables))

    def by_row_label(self, numbers: Vector | None) -> Vector:
        return _by_label(numbers, self._arrays.clabels, _label_count(self._model.constraints))

    @cached_property
    def _row_labels(self) -> Any:
        conditional = (c.active_labels() for _, c in self._model.indicator_constraints.items())
        return np.concatenate([self._arrays.clabels, *conditional])

    def _read_sets(self, variable: Any, upper: Vector) -> Iterator[OrderedSet]:
        """The user's `big_m` goes into `upper`, where a member has no bound."""
        labels = variable.labels.transpose(..., variable.attrs[SOS_DIM_ATTR])
        places = self._model.variables.label_index.label_to_pos
        indexes = {dim: labels.get_index(dim) for dim in labels.dims[:-1]}
        big_m, table = variable.attrs.get(SOS_BIG_M_ATTR, math.inf), labels.values
        for at in np.ndindex(table.shape[:-1]):
            columns = places[table[at][table[at] != -1]]
            unbounded = columns[np.isinf(upper[columns])]
            upper[unbounded] = big_m * self._arrays.var_scaling[unbounded]
            coords = {dim: index[k] for (dim, index), k in zip(indexes.items(), at, strict=True)}
            entry = Entry(variable, coords)
            subject = Subject(f"the ordered set {entry!r}", variable.name, entry)
            yield OrderedSet(int(variable.attrs[SOS_TYPE_ATTR]), columns.tolist(), subject)


def _has_negligible_term(constraint: Any) -> bool:
    counts = np.abs(constraint.coeffs.values) > _NEGLIGIBLE
    return not (counts | (constraint.vars.values == -1)).all()


def _text_of(coordinate: Any) -> str:
    """A tuple would show the NumPy types of its parts."""
    return ", ".join(map(str, coordinate)) if isinstance(coordinate, tuple) else str(coordinate)


def _label_count(container: Any) -> int:
    return max((array.range[1] for _, array in container.items()), default=0)


def _by_label(numbers: Vector | None, labels: Any, count: int) -> Vector:
    if numbers is None:
        return np.zeros(0)
    spread = np.full(count, math.nan)
    spread[labels] = numbers[: len(labels)]
    return spread
