"""The call of HiGHS, through highspy."""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from ._back_end import BRIEF_SIZE, run_stoppably
from ._problem import Fields

_ERROR = highspy.HighsStatus.kError


def _silent_highs() -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def takes_option(name: str, value: str) -> bool:
    highs = _silent_highs()
    status, kind = highs.getOptionType(name)
    try:
        # It would read a word as the number zero.
        if status == _ERROR or (kind.name == "kDouble" and math.isnan(float(value))):
            return False
    except ValueError:
        return False
    return name == "log_file" or highs.setOptionValue(name, value) != _ERROR


def _configure(highs: Any, options: dict[str, str]) -> None:
    highs.resetOptions()
    highs.setOptionValue("output_flag", False)
    for name, value in sorted(options.items(), key=lambda option: option[0] == "output_flag"):
        highs.setOptionValue(name, value)
    if "time_limit" in options:
        # Its clock goes on from one run to the next.
        highs.setOptionValue("time_limit", float(options["time_limit"]) + highs.getRunTime())


def _load(highs: Any, job: Fields) -> bool:
    rows, columns = len(job["row_lower"]), len(job["cost"])
    triangle = np.zeros(columns + 1, np.int32), np.zeros(0, np.int32), np.zeros(0)
    if job["quadratic"] is not None:
        lower = sparse.tril(sparse.csc_array(job["quadratic"], (columns, columns)), format="csc")
        triangle = lower.indptr, lower.indices, lower.data
    by_columns = triangular = 1
    sizes = columns, rows, len(job["value"]), len(triangle[2])
    objective = -1 if job["maximize"] else 1, job["offset"], job["cost"]
    parts = "column_lower", "column_upper", "row_lower", "row_upper", "start", "index", "value"
    arrays = *(job[part] for part in parts), *triangle, job["integer"].astype(np.int32)
    return bool(highs.passModel(*sizes, by_columns, triangular, *objective, *arrays) != _ERROR)


def _update(highs: Any, job: Fields, last: Fields) -> bool:
    every = np.arange(len(job["cost"]), dtype=np.int32)
    lower, upper = job["row_lower"], job["row_upper"]
    rows = np.flatnonzero((lower != last["row_lower"]) | (upper != last["row_upper"]))
    return _ERROR not in [
        highs.changeObjectiveOffset(job["offset"]),
        highs.changeColsCost(len(every), every, job["cost"]),
        highs.changeColsBounds(len(every), every, job["column_lower"], job["column_upper"]),
        *(highs.changeRowBounds(i, lower[i], upper[i]) for i in rows),
    ]


def _set_start(highs: Any, job: Fields) -> None:
    if job["start_basis"][0]:
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = (
            list(map(highspy.HighsBasisStatus, part)) for part in job["start_basis"]
        )
        highs.setBasis(basis)
    elif job["start_values"] is not None:
        point = highspy.HighsSolution()
        point.col_value = job["start_values"]
        highs.setSolution(point)


def _outcome(highs: Any, job: Fields) -> Fields:
    status, info, point = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    methods = ("simplex", "ipm", "crossover", "pdlp", "qp")
    found = {
        "status": int(status),
        "iterations": sum(max(getattr(info, f"{name}_iteration_count"), 0) for name in methods),
        "nodes": max(info.mip_node_count, 0),
        "bound": info.mip_dual_bound,
    }
    if point.value_valid:
        found["values"] = np.array(point.col_value)
    if point.dual_valid:
        found |= {"column_duals": np.array(point.col_dual), "row_duals": np.array(point.row_dual)}
    if job["quadratic"] is not None or job["integer"].any():
        return found
    if (basis := highs.getBasis()).valid:
        found["column_basis"] = np.fromiter(map(int, basis.col_status), np.int32)
        found["row_basis"] = np.fromiter(map(int, basis.row_status), np.int32)
    # It would solve again for a ray that it does not have.
    if status.name == "kInfeasible" and highs.getDualRayExist()[1]:
        found["ray"] = highs.getDualRay()[2]
    elif status.name.startswith("kUnbounded") and highs.getPrimalRayExist()[1]:
        found["ray"] = highs.getPrimalRay()[2]
    return found


def _run_watched(highs: Any, job: Fields) -> Fields:
    """If HiGHS does not stop in time, the outcome is what it has reported so far."""
    status = int(highspy.HighsModelStatus.kInterrupt)
    known: Fields = {"status": status, "iterations": 0, "nodes": 0}
    known |= dict.fromkeys(("objective", "bound"), math.inf)

    def note_bounds(event: Any) -> None:
        known.update(objective=event.data_out.mip_primal_bound, bound=event.data_out.mip_dual_bound)

    def note_point(event: Any) -> None:
        note_bounds(event)
        known["values"] = np.array(event.data_out.mip_solution)

    def work(is_stopped: Callable[[], bool]) -> Fields:
        for hook in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
            hook.subscribe(lambda event: event.interrupt(is_stopped()))
        highs.cbMipInterrupt.subscribe(note_bounds)
        highs.cbMipImprovingSolution.subscribe(note_point)
        highs.run()
        highs.clearCallbacks()
        return _outcome(highs, job)

    def should_stop() -> bool:
        job["on_progress"](known["objective"], known["bound"])
        return bool(job["should_stop"]())

    return run_stoppably(work, should_stop) or dict(known)


class Call:
    _highs: Any = None
    _last: Fields

    def __call__(self, job: Fields) -> Fields:
        if not job["keeps_matrix"]:
            self._highs = _silent_highs()
        highs = self._highs
        _configure(highs, job["options"])
        if not (_update(highs, job, self._last) if job["keeps_matrix"] else _load(highs, job)):
            return {"status": 0, "iterations": 0, "nodes": 0, "bound": math.inf}
        self._last = {key: job[key] for key in ("row_lower", "row_upper")}
        _set_start(highs, job)
        is_lp = job["quadratic"] is None and not job["integer"].any()
        # It fixes the number of its threads at its first run on a thread.
        if is_lp and len(job["value"]) <= BRIEF_SIZE and "threads" not in job["options"]:
            highs.run()
            return _outcome(highs, job)
        return _run_watched(highs, job)
