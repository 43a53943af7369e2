"""Ctrl-C stops `solve`, also if it comes while SCS factorises."""

import os
import signal
import subprocess

import conepass
import numpy as np
from scipy import sparse

rng, n = np.random.default_rng(0), 2500
matrix = sparse.random(n, n, 12 / n, random_state=1, data_rvs=lambda k: rng.normal(size=k)).tocsc()
problem = conepass.Problem(
    rng.normal(size=n), matrix, row_upper=rng.random(n) + 1, column_upper=np.full(n, 5.0)
)
presolved = conepass.presolve(problem, threads=1)
signal.signal(signal.SIGINT, signal.default_int_handler)
with subprocess.Popen(["sh", "-c", f"sleep 0.3; kill -INT {os.getpid()}"]):
    try:
        presolved.solve("scs", time_limit=30)
    except KeyboardInterrupt:
        pass
    else:
        raise AssertionError("Ctrl-C was lost")
