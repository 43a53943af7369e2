"""What the linear and the conic checks share."""

import importlib.util
import subprocess
import sys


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
