"""The call of SCS, through its Python package."""

import contextlib
import signal
from typing import Any

import numpy as np
import scs
from scipy import sparse

from ._back_end import BRIEF_SIZE, run_stoppably
from ._problem import Fields

_INTERRUPTED = -5


def _parse(text: str) -> Any:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return {"true": True, "false": False}.get(text, text)


def _settings(options: dict[str, str]) -> Fields:
    switches = ("verbose", "normalize", "adaptive_scale")
    return {
        name: bool(_parse(text)) if name in switches and text in ("0", "1") else _parse(text)
        for name, text in options.items()
    }


def check_settings(settings: Fields) -> None:
    """Raises what SCS raises for a wrong one."""
    trivial = {"A": sparse.csc_matrix([[1.0]]), "b": np.ones(1), "c": np.zeros(1)}
    scs.SCS(trivial, {"l": 1}, **settings | {"verbose": False})


def takes_option(name: str, value: str) -> bool:
    try:
        check_settings(_settings({name: value}))
    except (TypeError, ValueError, ImportError):
        return False
    return True


def _new_solver(job: Fields, settings: Fields) -> Any:
    rows, columns = len(job["b"]), len(job["c"])
    given = {"A": sparse.csc_matrix(job["A"], shape=(rows, columns)), "b": job["b"], "c": job["c"]}
    if len(job["P"][0]):
        given["P"] = sparse.csc_matrix(job["P"], shape=(columns, columns))
    cones = {key: np.asarray(job[key]).tolist() for key in ("z", "l", "q", "s", "ep", "p")}
    if len(job["A"][0]) + len(job["P"][0]) <= BRIEF_SIZE:
        return scs.SCS(given, cones, **settings)

    def should_stop() -> bool:
        job["reclaim_ctrl_c"]()
        return bool(job["should_stop"]())

    return run_stoppably(lambda _: scs.SCS(given, cones, **settings), should_stop, grace=0)


class Call:
    def __init__(self) -> None:
        self._solver: Any = None
        self._settings: Fields = {}

    def __call__(self, job: Fields) -> Fields:
        settings = _settings(job["options"])
        changed = dict(settings.items() - self._settings.items())
        if (
            job["keeps_matrices"]
            and settings.keys() >= self._settings.keys()
            and changed.keys() <= getattr(scs, "SOLVE_SETTINGS", set())
        ):
            self._solver.update(job["b"], job["c"], **changed)
        else:
            self._solver = _new_solver(job, settings)
        self._settings = settings
        if self._solver is None:
            return {}
        found: Fields = self._solver.solve(warm_start=bool(job["start"]), **job["start"])
        status = found["info"]["status_val"]
        if status == _INTERRUPTED:
            # SCS has caught Ctrl-C with a handler of its own, so pass it on.
            signal.raise_signal(signal.SIGINT)
        return found | {"status": str(status), "iterations": max(found["info"]["iter"], 0)}
