"""Models of the modelling language, with data from Python."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from . import _core
from ._conflict import Conflict
from ._model_file import load_model
from ._presolve import conflict, presolve
from ._problem import Vector, problem_from_core
from ._solution import Evidence, Solution, Status, solution_to_core

_CONTROL = {"gap", "options", "start", "verbose", "dualize", "ranging", "prices", "elastic"}


def _as_json(name: str, value: Any) -> Any:
    """A dictionary whose keys are tuples nests, one level for each component."""
    if sparse.issparse(value):
        value = value.toarray()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        nested: dict[Any, Any] = {}
        for key, entry in value.items():
            *path, last = _as_json(name, key if isinstance(key, tuple) else (key,))
            level = nested
            for step in path:
                level = level.setdefault(step, {})
            level[last] = _as_json(name, entry)
        return nested
    if isinstance(value, set | frozenset):
        raise _core.Error(f"'{name}' needs its members in order: give a list, not a set")
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_json(name, entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        if math.isnan(value):
            raise _core.Error(f"'{name}' holds a NaN")
        return "infinity" if value > 0 else "-infinity"
    return value


@dataclass(eq=False)
class Answer:
    """Arrays under the names of variables and constraints; `answer["x"]` is a variable's value.

    `index` has the subscripts of each vector, or those of the rows and the columns of a matrix.
    """

    status: Status
    objective: float | None
    value: dict[str, Vector]
    dual: dict[str, Vector]
    ray: dict[str, Vector]
    index: dict[str, Any]
    #: Why there is no answer, if there is none.
    cause: str = ""
    evidence: Evidence = "solver"
    bound: float | None = None
    gap: float | None = None
    #: The same answer by rows and columns.
    solution: Solution | None = field(default=None, repr=False)

    def __getitem__(self, name: str) -> Vector:
        return self.value[name]


class Model:
    """A .cone file, or its `text`. `data` replaces sets and parameters, by name."""

    def __init__(
        self,
        path: str | os.PathLike[str] = "model.cone",
        data: Mapping[str, Any] | None = None,
        *,
        text: str | None = None,
    ) -> None:
        given = (
            json.dumps({name: _as_json(name, value) for name, value in data.items()})
            if data
            else ""
        )
        self._core = load_model(path, text, given, (False, False, False))
        self.problem = problem_from_core(self._core.problem())

    def solve(
        self, solver: str = "", *, solve_time_limit: float = math.inf, **settings: Any
    ) -> Answer:
        """Also takes the keywords of `presolve` and its `solve`, with an Answer as `start`."""
        control = {key: settings.pop(key) for key in settings.keys() & _CONTROL}
        if control.get("elastic") is True:
            control["elastic"] = self._core.declared_rows()
        if isinstance(control.get("start"), Answer):
            control["start"] = control["start"].solution
        presolved = presolve(self.problem, **settings)
        return self.answer(presolved.solve(solver, time_limit=solve_time_limit, **control))

    def conflict(self, time_limit: float = math.inf) -> Conflict:
        """Constraints and bounds that cannot all hold, by their names in the model."""
        return conflict(self.problem, time_limit)

    def answer(self, solution: Solution) -> Answer:
        """A solution to `problem`, in the model's own terms."""
        model = json.loads(self._core.answer(solution_to_core(solution))).get("model")
        if model is None:
            raise _core.Error("only a .cone model has terms of its own; use read and presolve")
        blocks = model["variables"] | model["constraints"]
        value, dual, ray = (
            {
                name: np.array(block[key], np.float64)
                for name, block in blocks.items()
                if key in block
            }
            for key in ("value", "dual", "ray")
        )
        index = {
            name: (block["rows"], block["columns"]) if "rows" in block else block.get("index")
            for name, block in blocks.items()
        }
        verdict = solution.cause, solution.evidence, solution.bound, solution.gap, solution
        return Answer(solution.status, solution.objective, value, dual, ray, index, *verdict)
