"""The call of Clarabel.

The command line and the C++ library run this file's text in a child process, with the options as
its arguments. There it imports nothing but Clarabel and the standard library.
"""

import sys

if __name__ == "__main__" and "" in sys.path:
    # No file of the working folder may stand in for a module.
    sys.path.remove("")

from array import array
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

_LACKS_CLARABEL, _REFUSES_OPTION = 3, 4
_CHANNEL = 3
_SWITCHES = {"true": True, "1": True, "false": False, "0": False}


def _settings(options: dict[str, str]) -> Any:
    """Nothing if Clarabel does not take one of the options."""
    import clarabel  # noqa: PLC0415 (a child process reports its absence)

    settings = clarabel.DefaultSettings()
    try:
        for name, text in options.items():
            kind = type(getattr(settings, name))
            setattr(settings, name, _SWITCHES[text] if kind is bool else kind(text))
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        return None
    return settings


def takes_option(name: str, value: str) -> bool:
    import clarabel  # noqa: PLC0415

    if (settings := _settings({name: value})) is None:
        return False
    settings.verbose = False
    one = _matrix([array("d", [1]), array("i", [0]), array("i", [0, 1])], 1, 1)
    try:
        clarabel.DefaultSolver(one, [0], one, [0], [clarabel.NonnegativeConeT(1)], settings)
    except Exception:  # It has no class of its own for a bad setting.
        return False
    return True


def _matrix(arrays: Any, rows: int, columns: int) -> SimpleNamespace:
    """What Clarabel reads of a SciPy matrix."""
    data, indices, indptr = (part.tolist() for part in arrays)
    return SimpleNamespace(
        data=data,
        indices=indices,
        indptr=indptr,
        shape=(rows, columns),
        nnz=len(data),
        has_canonical_format=True,
    )


def _new_solver(job: dict[str, Any], b: list[float], c: list[float]) -> Any:
    import clarabel  # noqa: PLC0415

    cones = [clarabel.ZeroConeT(job["z"]), clarabel.NonnegativeConeT(job["l"])]
    cones += map(clarabel.SecondOrderConeT, job["q"].tolist())
    cones += map(clarabel.PSDTriangleConeT, job["s"].tolist())
    cones += [clarabel.ExponentialConeT()] * job["ep"]
    cones += map(clarabel.PowerConeT, job["p"].tolist())
    a, p = _matrix(job["A"], len(b), len(c)), _matrix(job["P"], len(c), len(c))
    return clarabel.DefaultSolver(p, c, a, b, cones, _settings(job["options"]))


def _solve(
    job: dict[str, Any], solver: Any = None, is_stopped: Callable[..., bool] | None = None
) -> tuple[Any, dict[str, Any]]:
    """`solver` has the same matrices and options, if it is given. Returns it for the next time."""
    b, c = job["b"].tolist(), job["c"].tolist()
    try:
        if solver is not None and solver.is_data_update_allowed():
            solver.update(q=c, b=b)
        else:
            solver = _new_solver(job, b, c)
        if is_stopped is not None:
            solver.set_termination_callback(is_stopped)
        found = solver.solve()
    except BaseException as error:
        # A panic in Rust, as when an eigenvalue routine meets a NaN, is no Exception.
        if type(error).__name__ != "PanicException":
            raise
        return None, {"status": "Panic", "iterations": 0, "x": array("d"), "y": array("d")}
    points = {"x": array("d", found.x), "y": array("d", found.z)}
    return solver, {"status": str(found.status), "iterations": found.iterations} | points


class Call:
    def __init__(self) -> None:
        self._solver: Any = None
        self._options: dict[str, str] = {}

    def __call__(self, job: dict[str, Any]) -> dict[str, Any]:
        from ._back_end import BRIEF_SIZE, run_stoppably  # noqa: PLC0415

        kept = self._solver if job["keeps_matrices"] and job["options"] == self._options else None
        self._solver, self._options = None, job["options"]
        if len(job["A"][0]) + len(job["P"][0]) + sum(job["s"]) ** 2 <= BRIEF_SIZE:
            self._solver, found = _solve(job, kept)
        else:
            outcome = run_stoppably(lambda asks: _solve(job, kept, asks), job["should_stop"])
            self._solver, found = outcome or (None, {})
        return found


def _serve() -> int:
    """An array crosses as its length in eight bytes, and then its entries."""
    options = dict(zip(sys.argv[1::2], sys.argv[2::2], strict=True))
    try:
        if len(options) == 1:
            return 0 if takes_option(*sys.argv[1:]) else _REFUSES_OPTION
        if _settings(options) is None:
            return _REFUSES_OPTION
    except ImportError:
        return _LACKS_CLARABEL

    with open(_CHANNEL, "rb", closefd=False) as request:

        def read(kind: str) -> Any:
            count, values = array("q"), array(kind)
            count.fromfile(request, 1)
            values.fromfile(request, count[0])
            return values

        job: dict[str, Any] = {name: [read(kind) for kind in "dii"] for name in "AP"}
        job |= {"b": read("d"), "c": read("d"), "options": options}
        job["z"], job["l"], job["ep"] = read("i")
        job |= {"q": read("i"), "s": read("i"), "p": read("d")}

    def with_length(values: Any) -> bytes:
        return bytes(array("q", [len(values)])) + bytes(values)

    found = _solve(job)[1]
    answer = with_length(found["status"].encode()) + bytes(array("q", [found["iterations"]]))
    sys.stdout.flush()
    with open(_CHANNEL, "wb") as channel:
        channel.write(with_length(answer + with_length(found["x"]) + with_length(found["y"])))
    return 0


if __name__ == "__main__":
    sys.exit(_serve())
