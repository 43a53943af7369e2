"""The conepass command, with the solvers of this package beside those that are linked in."""

import signal
import sys

from . import _core


def main() -> int:
    # Python's own handler would never run while a model is read.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(["conepass", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
