"""Check conepass's answers on a folder of test problems.

The folder has lp.tsv, with the known answers, and lies beside tools/judge.py, a checker that shares
no code with conepass. No run may polish its answer.
"""

import argparse
import csv
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

# Each mode gives the options of `solve`, but the last two: "apart" runs presolve, the highs command
# and postsolve, and "inexact" postsolves a solution that is only good to NOISE.
MODES = {
    "basis": ["--basis"],
    "plain": [],
    "O1": ["-O1"],
    "clp": ["--basis", "--solver", "clp"],
    "apart": ["--basis"],
    "inexact": [],
}
NOISE = 1e-4
DEFAULT_SETS = "traps,netlib,infeasible,face,formats"


class Skipped(Exception):
    pass


def load_judge(data):
    spec = importlib.util.spec_from_file_location("judge", data.parent / "tools" / "judge.py")
    module = sys.modules["judge"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run(*command, allowed=(0,), **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    if done.returncode not in allowed:
        raise AssertionError(f"{command[1]} exited with {done.returncode}: {done.stderr.strip()}")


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
        reduced, log, given, answer = (Path(folder) / n for n in ("r.mps", "log", "r.json", "a.json"))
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


def check_file(args, known):
    """An outcome for each mode: passed, skipped, or what went wrong."""
    judge = load_judge(args.data)
    lp = judge.read_mps(args.data / known["file"])
    outcomes = []
    for mode in args.modes.split(","):
        try:
            if mode == "inexact":
                verify_inexact(args, known, judge, lp)
            else:
                verify(args, known, mode, judge, lp)
            outcomes.append("passed")
        except Skipped:
            outcomes.append("skipped")
        except (AssertionError, KeyError, OSError) as error:
            print(f"FAILED {known['file']} ({mode}): {error!r}", flush=True)
            outcomes.append("failed")
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=lambda text: Path(text).resolve())
    parser.add_argument("--conepass", required=True)
    parser.add_argument("--sets", default=DEFAULT_SETS, help="prefixes of paths in lp.tsv")
    parser.add_argument("--modes", default=",".join(MODES))
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--allow-limit", action="store_true", help="skip what runs out of time")
    parser.add_argument("--known-only", action="store_true", help="leave out unsolved files")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()

    with (args.data / "lp.tsv").open() as table:
        files = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["file"].startswith(tuple(args.sets.split(",")))
            and ".mps" in row["file"]
            and not (args.known_only and row["status"] == "unknown")
        ]
    with ProcessPoolExecutor(args.jobs) as pool:
        outcomes = [o for each in pool.map(check_file, [args] * len(files), files) for o in each]
    print(", ".join(f"{outcomes.count(word)} {word}" for word in ("passed", "failed", "skipped")))
    return 0 if outcomes and "failed" not in outcomes else 1


if __name__ == "__main__":
    sys.exit(main())
