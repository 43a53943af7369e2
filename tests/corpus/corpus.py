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

# Each mode gives the options of `solve`, but "apart", which runs presolve, highs and postsolve.
MODES = {
    "basis": ["--basis"],
    "plain": [],
    "O1": ["-O1"],
    "clp": ["--basis", "--solver", "clp"],
    "apart": ["--basis"],
}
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
    options = ["--presolve", "off", "--time_limit", str(args.time_limit), "--solution_file", answer]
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


def check_file(args, known):
    """An outcome for each mode: passed, skipped, or what went wrong."""
    judge = load_judge(args.data)
    lp = judge.read_mps(args.data / known["file"])
    outcomes = []
    for mode in args.modes.split(","):
        try:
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
