"""The conepass command, with the solvers of this package beside those that are linked in."""

import sys

from . import _core
from ._solvers import solve_for_core


def main() -> int:
    return _core.main(["conepass", *sys.argv[1:]], solve_for_core)


if __name__ == "__main__":
    sys.exit(main())
