"""The call of SCIP. The library runs this file's text in a child process.

It minimises x'Px / 2 + c'x + offset with Ax + s = b, where s has zeros, nonnegative entries and
second-order cones. The arguments are its options.
"""

import sys

if __name__ == "__main__" and "" in sys.path:
    # No file of the working folder may stand in for a module.
    sys.path.remove("")

from array import array
from collections.abc import Iterator
from typing import Any

_LACKS_SCIP, _REFUSES_OPTION = 3, 4
_CHANNEL = 3
_SWITCHES = {"true": True, "1": True, "false": False, "0": False}
#: The arrays of a request, each as its length in eight bytes and then its entries.
_ARRAYS = {"A": "dii", "P": "dii", "b": "d", "c": "d", "offset": "d", "linear": "i", "q": "i"}
_ARRAYS |= {"integer": "B", "start": "d"}


def _set_options(model: Any, options: dict[str, str]) -> bool:
    try:
        for name, text in options.items():
            kind = type(model.getParam(name))
            model.setParam(name, _SWITCHES[text] if kind is bool else kind(text))
    except (KeyError, LookupError, OverflowError, TypeError, ValueError):
        return False
    return True


def _read_job() -> dict[str, Any]:
    with open(_CHANNEL, "rb", closefd=False) as request:

        def read(kind: str) -> Any:
            count, values = array("q"), array(kind)
            count.fromfile(request, 1)
            values.fromfile(request, count[0])
            return values

        parts = {name: [read(kind) for kind in kinds] for name, kinds in _ARRAYS.items()}
    return {name: arrays if len(arrays) > 1 else arrays[0] for name, arrays in parts.items()}


def _entries(matrix: Any, k: int) -> Iterator[tuple[int, float]]:
    values, indices, starts = matrix
    return ((indices[e], values[e]) for e in range(starts[k], starts[k + 1]))


def _is_rotated(rows: Any, head: int) -> bool:
    """Such a cone begins with the sum and the difference of two terms."""
    first, second = ({j for j, _ in _entries(rows, k)} for k in (head, head + 1))
    return len(first) > 1 and first == second


def _build(model: Any, job: dict[str, Any]) -> list[Any]:
    from pyscipopt import quicksum, sqrt  # noqa: PLC0415

    x = [
        model.addVar(vtype="I" if is_integer else "C", lb=None, obj=cost)
        for cost, is_integer in zip(job["c"], job["integer"], strict=True)
    ]
    model.addObjoffset(job["offset"][0])
    slacks = (
        side - quicksum(value * x[j] for j, value in _entries(job["A"], i))
        for i, side in enumerate(job["b"])
    )
    zeros, nonnegatives = job["linear"]
    for k in range(zeros + nonnegatives):
        model.addCons(next(slacks) == 0 if k < zeros else next(slacks) >= 0)
    first = zeros + nonnegatives
    for size in job["q"]:
        head, *tail = members = [model.addVar(lb=None if k else 0) for k in range(size)]
        for member in members:
            model.addCons(member == next(slacks))
        squares = quicksum(member * member for member in tail)
        # SCIP finds the product of a rotated cone only in the squared form, and a norm only as one.
        if tail and _is_rotated(job["A"], first):
            model.addCons(squares <= head * head)
        elif tail:
            model.addCons(sqrt(squares) <= head)
        first += size
    if len(job["P"][0]):
        squares = quicksum(
            (value / 2 if i == j else value) * x[i] * x[j]
            for j in range(len(x))
            for i, value in _entries(job["P"], j)
        )
        model.addCons(squares <= model.addVar(lb=0, obj=1))
    if len(job["start"]):
        start = model.createPartialSol()
        for column, value, is_integer in zip(x, job["start"], job["integer"], strict=True):
            if is_integer:
                model.setSolVal(start, column, round(value))
        model.addSol(start)
    return x


def _serve() -> int:
    try:
        from pyscipopt import Model  # noqa: PLC0415 (its absence is to be reported)
    except ImportError:
        return _LACKS_SCIP
    model, options = Model(), dict(zip(sys.argv[1::2], sys.argv[2::2], strict=True))
    if not _set_options(model, options):
        return _REFUSES_OPTION
    if len(options) == 1:
        return 0
    x = _build(model, _read_job())
    model.optimize()

    def with_length(values: Any) -> bytes:
        return bytes(array("q", [len(values)])) + bytes(values)

    has_searched = model.getNTotalNodes() > 0
    counts = [model.getNLPIterations() if has_searched else 0, model.getNTotalNodes()]
    answer = with_length(model.getStatus().encode()) + bytes(array("q", counts))
    answer += bytes(array("d", [model.getDualbound()]))
    best = model.getBestSol() if model.getNSols() else None
    answer += with_length(array("d", [] if best is None else [best[column] for column in x]))
    sys.stdout.flush()
    with open(_CHANNEL, "wb") as channel:
        channel.write(with_length(answer))
    return 0


if __name__ == "__main__":
    sys.exit(_serve())
