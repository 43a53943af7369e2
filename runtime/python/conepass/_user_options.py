"""A solver with the options that a CVXPY user gave it, as a back end of the library's driver."""

import math

import numpy as np
import scs
from cvxpy.reductions.solvers.conic_solvers.scs_conif import SCS
from scipy import sparse

from ._back_end import ShouldStop
from ._highs import guard_for_tight_tolerance, highs_with
from ._problem import Fields
from ._solvers import clarabel_settings
from ._workspace import Workspace

#: The options that say how accurate an answer is, with the solvers' defaults under CVXPY.
_ACCURACY = {
    "scs": {"eps_abs": 1e-5, "eps_rel": 1e-5},
    "clarabel": {"tol_feas": 1e-8, "tol_gap_abs": 1e-8, "tol_gap_rel": 1e-8},
    "highs": {
        "primal_feasibility_tolerance": 1e-7,
        "dual_feasibility_tolerance": 1e-7,
        "mip_feasibility_tolerance": 1e-6,
    },
}
_TIME_LIMIT = {"scs": "time_limit_secs", "clarabel": "time_limit", "highs": "time_limit"}
#: These are in the units of the objective, which presolve and scaling would change.
_IN_UNITS = {"mip_abs_gap", "objective_bound", "objective_target"}


class UserBackEnd:
    """A wrong option is refused at once, since presolve may leave the solver nothing to do."""

    def __init__(self, name: str, given: Fields, verbose: bool, workspace: Workspace) -> None:
        self._name, self._workspace = name, workspace
        options = {key: value for key, value in given.items() if key != "use_quad_obj"}
        if name == "scs":
            options = SCS.parse_solver_options(options)
            if options.keys() - _ACCURACY[name].keys():
                trivial = {"A": sparse.csc_matrix([[1.0]]), "b": np.ones(1), "c": np.zeros(1)}
                scs.SCS(trivial, {"l": 1}, verbose=False, **options)
        elif name == "clarabel":
            clarabel_settings(options)
        else:
            options |= options.pop("highs_options", {})
            if options:
                highs_with(options)
        self._options = options | {"verbose": verbose}
        self._accuracy = {key: options.get(key, usual) for key, usual in _ACCURACY[name].items()}
        self.has_options_in_units = bool(_IN_UNITS & options.keys())

    def driver_options(self) -> Fields:
        """The solver bounds a norm of its errors, and the check each one against its own terms."""
        asked = max(value for key, value in self._accuracy.items() if not key.startswith("mip"))
        limit = self._options.get(_TIME_LIMIT[self._name], math.inf)
        return {
            "solver": self._name,
            "polish": True,
            "time_limit": math.inf if self._name == "scs" and limit == 0 else float(limit),
            "back_end": self._solve,
            "tolerance": max(10 * asked, 1e-6) if self._name == "highs" else max(30 * asked, 1e-5),
            "may_scale": not self.has_options_in_units,
        }

    def _solve(self, name: str, fields: Fields, request: Fields, should_stop: ShouldStop) -> Fields:
        options, seconds = dict(self._options), request["seconds"]
        if request["is_tight"]:
            options |= {
                key: min(value, max(value / 100, 1e-10)) for key, value in self._accuracy.items()
            }
            if name == "highs":
                options = guard_for_tight_tolerance(fields) | options
        if not request["presolves"]:
            options["presolve"] = "off"
        if name == "scs" and (most := request.get("most_iterations")):
            options["max_iters"] = min(most, options.get("max_iters") or most)
        if seconds < math.inf:
            options[_TIME_LIMIT[name]] = max(seconds, 1e-9)
        found = self._workspace.solve(fields, options, should_stop)
        is_limited = any("limit" in key or key.startswith("max_") for key in self._options)
        return found if is_limited else found | {"is_at_own_limit": True}
