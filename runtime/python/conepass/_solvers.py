"""The back ends that come as Python packages. Each takes the options of its own solver.

HiGHS gets the fields of a problem, and the other two the arrays of its conic form.
"""

import math
import signal
from typing import Any

import clarabel
import numpy as np
import scs
from scipy import sparse

from . import _clarabel
from ._back_end import OptionError, ShouldStop
from ._highs import guard_for_tight_tolerance, solve_with_highs
from ._problem import Fields, position_in
from ._solution import Status

SOLVERS = ("scs", "clarabel", "highs")
_SCS_INTERRUPTED = -5


def new_scs(data: Fields, options: Fields) -> Any:
    rows, columns = len(data["b"]), len(data["c"])
    given = {"A": sparse.csc_matrix(data["A"], shape=(rows, columns))}
    if len(data["P"][0]):
        given["P"] = sparse.csc_matrix(data["P"], shape=(columns, columns))
    cones = {key: np.asarray(data[key]).tolist() for key in ("z", "l", "q", "s", "ep", "p")}
    given |= {"b": data["b"], "c": data["c"]}
    return scs.SCS(given, cones, **{"verbose": False} | options)


def read_scs(found: Fields) -> Fields:
    code = found["info"]["status_val"]
    if code == _SCS_INTERRUPTED:
        # SCS has caught Ctrl-C with a handler of its own, so pass it on.
        signal.raise_signal(signal.SIGINT)
    statuses = {1: "optimal", 2: "limit", _SCS_INTERRUPTED: "limit"}
    statuses |= dict.fromkeys((-1, -6), "infeasible_or_unbounded")
    statuses |= dict.fromkeys((-2, -7), "infeasible")
    return {
        "status": position_in(Status, statuses.get(code, "failed")),
        "x": found["x"],
        "y": found["y"],
        "iterations": found["info"]["iter"],
        "is_accurate": code in (1, -1, -2),
    }


def clarabel_settings(options: Fields) -> Any:
    settings = clarabel.DefaultSettings()
    for name, value in ({"verbose": False} | options).items():
        try:
            if name != "accept_unknown":
                setattr(settings, name, value)
        except AttributeError as error:
            raise OptionError(f"Clarabel: unrecognized solver setting '{name}'.") from error
        except TypeError as error:
            raise OptionError(f"Clarabel: Incorrect type for setting '{name}'.") from error
    return settings


def solve_with_clarabel(
    data: Fields,
    options: Fields,
    should_stop: ShouldStop,
    *,
    is_own: bool = False,
    kept: _clarabel.Kept | None = None,
) -> Fields:
    found = _clarabel.solve(data, clarabel_settings(options), should_stop, is_own=is_own, kept=kept)
    if found.get("word") == "InsufficientProgress" and "accept_unknown" in options:
        found["status"] = position_in(Status, "optimal")
    return found | {key: np.array(found[key]) for key in "xy"}


def solve_for_core(name: str, fields: Fields, request: Fields, should_stop: ShouldStop) -> Fields:
    """Solves with the library's own choice of options."""
    seconds, accuracy = max(request["seconds"], 1e-3), request["conic_accuracy"]
    if name == "clarabel":
        options = _clarabel.accuracy_options(accuracy)
        return solve_with_clarabel(fields, options, should_stop, is_own=True)
    if name == "scs":
        options = {
            "eps_abs": accuracy,
            "eps_rel": accuracy,
            "max_iters": request["max_iterations"],
            "time_limit_secs": 0 if math.isinf(seconds) else seconds,
        }
        found = read_scs(new_scs(fields, options).solve())
        if found["status"] == position_in(Status, "limit") and not should_stop():
            # That limit is ours, not the user's, so the check decides what the point is worth.
            found["status"] = position_in(Status, "optimal")
        return found
    options = {
        "presolve": "on" if fields["integer"].any() and request["presolves"] else "off",
        "primal_feasibility_tolerance": request["tolerance"],
        "dual_feasibility_tolerance": request["tolerance"],
        "mip_feasibility_tolerance": request["tolerance"],
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 1e-7,
        "time_limit": seconds,
    }
    if request["is_tight"]:
        options |= guard_for_tight_tolerance(fields)
    return solve_with_highs(fields, options, should_stop)
