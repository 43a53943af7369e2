"""The problems of lp.tsv."""

import json
import os
import shutil
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from harness import Skipped, run

# Each mode gives the options of `solve`, but the last two: "apart" runs presolve, the highs command
# and postsolve, and "inexact" postsolves a solution that is only good to NOISE.
MODES = {
    "basis": ["--basis"],
    "plain": [],
    "O1": ["-O1"],
    "clp": ["--basis", "--solver", "clp"],
    "fold": ["--passes", "fold"],
    "fold-basis": ["--passes", "fold", "--basis"],
    "face": ["--passes", "cone-face", "--basis"],
    "apart": ["--basis"],
    "inexact": [],
}
NOISE = 1e-4
MOST_WIDENING = 1e5


def solve_apart(args, model, solution):
    highs = shutil.which("highs")
    if highs is None:
        raise Skipped
    folder = solution.parent
    reduced, log, answer = folder / "reduced.mps", folder / "undo.log", folder / "reduced.sol"
    run(args.conepass, "presolve", model, "--relax", "--basis", "-o", reduced, "--log", log)
    libraries = {**os.environ, "LD_LIBRARY_PATH": str(Path(highs).parent.parent / "lib")}
    options = ["--time_limit", str(args.time_limit), "--solution_file", answer]
    run(highs, reduced, *options, allowed=(0, 1), cwd=folder, env=libraries)
    if answer.read_text().split()[2] == "Unknown":
        raise Skipped
    run(args.conepass, "postsolve", log, answer, "--solution", solution, allowed=(0, 1))


def solve(args, model, mode):
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "solution.json"
        if mode == "apart":
            solve_apart(args, model, solution)
        else:
            options = ["--relax", "--no-polish", "--time-limit", str(args.time_limit), *MODES[mode]]
            run(args.conepass, "solve", model, "--solution", solution, *options, allowed=(0, 1))
        return json.loads(solution.read_text())


def verify(args, known, mode, judge, lp):
    solution = solve(args, args.data / known["file"], mode)
    status = solution["status"]
    if status == "limit" and (known["status"] == "unknown" or args.allow_limit):
        raise Skipped
    # Without a point from the solver, postsolve cannot tell unbounded from infeasible.
    undecided = mode == "apart" and status == "infeasible_or_unbounded"
    assert undecided or known["status"] in ("unknown", status), f"status {status}"
    if known["status"] == "optimal":
        found, expected = solution["objective"], float(known["objective"])
        assert abs(found - expected) <= 1e-6 * (1 + abs(expected)), f"objective {found}"
    errors = judge.judge_lp(lp, solution, "--basis" in MODES[mode])
    assert judge.passes(errors, 1e-6), {kind: e for kind, e in errors.items() if not e <= 1e-6}


def add_noise(lp, solution):
    """Errors as a first-order method leaves them: small residuals, with bounds and signs kept."""
    rng = np.random.default_rng(0)
    x, y = np.array(solution["variables"]["value"]), np.array(solution["constraints"]["dual"])
    x, y = (v + NOISE * (1 + abs(v)) * rng.uniform(-1, 1, len(v)) for v in (x, y))
    x = np.clip(x, lp.lower[: len(x)], lp.upper[: len(x)])
    least, most = np.where(np.isinf(lp.upper), 0, -np.inf), np.where(np.isinf(lp.lower), 0, np.inf)
    y = lp.sense * np.clip(lp.sense * y, least[len(x) :], most[len(x) :])
    z = lp.cost - lp.matrix.T @ y
    z = lp.sense * np.clip(lp.sense * z, least[: len(x)], most[: len(x)])
    solution["variables"].update(value=x.tolist(), dual=z.tolist())
    solution["constraints"].update(value=(lp.matrix @ x).tolist(), dual=y.tolist())
    solution["objective"] = lp.cost @ x + lp.offset


def residual_norms(judge, lp, solution):
    """Primal and dual residuals as first-order solvers measure them, against the data's size."""
    x = judge.field(lp, solution, "variables", "value")
    y, z = (judge.field(lp, solution, part, "dual") for part in ("constraints", "variables"))
    point = np.r_[x, lp.matrix @ x]
    primal = point - np.clip(point, lp.lower, lp.upper)
    dual = np.r_[lp.cost - lp.matrix.T @ y - z, judge.support(lp, lp.sense * np.r_[z, y])[1]]
    primal_scale = np.r_[x, abs(lp.matrix) @ abs(x)]
    dual_scale = np.r_[y, abs(lp.cost) + abs(lp.matrix).T @ abs(y)]
    pairs = ((primal, primal_scale), (dual, dual_scale))
    return max(np.linalg.norm(error) / (1 + np.linalg.norm(scale)) for error, scale in pairs)


def verify_inexact(args, known, judge, lp):
    if known["status"] != "optimal":
        raise Skipped
    with tempfile.TemporaryDirectory() as folder:
        reduced, log, given, answer = (
            Path(folder) / n for n in ("r.mps", "log", "r.json", "a.json")
        )
        model = args.data / known["file"]
        run(args.conepass, "presolve", model, "--relax", "-o", reduced, "--log", log)
        run(args.conepass, "solve", reduced, "-O0", "--solution", given)
        solution = json.loads(given.read_text())
        if not solution["variables"]["name"]:
            raise Skipped
        small = judge.read_mps(reduced)
        add_noise(small, solution)
        given.write_text(json.dumps(solution))
        run(args.conepass, "postsolve", log, given, "--solution", answer)
        before = max(NOISE, residual_norms(judge, small, solution))
        after = residual_norms(judge, lp, json.loads(answer.read_text()))
        assert after <= 10 * before, f"the residual grew from {before:.1e} to {after:.1e}"


def verify_folded_size(args, known):
    if not known["folded_rows"]:
        raise Skipped
    with tempfile.TemporaryDirectory() as folder:
        stats = Path(folder) / "stats.json"
        options = ["--relax", "--passes", "fold", "--stats", stats, "-o", Path(folder) / "r.mps"]
        run(args.conepass, "presolve", args.data / known["file"], *options)
        after = json.loads(stats.read_text())["after"]
    assert all(after[part] <= int(known[f"folded_{part}"]) for part in ("rows", "columns")), after


def entry_range(lp):
    sizes = abs(lp.matrix.data[lp.matrix.data != 0])
    return sizes.max() / sizes.min() if len(sizes) else 1


def verify_entry_range(args, known, judge, lp):
    """The ratio of the largest entry to the smallest does not grow by much."""
    for level in ("-O2", "-O3"):
        with tempfile.TemporaryDirectory() as folder:
            model, reduced = args.data / known["file"], Path(folder) / "r.mps"
            options = ["--relax", level, "--time-limit", str(args.time_limit), "-o", reduced]
            run(args.conepass, "presolve", model, *options)
            widening = entry_range(judge.read_mps(reduced)) / entry_range(lp)
        assert widening <= MOST_WIDENING, f"{level} widens the range by {widening:.1e}"


def verify_lp_file(args, known):
    """The judge reads no LP files, so this has only the known value."""
    solution = solve(args, args.data / known["file"], "basis")
    found, expected = solution["objective"], float(known["objective"])
    assert abs(found - expected) <= 1e-6 * (1 + abs(expected)), f"objective {found}"


def verify_first_attempt(args, known):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "stats.json"
        options = ["--relax", "--no-polish", "--time-limit", str(args.time_limit), "--stats", path]
        run(args.conepass, "solve", args.data / known["file"], *options, allowed=(0, 1))
        stats = json.loads(path.read_text())
    finishers = [attempt for attempt in stats["attempts"] if attempt["symptom"] != "outrun"]
    assert (stats["status"], len(finishers)) == ("optimal", 1), stats["attempts"]


def checks_for(args, table, known, judge):
    if table == "energy":
        return {"plain": partial(verify_first_attempt, args, known)}
    if ".mps" not in known["file"]:
        return {"basis": partial(verify_lp_file, args, known)}
    lp = judge.read_mps(args.data / known["file"])
    checks = {mode: partial(verify, args, known, mode, judge, lp) for mode in MODES}
    checks["inexact"] = partial(verify_inexact, args, known, judge, lp)
    checks["range"] = partial(verify_entry_range, args, known, judge, lp)
    return checks | {"size": partial(verify_folded_size, args, known)}
