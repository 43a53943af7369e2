"""`linprog` and `milp`, with SciPy's arguments and results."""

import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning

from ._back_end import options_as_text
from ._conflict import Conflict
from ._core import Error
from ._highs import takes_option
from ._problem import Vector
from ._scipy_model import Place, ScipyModel, finite_vector, linprog_model, milp_model
from ._tool_model import Outcome
from ._tool_settings import Settings

__all__ = ["Place", "conflict", "linprog", "milp"]

_BACK_ENDS = {"highs": "", "highs-ds": "highs", "highs-ipm": "highs-ipm"}
_OPTION_NAMES = {
    "disp": ["log_to_console"],
    "maxiter": ["simplex_iteration_limit", "ipm_iteration_limit"],
    "node_limit": ["mip_max_nodes"],
}
_EDGE_WEIGHTS = {"steepest-devex": -1, "dantzig": 0, "devex": 1, "steepest": 2}
#: By the limit that was reached, or else by the status. Callers match the start of a message.
_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "time": (1, "Time limit reached."),
    "iterations": (1, "Iteration limit reached."),
    "search": (1, "Iteration limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "infeasible_or_unbounded": (4, "The problem is unbounded or infeasible."),
    "objective": (4, "Objective limit reached."),
    "failed": (4, "No answer was found."),
}
#: The attribute in which a result without a point keeps its model, beside its visible fields.
_MODEL = "conepass_model"


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    prices: bool = False,
) -> Any:
    """As `scipy.optimize.linprog`. With the method "highs", conepass chooses the back end.

    `x0` is a start. `prices` gives the marginals of an integer model, with the integers fixed.
    """
    back_end = _BACK_ENDS.get(method.lower())
    if back_end is None:
        raise Error(f"the method is 'highs', 'highs-ds' or 'highs-ipm', not '{method}'")
    if callback is not None:
        raise NotImplementedError("conepass calls no callback")
    model = linprog_model(c, A_ub, b_ub, A_eq, b_eq, bounds, integrality)
    start = None if x0 is None else finite_vector("x0", x0)
    if start is not None and len(start) != len(model.problem.cost):
        raise Error(f"x0 has {len(start)} entries, but c has {len(model.problem.cost)}")
    settings = {"back_end": back_end, "prices": prices} | _highs_options(options or {})
    if back_end and np.any(integrality):
        warnings.warn(f"the method '{method}' ignores integrality", OptimizeWarning, stacklevel=2)
        settings["solve_relaxation"] = True
    outcome = model.solve(Settings(settings), start)
    result = _result(model, outcome)
    result.update(_sensitivities(model, outcome), nit=outcome.iterations)
    # The steps of a crossover are part of `nit`, and are not counted apart.
    solvers = {attempt["solver"] for attempt in outcome.statistics.get("attempts", ())}
    result.crossover_nit = None if "highs-ipm" in solvers else 0
    if outcome.solution.objective is not None and not outcome.is_integer:
        result.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    return result


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """As `scipy.optimize.milp`."""
    model = milp_model(c, integrality, bounds, constraints)
    return _result(model, model.solve(Settings(_highs_options(options or {}))))


def conflict(result: Any, time_limit: float = math.inf) -> Conflict:
    """Why the call that gave `result` found no point. Each subject is a `Place`."""
    model: ScipyModel | None = getattr(result, _MODEL, None)
    if model is None:
        raise Error("expected a result without a point, from conepass's linprog or milp")
    return model.conflict(time_limit)


def _highs_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """As in SciPy, a wrong option is left out with a warning."""
    options: dict[str, Any] = {}
    for name, value in given.items():
        setting = value
        if name == "simplex_dual_edge_weight_strategy" and isinstance(value, str):
            setting = _EDGE_WEIGHTS.get(value.lower(), value)
        elif name in ("presolve", "parallel") and isinstance(value, bool | np.bool_):
            setting = "on" if value else "off"
        renamed = dict.fromkeys(_OPTION_NAMES.get(name, [name]), setting)
        if name == "back_end" or all(takes_option(*o) for o in options_as_text(renamed).items()):
            options |= renamed
        else:
            message = f"Unrecognized options detected: {name}={value!r} is left out"
            warnings.warn(message, OptimizeWarning, stacklevel=3)
    return options


def _result(model: ScipyModel, outcome: Outcome) -> Any:
    solution = outcome.solution
    status, message = _ENDINGS[outcome.limit or solution.status]
    if status in (2, 4):
        message += f" (conepass: {outcome.message})"
    result = OptimizeResult(
        message=message,
        success=status == 0,
        status=status,
        fun=solution.objective,
        x=solution.columns.value,
        mip_node_count=None,
        mip_dual_bound=None,
        mip_gap=None,
    )
    if solution.objective is None:
        vars(result)[_MODEL] = model
    elif outcome.is_integer:
        result.mip_node_count = outcome.nodes
        result.mip_dual_bound = -math.inf if solution.bound is None else solution.bound
        result.mip_gap = math.inf if solution.gap is None else solution.gap
    return result


def _sensitivities(model: ScipyModel, outcome: Outcome) -> dict[str, Any]:
    problem, columns = model.problem, outcome.solution.columns
    names = "ineqlin", "eqlin", "lower", "upper"
    residuals: list[Vector | None] = [None] * len(names)
    marginals: list[Vector | None] = [None] * len(names)
    cut = [model.heights["A_ub"]]
    if (x := columns.value) is not None:
        slacks = np.split(problem.row_upper - problem.matrix @ x, cut)
        residuals = [*slacks, x - problem.column_lower, problem.column_upper - x]
    if (duals := outcome.solution.rows.dual) is not None and columns.dual is not None:
        at_lower = np.where(np.isfinite(problem.column_lower), np.maximum(columns.dual, 0), 0)
        at_upper = np.where(np.isfinite(problem.column_upper), np.minimum(columns.dual, 0), 0)
        marginals = [*np.split(duals, cut), at_lower, at_upper]
    parts = zip(names, residuals, marginals, strict=True)
    return {"slack": residuals[0], "con": residuals[1]} | {
        name: OptimizeResult(residual=residual, marginals=marginal)
        for name, residual, marginal in parts
    }
