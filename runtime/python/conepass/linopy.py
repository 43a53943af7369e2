"""conepass for linopy and PyPSA: `solve(model)` and `optimize(network)`."""

import enum
import inspect
import logging
import math
import os
from collections.abc import Callable, Mapping
from typing import Any

import linopy
from linopy import constants

from ._conflict import Conflict
from ._core import Error
from ._linopy_model import Entry, LinopyModel
from ._tool_model import Outcome
from ._tool_settings import Settings

__all__ = ["Entry", "conflict", "optimize", "solve"]

#: By the limit that was reached, or else by the status. The other statuses have linopy's names.
_CONDITIONS = {
    "failed": "internal_solver_error",
    "time": "time_limit",
    "iterations": "iteration_limit",
    "search": "terminated_by_limit",
    "objective": "terminated_by_limit",
}
#: These arguments of `Model.solve` say how the model travels, and never change an answer.
_WITHOUT_EFFECT = {
    "explicit_coordinate_names",
    "io_api",
    "keep_files",
    "progress",
    "reformulate_sos",
    "set_names",
    "slice_size",
}
_FILES = ("problem_fn", "solution_fn", "basis_fn", "warmstart_fn")
#: PyPSA's own `optimize` refuses a network that fails these checks.
_STRICT_CHECKS = ["unknown_buses", "maintenance", "phase_shift_bounds"]


def solve(
    model: Any,
    *,
    log_fn: str | os.PathLike[str] | None = None,
    sanitize_zeros: bool = True,
    sanitize_infinities: bool = True,
    warm_start: bool = False,
    prices: bool = False,
    **solver_options: Any,
) -> tuple[str, str]:
    """In place of `model.solve`, with the options of HiGHS. Returns the status and the condition.

    `warm_start` begins from the variables' `solution`s. `prices` gives the duals of an integer
    model, with the integers fixed. Afterwards `model.solver_model` is the `conepass.Solution`.
    """
    for name in _FILES:
        if solver_options.get(name) is not None:
            hint = "; warm_start=True starts from the last solution" if "warm" in name else ""
            raise Error(f"conepass passes arrays and no files, so it takes no {name}{hint}")
    if model.objective.expression.empty:
        raise Error("the model has no objective; for any feasible point, add one such as 0 * x")
    options = {name: v for name, v in solver_options.items() if name not in _WITHOUT_EFFECT}
    settings = Settings({"log_file": log_fn and os.fspath(log_fn), "prices": prices} | options)
    arrays = LinopyModel(
        model, sanitize_zeros=sanitize_zeros, sanitize_infinities=sanitize_infinities
    )
    start = arrays.values() if warm_start else None
    model.reset_solution()
    outcome = arrays.solve(settings, start)

    result = _result(arrays, outcome, model.objective.scaling)
    solver = _Solver(model=model, io_api="direct", options=options)
    solver.status, solver.solution, solver.report = result.status, result.solution, result.report
    solver.solver_model = outcome.solution
    status, condition = model.assign_result(result, solver)
    return status, condition


def optimize(
    network: Any,
    snapshots: Any = None,
    *,
    model_kwargs: Mapping[str, Any] | None = None,
    extra_functionality: Callable[[Any, Any], None] | None = None,
    assign_all_duals: bool = False,
    solver_options: Mapping[str, Any] | None = None,
    compute_infeasibilities: bool = False,
    **arguments: Any,
) -> tuple[str, str]:
    """In place of PyPSA's `network.optimize`.

    Further `arguments` go to `network.optimize.create_model` if it names them, and else to `solve`.
    """
    import pypsa  # noqa: PLC0415 (linopy is of use without it)

    defaults, steps = pypsa.options.params.optimize, network.optimize
    if solver_options is None:
        solver_options = defaults.solver_options if defaults.solver_name == "highs" else {}
    building = dict(defaults.model_kwargs if model_kwargs is None else model_kwargs)
    for name in inspect.signature(steps.create_model).parameters.keys() & arguments.keys():
        building[name] = arguments.pop(name)

    network.consistency_check(strict=_STRICT_CHECKS)
    model = steps.create_model(snapshots, **{"consistency_check": False} | building)
    if extra_functionality is not None:
        extra_functionality(network, model.parameters["snapshots"].to_index())
    options = {"log_to_console": defaults.log_to_console, **solver_options, **arguments}
    status, condition = solve(model, **options)
    if status == "ok":
        steps.assign_solution()
        steps.assign_duals(assign_all_duals)
        steps.post_processing()
    elif condition == "infeasible" and compute_infeasibilities:
        logging.getLogger(__name__).warning("%s", conflict(model))
    return status, condition


def conflict(model: Any, time_limit: float = math.inf) -> Conflict:
    """Entries of constraints, and bounds, that cannot all hold. Each subject is an `Entry`.

    `model` may also be a network of PyPSA, whose last model is then taken.
    """
    if not isinstance(model, linopy.Model):
        model = getattr(model, "model", None)
    if model is None:
        raise Error("expected a model of linopy, or a network after optimize or create_model")
    return LinopyModel(model).conflict(time_limit)


class _Name(enum.Enum):
    CONEPASS = "conepass"


class _Solver(linopy.solvers.Solver):  # type: ignore[misc]
    """The record of a solve, which linopy keeps as `model.solver`."""

    solver_name = _Name.CONEPASS

    @classmethod
    def is_available(cls) -> bool:
        return True


def _result(arrays: LinopyModel, outcome: Outcome, objective_scale: float) -> Any:
    found = outcome.solution
    ending = outcome.limit or found.status
    status = constants.Status.from_termination_condition(_CONDITIONS.get(ending, ending))
    status.legacy_status = outcome.message
    # "ok" promises values.
    if status.is_ok and found.objective is None:
        status.status = constants.SolverStatus.warning
    solution = constants.Solution(
        arrays.by_column_label(found.columns.value),
        arrays.by_row_label(found.rows.dual),
        math.nan if found.objective is None else found.objective,
    )
    report = constants.SolverReport(
        runtime=outcome.seconds,
        mip_gap=found.gap if outcome.is_integer else None,
        dual_bound=None if found.bound is None else found.bound / objective_scale,
    )
    return constants.Result(status, solution, found, _Name.CONEPASS.value, report)
