"""What is kept of a CVXPY problem from one solve to the next."""

import json
import os
import time
from typing import Any

import numpy as np
from cvxpy import settings as keys
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from scipy import sparse

from . import _core
from ._model_file import warn
from ._presolve import options_to_core
from ._problem import Fields, Indices, Vector
from ._solution import relative_gap


class Session:
    """The presolved problem, and the solver's workspace for it."""

    _core: _core.ScsPresolver
    #: As in the file of --stats. "updates" counts the solves since that presolve.
    statistics: Fields

    def __init__(self) -> None:
        self._options: Fields | None = None
        self._settings: Fields = {}
        self._relax = False

    def __reduce__(self) -> tuple[type["Session"], tuple[()]]:
        """A copy starts afresh."""
        return Session, ()

    def load(self, data: Fields, settings: Fields, is_warm: bool, relax: bool) -> None:
        """Updates the reduced problem if it can, and presolves otherwise."""
        start, fields = time.perf_counter(), _to_core(data) | {"relax": relax}
        options, self._options = self._options, None
        is_kept = None
        if options is not None and relax == self._relax and _are_same(settings, self._settings):
            is_kept = self._core.update(fields, warn)
        else:
            options = options_to_core(**_parametric_places(data) | settings)
        if is_kept is None:
            earlier = vars(self).get("_core")
            self._core = _core.ScsPresolver(fields, options, warn)
            self._core.inherit(earlier)
        if not is_warm:
            self._core.inherit(None)
        updates = self.statistics["updates"] + 1 if is_kept else 0
        self.statistics = json.loads(self._core.statistics()) | {"updates": updates}
        self.statistics["seconds"]["presolve"] = time.perf_counter() - start
        self._options, self._settings, self._relax = options, settings, relax

    def solve(self, options: Fields) -> Fields:
        if options["model_file"]:
            self._core.write(os.fspath(options["model_file"]), warn)
        found = self._core.solve(options)
        solved = json.loads(found["statistics"])
        solved["seconds"]["presolve"] = self.statistics["seconds"]["presolve"]
        report, constant = found["report"], options["constant"]
        report["optimum"] = tuple(end + constant for end in report["optimum"])
        for fields, key in ((report, "bound"), (solved, "bound"), (solved, "objective")):
            fields[key] = None if fields[key] is None else fields[key] + constant
        solved["gap"] = relative_gap(solved["objective"], solved["bound"])
        self.statistics = self.statistics | solved
        return found

    def conflict(self, time_limit: float) -> Fields:
        return self._core.conflict(time_limit)

    def summary(self) -> str:
        before, after = self.statistics["before"], self.statistics["after"]
        parts = ("rows", "columns", "nonzeros")
        sizes = ", ".join(f"{before[part]} {part} to {after[part]}" for part in parts)
        cost = f"{1000 * self.statistics['seconds']['presolve']:.3g} ms"
        if self.statistics["updates"]:
            return f"conepass kept its reduction of {sizes}, and updated it in {cost}"
        if self.statistics["ending"] == "no_gain":
            return f"conepass found too little in {cost}, so the solver gets the original"
        lines = [f"conepass reduced {sizes} in {cost}"]
        if before["psd"] != after["psd"]:
            blocks = (
                f"{len(s['psd'])} of order up to {max(s['psd'], default=0)}"
                for s in (before, after)
            )
            lines.append("  semidefinite blocks: " + ", then ".join(blocks))
        busy = [entry for entry in self.statistics["passes"] if entry["transforms"]]
        busy.sort(key=lambda entry: -abs(sum(entry[part] for part in parts)))
        lines += [
            f"  {entry['name']} removed "
            + ", ".join(f"{entry[part]} {part}" for part in parts)
            + f" in {1000 * entry['seconds']:.2g} ms"
            for entry in busy[:4]
        ]
        return "\n".join(lines)


def _are_same(settings: Fields, others: Fields) -> bool:
    return settings.keys() == others.keys() and all(
        value is others[name] or np.array_equal(value, others[name])
        for name, value in settings.items()
    )


def _arrays_of(matrix: Any) -> tuple[Vector, Indices, Indices]:
    if matrix.format != "csc" or not matrix.has_canonical_format:
        matrix = sparse.csc_array(matrix, copy=True)
        matrix.sum_duplicates()
    if matrix.nnz >= 2**31 - 1:
        raise _core.Error("the matrix has too many entries")
    indices, starts = (np.asarray(part, np.int32) for part in (matrix.indices, matrix.indptr))
    return matrix.data, indices, starts


def _to_core(data: Fields) -> Fields:
    dims = data[ConicSolver.DIMS]
    lists = {"q": dims.soc, "s": dims.psd}
    lists |= {"integers": data[keys.INT_IDX], "booleans": data[keys.BOOL_IDX]}
    return {key: np.array(values, np.int32) for key, values in lists.items()} | {
        "A": _arrays_of(data[keys.A]),
        "P": _arrays_of(data[keys.P]) if keys.P in data else None,
        "b": data[keys.B],
        "c": data[keys.C],
        "z": int(dims.zero),
        "l": int(dims.nonneg),
        "ep": int(dims.exp),
        "p": np.array(dims.p3d, np.float64),
    }


def _parametric_places(data: Fields) -> Fields:
    """The entries of b and c that depend on parameters.

    CVXPY keeps a tensor for each part of the data, with a row for each entry, a column for each
    parameter, and a last column for the constant. If a matrix depends on parameters, each solve
    presolves afresh, and declaring anything would only cost reductions.
    """
    program = data.get(keys.PARAM_PROB)
    if program is None or not program.total_param_size:
        return {}

    def entries_with_parameters(tensor: Any) -> Any:
        if tensor is None:
            return np.zeros(0, np.int64)
        listed = tensor.tocoo()
        return np.unique(listed.row[listed.col < program.total_param_size])

    rows, columns = data[keys.A].shape
    sides = entries_with_parameters(program.A) - np.int64(rows) * columns
    if (sides < 0).any() or len(entries_with_parameters(program.P)):
        return {}
    costs = entries_with_parameters(program.q if hasattr(program, "q") else program.c)
    return {"changing_sides": sides, "changing_costs": costs[costs < columns]}
