"""The cost of passing a model to conepass, beside each tool's own interface to HiGHS.

    PYTHONPATH=build/python build/venv/bin/python tests/bench/tools.py

Each call is timed from its start until the solver has the whole model: for HiGHS until `run`, and
for conepass until its core has the problem with no pass to run. `./run tools` installs the tools.
"""

import argparse
import contextlib
import gc
import logging
import sys
import time
from pathlib import Path
from unittest import mock

import conepass
import conepass.pyomo
import highspy
import numpy as np
import pulp
import pyomo.environ as pyo
import pypsa
from conepass import _tool_model
from scipy import optimize, sparse
from scipy.optimize._highspy import _core as scipys_highs

sys.path.insert(0, str(Path(__file__).parents[1] / "modelling_tools"))
import samples


class Arrived(BaseException):
    """Ends a call once the model is with the solver. Its argument is the time of that."""


def stop_highs(*_):
    raise Arrived(time.process_time())


def stop_conepass(problem, **_):
    conepass.presolve(problem, level=0, threads=1)
    raise Arrived(time.process_time(), problem.matrix.nnz)


def seconds_to_pass(call, repeats):
    """The least processor time, and the number of nonzeros if conepass got them."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        try:
            call()
        except Arrived as arrival:
            end, *nonzeros = arrival.args
        else:
            sys.exit("a call did not reach its solver")
        times.append(end - start)
    return min(times), nonzeros


def pulp_calls():
    problem = samples.depots_in_pulp(50, 500)
    yield "PuLP", lambda: problem.solve(conepass.pulp.Solver(msg=False))
    yield "HiGHS", lambda: problem.solve(pulp.HiGHS(msg=False))


def pyomo_calls():
    model = samples.commitment_in_pyomo(60, 96)
    yield "Pyomo", lambda: pyo.SolverFactory("conepass").solve(model)
    yield "highs", lambda: pyo.SolverFactory("highs").solve(model)


def linopy_calls():
    model = samples.ring_in_pypsa(20, 720).optimize.create_model(include_objective_constant=False)
    quiet = {"output_flag": False, "progress": False}
    yield "linopy", lambda: conepass.linopy.solve(model)
    yield "default", lambda: model.solve("highs", **quiet)
    yield "direct", lambda: model.solve("highs", io_api="direct", set_names=False, **quiet)


def random_rows():
    rng = np.random.default_rng(1)
    places = np.repeat(np.arange(50_000), 8), rng.integers(0, 100_000, 400_000)
    return -rng.random(100_000), sparse.csr_array((rng.random(400_000), places), (50_000, 100_000))


def linprog_calls():
    cost, matrix = random_rows()
    given = {"A_ub": matrix, "b_ub": np.ones(matrix.shape[0]), "bounds": (0, 1)}
    yield "linprog", lambda: conepass.scipy.linprog(cost, **given)
    yield "highs", lambda: optimize.linprog(cost, **given)


def milp_calls():
    cost, matrix = random_rows()
    given = {"constraints": (matrix, 0, 1), "bounds": (0, 1), "integrality": 1}
    yield "milp", lambda: conepass.scipy.milp(cost, **given)
    yield "highs", lambda: optimize.milp(cost, **given)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    pypsa.options.general.allow_network_requests = False
    logging.disable(logging.WARNING)
    with contextlib.ExitStack() as stack:
        for owner, name, stop in (
            (highspy.Highs, "run", stop_highs),
            (scipys_highs._Highs, "run", stop_highs),
            (_tool_model, "presolve", stop_conepass),
        ):
            stack.enter_context(mock.patch.object(owner, name, stop))
        for calls in (pulp_calls, pyomo_calls, linopy_calls, linprog_calls, milp_calls):
            (tool, ours), *others = calls()
            seconds, [nonzeros] = seconds_to_pass(ours, repeats)
            theirs = (f"{name} {seconds_to_pass(call, repeats)[0]:.3f} s" for name, call in others)
            print(f"{tool:8}{nonzeros:8} nonzeros: conepass {seconds:.3f} s", *theirs, sep=", ")


if __name__ == "__main__":
    main()
