"""The options that a CVXPY user gave a solver, with that solver's defaults under CVXPY."""

import math

import clarabel
from cvxpy.reductions.solvers.conic_solvers.scs_conif import SCS

from . import _highs, _scs
from ._back_end import options_as_text
from ._core import Error
from ._problem import Fields

_TOLERANCES = {
    "scs": {"eps_abs": 1e-5, "eps_rel": 1e-5},
    "clarabel": {"tol_feas": 1e-8, "tol_gap_abs": 1e-8, "tol_gap_rel": 1e-8},
    "highs": {"primal_feasibility_tolerance": 1e-7, "dual_feasibility_tolerance": 1e-7},
    "scip": {"numerics/feastol": 1e-6},
}
_HIGHS_DEFAULTS: Fields = {
    "presolve": "choose",
    "mip_feasibility_tolerance": 1e-6,
    "mip_rel_gap": 1e-4,
    "mip_abs_gap": 1e-6,
}
#: These mean the same for each independent part as for the whole.
_PARTWISE = {"time_limit", "limits/time", "mip_rel_gap", "use_quad_obj"}
SOLVERS = ("auto", *_TOLERANCES)


class OptionError(Error, TypeError):
    """CVXPY's solvers raise a TypeError or a ValueError for a wrong option, so this is both."""


def _for_scs(options: Fields) -> Fields:
    options = SCS.parse_solver_options(options)
    if options.keys() - _TOLERANCES["scs"].keys():
        _scs.check_settings(options)
    return options


def _for_clarabel(options: Fields) -> Fields:
    settings = clarabel.DefaultSettings()
    for name in options.keys() - {"accept_unknown"}:
        try:
            setattr(settings, name, options[name])
        except AttributeError as error:
            raise OptionError(f"Clarabel: unrecognized solver setting '{name}'.") from error
        except TypeError as error:
            raise OptionError(f"Clarabel: Incorrect type for setting '{name}'.") from error
    return options


def _for_highs(options: Fields) -> Fields:
    options |= options.pop("highs_options", {})
    for name, value in options_as_text(options).items():
        if not _highs.takes_option(name, value):
            raise OptionError(
                f"HIGHS returned status kError for option (name, value): ({name}, {value})"
            )
    return _HIGHS_DEFAULTS | options


def _for_scip(options: Fields) -> Fields:
    options |= options.pop("scip_params", {})
    if options:
        import pyscipopt  # noqa: PLC0415 (it is optional)

        pyscipopt.Model().setParams(options)
    return options


def solve_settings(solver: str, given: Fields, verbose: bool) -> Fields:
    """A wrong option is refused at once, since presolve may leave the solver nothing to do."""
    options = {key: value for key, value in given.items() if key != "use_quad_obj"}
    settings = {
        "polish": True,
        "start": None,
        "verbose": bool(verbose),
        "dualize": options.pop("dualize", None),
        "suits_parts": given.keys() <= _PARTWISE,
        "model_file": options.pop("write_model_file", None),
    }
    if solver == "auto":
        return settings | {
            "solver": "",
            "time_limit": float(options.pop("time_limit", math.inf)),
            "gap": float(options.pop("mip_rel_gap", _HIGHS_DEFAULTS["mip_rel_gap"])),
            "relax": bool(options.pop("solve_relaxation", False)),
            "options": options_as_text(options),
            "tolerance": 0,
        }
    prepare = {"scs": _for_scs, "clarabel": _for_clarabel, "highs": _for_highs, "scip": _for_scip}[
        solver
    ]
    options = _TOLERANCES[solver] | prepare(options)
    # The solver bounds a norm of its errors, and the check each one against its own terms.
    asked = max(float(options[name]) for name in _TOLERANCES[solver])
    limit = (
        options.get("time_limit_secs")
        or options.get("limits/time")
        or options.get("time_limit", math.inf)
    )
    return settings | {
        "solver": solver,
        "time_limit": float(limit),
        "gap": float(options.pop("mip_rel_gap", 0)),
        "relax": bool(options.pop("solve_relaxation", False)),
        "options": options_as_text(options),
        "tolerance": max(10 * asked, 1e-6) if solver == "highs" else max(30 * asked, 1e-5),
    }
