"""What the calls of solvers share. Their options and statuses are the library's business."""

import enum
import threading
import time
from collections.abc import Callable, Mapping
from concurrent import futures
from typing import Any, TypeVar

import numpy as np

_Result = TypeVar("_Result")

#: Any solver is done with this many nonzeros, or asks whether to stop, before a user would mind.
BRIEF_SIZE = 3000


def options_as_text(options: Mapping[str, Any]) -> dict[str, str]:
    def as_text(value: Any) -> str:
        if isinstance(value, bool | np.bool_):
            return str(value).lower()
        if isinstance(value, float) and value.is_integer() and abs(value) < 2**31:
            return str(int(value))
        return str(value.value if isinstance(value, enum.Enum) else value)

    return {name: as_text(value) for name, value in options.items() if value is not None}


def run_stoppably(
    work: Callable[[Callable[..., bool]], _Result],
    should_stop: Callable[[], bool],
    grace: float = 1,
) -> _Result | None:
    """Runs `work` on another thread, so that this one hears Ctrl-C.

    `work` gets a function that says whether to stop. If it goes on for `grace` seconds more, it is
    left to end by itself, and the result is None.
    """
    stop = threading.Event()
    result: futures.Future[_Result] = futures.Future()

    def run() -> None:
        try:
            result.set_result(work(lambda *_: stop.is_set()))
        except BaseException as error:
            result.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    try:
        thread.start()
        start = time.monotonic()
        while thread.is_alive() and not should_stop():
            thread.join(min(time.monotonic() - start + 0.001, 0.02))
    finally:
        stop.set()
        if thread.is_alive():
            thread.join(grace)
    return result.result() if result.done() else None
