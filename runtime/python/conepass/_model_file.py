"""Problems in files, with the format told by the extension."""

import math
import os
import time
import warnings
from typing import Literal

from . import _core
from ._back_end import run_stoppably
from ._problem import Problem, position_in, problem_from_core, problem_to_core

#: The seconds by which a read may outlast a time limit.
_GRACE = 1.5


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)


def load_model(
    path: str | os.PathLike[str],
    text: str | None,
    data: str,
    flags: tuple[bool, bool, bool],
    time_limit: float = math.inf,
) -> _core.Model:
    """`flags` say whether to relax, to take SDPA's side x, and to keep Q. Ctrl-C ends the wait."""
    messages: list[str] = []
    deadline = time.monotonic() + time_limit + _GRACE
    model = run_stoppably(
        lambda _: _core.Model(os.fspath(path), text, data, *flags, messages.append),
        lambda: time.monotonic() > deadline,
        grace=0,
    )
    if model is None:
        raise _core.Error(f"time limit reached while reading {path}")
    for message in messages:
        warn(message)
    return model


def read(
    path: str | os.PathLike[str],
    *,
    relax: bool = False,
    sdpa_side: Literal["y", "x"] = "y",
    quadratic: bool = False,
) -> Problem:
    """A quadratic objective is read as a cone, or with `quadratic` as `Problem.quadratic`."""
    side = position_in(Literal["y", "x"], sdpa_side)
    model = load_model(path, None, "", (relax, side == 1, bool(quadratic)))
    return problem_from_core(model.problem())


def write(path: str | os.PathLike[str], problem: Problem) -> None:
    _core.write(os.fspath(path), problem_to_core(problem), warn)
