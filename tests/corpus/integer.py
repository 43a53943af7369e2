"""The problems with integer columns."""

import json
import tempfile
from functools import partial
from pathlib import Path

from harness import run


def verify_optimum(args, known, tolerance):
    """The answer comes from the reduced problem, and passes the check after postsolve."""
    model, expected = args.data / known["file"], float(known["objective"])
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "a.json"
        options = ["--no-polish", "--time-limit", str(args.time_limit), "--solution", solution]
        run(args.conepass, "solve", model, *options)
        run(args.conepass, "check", model, solution)
        found = json.loads(solution.read_text())["objective"]
    assert abs(found - expected) <= tolerance * (1 + abs(expected)), f"objective {found}"


def checks_for(args, table, known, _judge):
    return {"plain": partial(verify_optimum, args, known, 1e-6 if table == "easy-mip" else 1e-4)}
