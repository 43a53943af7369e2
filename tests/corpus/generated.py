"""Run the generators of random models with known answers that a folder holds.

Each prints its misses, and then a tally. No answer may be wrong, and no solve may fail where the
plain solver is right.
"""

import argparse
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

FAMILIES = [
    *((script, "") for script in ("flat_qp", "tight", "milp", "sdp")),
    *(("planted", family) for family in ("lp", "qp", "cone")),
    *(("habits", family) for family in ("lp", "qp", "cone", "sdp", "milp")),
]
CLEAN = re.compile(r"failed: 0 where the plain solver is right, .* 0 crashes.*\n.* 0 wrong")


def is_clean(args, case):
    script, family = case
    command = [sys.executable, "-B", args.folder / f"{script}.py", str(args.count), str(args.first)]
    settings = os.environ | {"FAMILY": family, "HANG": "120"}
    done = subprocess.run(command, env=settings, capture_output=True, text=True, check=False)
    print(f"{script} {family}\n{done.stdout}{done.stderr}", flush=True)
    return CLEAN.search(done.stdout) is not None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=100, help="seeds for each family")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    args = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(partial(is_clean, args), FAMILIES))) else 1


if __name__ == "__main__":
    sys.exit(main())
