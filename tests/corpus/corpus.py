"""Check conepass's answers on a folder of test problems.

The folder has tables with the known answers, such as lp.tsv, and lies beside tools/judge.py, a
checker that shares no code with conepass. No run may polish its answer, but for those on QPs.
"""

import argparse
import csv
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import conic
import integer
import linear
from harness import Skipped, load_judge

# The sets and modes that are left out here take minutes for each file.
DEFAULT_SETS = (
    "traps,netlib,infeasible,face,formats,facial,waki,sdplib,cbf,sparse-sdp,symmetric-sdp,qp,energy"
    ",easy-mip"
)
TABLES = ("structured", "lp", "sdp", "cbf", "qp", "conic", "easy-mip", "integer-conic")
CHECKERS = {"lp": linear, "energy": linear, "easy-mip": integer, "integer-conic": integer}
#: That set has no table. HiGHS solves the relaxations of these in a few seconds.
QUICK_ENERGY_MODELS = ("sienna-plate-24", "sienna-transport-48")
DEFAULT_MODES = "basis,plain,O1,clp,apart,inexact,size,range"
MORE_MODES = "cbf,fold,fold-basis,face"


def check_file(args, table, known):
    """An outcome for each mode: passed, skipped or failed."""
    checks = CHECKERS.get(table, conic).checks_for(args, table, known, load_judge(args.data))
    outcomes = []
    for mode in (mode for mode in args.modes.split(",") if mode in checks):
        try:
            checks[mode]()
            outcomes.append("passed")
        except Skipped:
            outcomes.append("skipped")
        except (AssertionError, KeyError, OSError) as error:
            print(f"FAILED {known['file']} ({mode}): {error!r}", flush=True)
            outcomes.append("failed")
    return outcomes


def listed_files(args):
    if "energy" in args.sets.split(","):
        yield from (("energy", {"file": f"energy/{name}.mps.gz"}) for name in QUICK_ENERGY_MODELS)
    for table in TABLES:
        with (args.data / f"{table}.tsv").open() as file:
            for row in csv.DictReader(file, delimiter="\t"):
                unwanted = args.known_only and row.get("status") == "unknown"
                if row["file"].startswith(tuple(args.sets.split(","))) and not unwanted:
                    yield table, row


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=lambda text: Path(text).resolve())
    parser.add_argument("--conepass", required=True)
    parser.add_argument("--sets", default=DEFAULT_SETS, help="prefixes of the paths in the tables")
    parser.add_argument("--modes", default=DEFAULT_MODES, help=f"of {DEFAULT_MODES},{MORE_MODES}")
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--allow-limit", action="store_true", help="skip what runs out of time")
    parser.add_argument("--known-only", action="store_true", help="leave out unsolved files")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()

    with ProcessPoolExecutor(args.jobs) as pool:
        jobs = [pool.submit(check_file, args, table, row) for table, row in listed_files(args)]
        outcomes = [outcome for job in jobs for outcome in job.result()]
    print(", ".join(f"{outcomes.count(word)} {word}" for word in ("passed", "failed", "skipped")))
    return 0 if outcomes and "failed" not in outcomes else 1


if __name__ == "__main__":
    sys.exit(main())
