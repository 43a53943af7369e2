"""Presolve and postsolve."""

import copy
import json
import math
import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._back_end import options_as_text
from ._conflict import Conflict, conflict_from_core
from ._model_file import load_model, warn
from ._problem import Fields, Indices, Problem, problem_from_core, problem_to_core, spread
from ._solution import Part, Solution, solution_from_core, solution_to_core


class Presolved:
    """What `presolve` returns.

    `row_origins` and `column_origins` give the original place of each reduced row and column, and
    `row_positions` and `column_positions` the other way round; -1 stands for none.
    """

    def __init__(self, original: Problem, core: _core.Presolver) -> None:
        self._core, self._shape = core, original.matrix.shape
        self.original = original
        self._read_reduction()

    def _read_reduction(self) -> None:
        self._renew_statistics(self._core.statistics)
        verdict = self._core.verdict()
        #: The answer, if presolve proved the problem infeasible or found an improving ray.
        self.verdict = None if verdict is None else solution_from_core(verdict, self._shape)
        self.row_origins, self.column_origins, self.row_positions, self.column_positions = (
            self._core.maps()
        )

    def _renew_statistics(self, print_them: Callable[[], str]) -> None:
        self._print_statistics = print_them
        vars(self).pop("statistics", None)

    @cached_property
    def statistics(self) -> dict[str, Any]:
        """As in the file of --stats. After `solve` it has the attempts too."""
        return dict(json.loads(self._print_statistics()))

    @cached_property
    def reduced(self) -> Problem:
        return problem_from_core(self._core.reduced())

    def update(
        self,
        *,
        cost: ArrayLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        column_lower: ArrayLike | None = None,
        column_upper: ArrayLike | None = None,
        offset: float | None = None,
    ) -> bool:
        """Replaces whole arrays in `original`, and brings `reduced` up to date.

        Returns True if the reduction could be kept, so that only the costs, bounds and sides of
        `reduced` are new. A change that `presolve` was not told of presolves again.
        """
        given = {"cost": cost, "row_lower": row_lower, "row_upper": row_upper}
        given |= {"column_lower": column_lower, "column_upper": column_upper}
        new: Fields = {
            name: spread(name, values, self._shape[0 if name.startswith("row") else 1])
            for name, values in given.items()
            if values is not None
        }
        if offset is not None:
            new["offset"] = float(offset)
        is_kept = self._core.update(dict.fromkeys([*given, "offset"]) | new, warn)
        self.original = copy.copy(self.original)
        vars(self.original).update(new)
        vars(self).pop("reduced", None)
        if not is_kept:
            self._read_reduction()
        return is_kept

    def postsolve(self, answer: Solution | ArrayLike, dual: ArrayLike | None = None) -> Solution:
        """From a solution to the reduced problem, or from its optimal values and row duals."""
        given = answer if isinstance(answer, Solution) else _point(answer, dual)
        return solution_from_core(self._core.postsolve(solution_to_core(given)), self._shape)

    def warm_start(self, value: ArrayLike, dual: ArrayLike | None = None) -> Solution:
        """Takes values, and row duals, from the original problem to the reduced one."""
        start = self._core.warm_start(solution_to_core(_point(value, dual)))
        return solution_from_core(start, self.reduced.matrix.shape)

    def solve(
        self,
        solver: str = "",
        *,
        polish: bool = True,
        time_limit: float = math.inf,
        gap: float = 0,
        options: Mapping[str, Any] | None = None,
        start: Solution | ArrayLike | None = None,
        verbose: bool = False,
        dualize: bool | None = None,
        ranging: bool = False,
        prices: bool = False,
        elastic: bool | Iterable[int | str] = False,
    ) -> Solution:
        """Solves, postsolves, and checks the answer.

        If the check fails it tries other ways: with `polish` also the original problem, and with no
        `solver` also the other solvers. If none passes, the status is "failed".

        An integer solve may end at the relative `gap`. `options` are the solver's own, `start` is a
        point of the original problem, and `verbose` prints the solver's log. `dualize` says whether
        the solver gets the dual; by default it does where that is estimated to pay.

        `ranging` adds the ranges of an LP's costs and sides, and `prices` the duals of an integer
        model. With `elastic`, the rows of an infeasible model may be violated: all of them, or
        those given by place, name or family.
        """
        if start is not None and not isinstance(start, Solution):
            start = _point(start, None)
        giving: list[int | str] | None = None
        if not isinstance(elastic, bool):
            giving = [elastic] if isinstance(elastic, str) else list(elastic)
        elif elastic:
            giving = list(range(self._shape[0]))
        places = [row for row in giving or () if not isinstance(row, str)]
        found = self._core.solve(
            {
                "solver": solver,
                "polish": bool(polish),
                "time_limit": float(time_limit),
                "gap": float(gap),
                "options": options_as_text(options or {}),
                "start": None if start is None else solution_to_core(start),
                "verbose": bool(verbose),
                "dualize": None if dualize is None else bool(dualize),
                "ranging": bool(ranging),
                "prices": bool(prices),
                "elastic_rows": None if giving is None else np.array(places, np.int32),
                "elastic_names": [row for row in giving or () if isinstance(row, str)],
            },
            warn,
        )
        self._renew_statistics(found["statistics"])
        return solution_from_core(found, self._shape)

    def conflict(self, time_limit: float = math.inf) -> Conflict:
        """An irreducible infeasible set, or at the limit the smallest set so far."""
        return conflict_from_core(self._core.conflict(float(time_limit)))


def _point(value: ArrayLike, dual: ArrayLike | None) -> Solution:
    rows = Part(dual=None if dual is None else np.asarray(dual, np.float64))
    return Solution(columns=Part(np.asarray(value, np.float64)), rows=rows)


def _places(verb: str, chosen: Iterable[int | str], names: list[str] | None) -> Indices:
    chosen = [chosen] if isinstance(chosen, str) else list(chosen)
    places = {name: k for k, name in enumerate(names or [])} if chosen else {}
    for name in chosen:
        if isinstance(name, bool | np.bool_) or (isinstance(name, str) and name not in places):
            raise _core.Error(f"cannot {verb} {name!r}: it is neither a place nor a known name")
    return np.array([places[k] if isinstance(k, str) else k for k in chosen], np.int32)


def options_to_core(**given: Any) -> Fields:
    """The keyword arguments of `presolve`, with its defaults for the others, and only places."""
    options: Fields = dict(presolve.__kwdefaults__ or {})
    if unknown := given.keys() - options.keys():
        raise TypeError(f"presolve() got an unexpected keyword argument '{min(unknown)}'")
    options |= given
    for name, value in options.items():
        if name.startswith(("protect", "changing")) and not isinstance(value, np.ndarray):
            options[name] = _places("protect", value, None)
        elif name.startswith(("protect", "changing")):
            options[name] = value.astype(np.int32)
    disable = options["disable"]
    options["disable"] = [disable] if isinstance(disable, str) else list(disable)
    return options | {
        key: bool(options[key]) for key in ("basis", "keep_feasible_set", "quadratic")
    }


def presolve(
    problem: Problem | str | os.PathLike[str],
    *,
    level: int = 2,
    passes: str | None = None,
    disable: Sequence[str] = (),
    basis: bool = False,
    protect_rows: Iterable[int | str] = (),
    protect_columns: Iterable[int | str] = (),
    time_limit: float = math.inf,
    threads: int = 0,
    keep_feasible_set: bool = False,
    quadratic: bool = False,
    target: str = "",
    changing_costs: Iterable[int | str] = (),
    changing_bounds: Iterable[int | str] = (),
    changing_sides: Iterable[int | str] = (),
) -> Presolved:
    """Reduces a problem, or the one in a file. What is protected, by place or name, stays.

    The reduced problem has a Q only if `problem` has one, or with `quadratic`. `target` is the
    solver that follows, or its kind: "simplex", "interior" or "first-order". The last three name
    the columns and rows whose values `update` will change.
    """
    if not isinstance(problem, Problem):
        start = time.monotonic()
        model = load_model(problem, None, "", (False, False, bool(quadratic)), time_limit)
        problem = problem_from_core(model.problem())
        time_limit -= time.monotonic() - start
    rows, columns = problem.row_names, problem.column_names
    options = options_to_core(
        level=level,
        passes=passes,
        disable=disable,
        basis=basis,
        protect_rows=_places("protect", protect_rows, rows),
        protect_columns=_places("protect", protect_columns, columns),
        time_limit=time_limit,
        threads=threads,
        keep_feasible_set=keep_feasible_set,
        quadratic=quadratic,
        target=target,
        changing_costs=_places("change", changing_costs, columns),
        changing_bounds=_places("change", changing_bounds, columns),
        changing_sides=_places("change", changing_sides, rows),
    )
    core = _core.Presolver(problem_to_core(problem), options, warn)
    return Presolved(problem, core)


def conflict(problem: Problem | str | os.PathLike[str], time_limit: float = math.inf) -> Conflict:
    """Rows and bounds of a problem, or of the one in a file, that cannot all hold."""
    start = time.monotonic()
    presolved = presolve(problem, time_limit=time_limit)
    return presolved.conflict(time_limit - (time.monotonic() - start))


def check(problem: Problem, solution: Solution) -> dict[str, float]:
    """The worst relative error of each kind, as the command `check` finds them."""
    return dict(_core.check(problem_to_core(problem), solution_to_core(solution))["errors"])
