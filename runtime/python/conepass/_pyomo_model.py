"""A model of Pyomo as arrays."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.contrib.solver.common.util import IncompatibleModelError, get_objective
from pyomo.core.base.component import ActiveComponent
from pyomo.repn import generate_standard_repn
from scipy import sparse

from ._core import Error
from ._discrete import Discrete, OrderedSet, Subject
from ._problem import Problem, Vector
from ._tool_model import ToolModel

_KNOWN = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.SOSConstraint, pyo.Suffix}


class _Incompatible(Error, IncompatibleModelError):  # type: ignore[misc]
    """Callers may catch either."""


class PyomoModel(ToolModel):
    """Its columns are the variables that occur, and a fixed variable is a constant."""

    conflict_call = "conepass.pyomo.conflict(model)"

    def __init__(self, block: Any, *, with_objective: bool = True) -> None:
        _refuse_unknown_components(block)
        self.objective = get_objective(block) if with_objective else None
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        self.variables: list[Any] = []
        self._places: dict[int, int] = {}
        with PauseGC():
            rows, lower, upper = self._read_rows()
            sets = block.component_data_objects(pyo.SOSConstraint, active=True)
            discrete = Discrete([self._read_set(ordered) for ordered in sets])
            cost, quadratic, offset = self._read_objective()
            bounds = np.array([_bounds(variable) for variable in self.variables], float)
        bounds = bounds.reshape(-1, 2)
        bounds = np.where(np.isnan(bounds), [-math.inf, math.inf], bounds)
        problem = Problem(
            cost,
            sparse.csr_array(rows, (len(self.constraints), len(self.variables)), float),
            lower,
            upper,
            *bounds.T,
            integer=[_is_integer(variable) for variable in self.variables],
            offset=offset,
            maximize=self.objective is not None and self.objective.sense == pyo.maximize,
            quadratic=quadratic,
        )
        super().__init__(problem, discrete)

    def row(self, place: int) -> Subject:
        return _subject(self.constraints[place])

    def column(self, place: int) -> Subject:
        return _subject(self.variables[place])

    def values(self) -> Vector:
        return np.array([variable.value for variable in self.variables], float)

    def _columns(self, variables: Iterable[Any]) -> list[int]:
        columns = []
        for variable in variables:
            column = self._places.get(id(variable))
            if column is None:
                column = self._places[id(variable)] = len(self.variables)
                self.variables.append(variable)
            columns.append(column)
        return columns

    def _read_rows(self) -> tuple[tuple[list[float], list[int], list[int]], Vector, Vector]:
        entries: list[float] = []
        variables: list[Any] = []
        starts, lower, upper = [0], [], []
        for constraint in self.constraints:
            least, body, most = constraint.to_bounded_expression(evaluate_bounds=True)
            terms = generate_standard_repn(body, quadratic=False)
            if terms.nonlinear_expr is not None:
                raise _Incompatible(f"the constraint '{constraint.name}' is not linear")
            entries += terms.linear_coefs
            variables += terms.linear_vars
            starts.append(len(entries))
            lower.append(-math.inf if least is None else least - terms.constant)
            upper.append(math.inf if most is None else most - terms.constant)
        return (entries, self._columns(variables), starts), np.array(lower), np.array(upper)

    def _read_set(self, ordered: Any) -> OrderedSet:
        members = sorted(ordered.get_items(), key=lambda member: pyo.value(member[1]))
        return OrderedSet(ordered.level, self._columns(v for v, _ in members), _subject(ordered))

    def _read_objective(self) -> tuple[Vector, sparse.coo_array | None, float]:
        """It comes last, since the sizes of its arrays count all the variables."""
        if self.objective is None:
            return np.zeros(len(self.variables)), None, 0
        terms = generate_standard_repn(self.objective.expr, quadratic=True)
        if terms.nonlinear_expr is not None:
            name = self.objective.name
            raise _Incompatible(f"the objective '{name}' is neither linear nor quadratic")
        linear = self._columns(terms.linear_vars)
        pairs = self._columns(variable for pair in terms.quadratic_vars for variable in pair)
        count = len(self.variables)
        cost = np.zeros(count)
        cost[linear] = terms.linear_coefs
        if not pairs:
            return cost, None, terms.constant
        half = sparse.coo_array(
            (terms.quadratic_coefs, (pairs[::2], pairs[1::2])), (count, count), float
        )
        return cost, half + half.T, terms.constant


def _refuse_unknown_components(block: Any) -> None:
    """To skip a disjunction or a logical constraint would be to solve another model."""
    if not block.is_constructed():
        raise _Incompatible("the model is abstract; call create_instance first")
    for kind in block.collect_ctypes(active=True) - _KNOWN:
        if issubclass(kind, ActiveComponent):
            for item in block.component_data_objects(kind, active=True):
                raise _Incompatible(
                    f"conepass cannot take the {kind.__name__} '{item.name}'; "
                    "transform or deactivate it first"
                )


def _bounds(variable: Any) -> tuple[float | None, float | None]:
    return (variable.value, variable.value) if variable.fixed else variable.bounds


def _is_integer(variable: Any) -> bool:
    if variable.is_continuous():
        return False
    if variable.is_integer():
        return True
    raise _Incompatible(f"the domain of '{variable.name}' is no interval of reals or of integers")


def _subject(item: Any) -> Subject:
    return Subject(item.name, item.parent_component().name, item)
