"""Fits the weights of runtime/solvers/cost.cpp, and tests the fit on models that it has not seen.

Each back end solves each reduced problem. Every other problem is kept out of a first fit, which
must then choose for those. The weights that are printed come from all.
"""

import json
import math
import runpy
import subprocess
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from statistics import geometric_mean

import conepass
import numpy as np
from scipy import optimize

#: The measures that each back end's time may depend on.
TERMS = {
    "highs": ("one", "entries", "rows_by_entries"),
    "highs-ipm": ("one", "entries", "rows_by_entries"),
    "piqp": ("one", "entries", "factor_nonzeros", "factor_flops"),
    "clarabel": (
        "one",
        "entries",
        "nonsymmetric_cones",
        "block_factor_nonzeros",
        "block_factor_flops",
    ),
    "csdp": ("one", "entries", "dense_cubes", "dense_forming", "dense_factoring"),
    "scs": (
        "one",
        "entries",
        "nonsymmetric_cones",
        "matrix_squares",
        "matrix_cubes",
        "factor_nonzeros",
        "factor_flops",
    ),
}
SUFFIXES = (".gz", ".bz2", ".dat-s", ".cbf")
#: The estimate of a first-order method is for this many.
USUAL_STEPS = 300
#: In nanoseconds. Times below this count for little.
SHIFT = 5e6
#: No run is begun that needs more flops for a step than this many for each second of the limit.
HOPELESS = 1e9


def sources_in(paths):
    for path in paths:
        if path.suffix == ".py":
            yield from (f"{path}:{name}" for name in runpy.run_path(path)["MODELS"])
        else:
            yield from map(
                str,
                sorted(p for p in path.iterdir() if p.suffix in SUFFIXES)
                if path.is_dir()
                else [path],
            )


def reduced_problem(source, scratch):
    if ".py:" in source:
        path, name = source.split(":")
        source, problem = scratch / "model.cir", runpy.run_path(path)["MODELS"][name]()
        getattr(problem, "steps", [lambda: None])[0]()
        problem.solve(solver=conepass.cvxpy.Presolved("AUTO"), write_model_file=source)
    problem = conepass.read(source, relax=True, quadratic=True)
    return conepass.presolve(problem, quadratic=True, threads=1).reduced


def contenders(problem, measures, limit):
    kinds = {cone.kind for cone in problem.column_cones + problem.row_cones}
    if not kinds:
        names = [
            "piqp",
            *(("highs", "highs-ipm") if problem.quadratic is None else ("clarabel", "scs")),
        ]
    else:
        names = [
            "clarabel",
            "scs",
            *(["csdp"] if "psd" in kinds and not kinds & {"exp", "power"} else []),
        ]
    dearest = {
        "piqp": "factor_flops",
        "clarabel": "block_factor_flops",
        "csdp": "dense_cubes",
        "scs": "matrix_cubes",
    }
    return [name for name in names if measures[dearest.get(name, "one")] < HOPELESS * limit]


def time_back_ends(build, limit, source):
    with tempfile.TemporaryDirectory() as scratch:
        problem, file = reduced_problem(source, Path(scratch)), Path(scratch) / "reduced.cir"
        conepass.write(file, problem)
        lines = subprocess.check_output([build / "bench-measures", file], text=True).splitlines()
    measures = {name: float(value) for name, value in map(str.split, lines)}
    runs = {}
    for name in contenders(problem, measures, limit) if problem.matrix.nnz else []:
        options = {"max_iters": 2000} if name == "scs" else {}
        for _ in range(2):  # The first may have to import the solver.
            presolved = conepass.presolve(problem, level=0, quadratic=True, threads=1)
            status = presolved.solve(name, time_limit=limit, dualize=False, options=options).status
            attempts = presolved.statistics["attempts"]
            if (seconds := sum(attempt["seconds"] for attempt in attempts)) > limit / 10:
                break
        steps = sum(attempt["iterations"] for attempt in attempts)
        runs[name] = {
            "seconds": seconds,
            "steps": steps,
            "solved": status not in ("limit", "failed"),
        }
    return source, {"measures": measures, "runs": runs}


def fit(name, cases, limit):
    """By least squares on the logarithms. A run that was cut off is only a lower bound."""

    def tells(run):
        return run["solved"] or run["seconds"] >= limit or name == "scs"

    cases = [case for case in cases if name in case["runs"] and tells(case["runs"][name])]
    runs = [case["runs"][name] for case in cases]
    terms = np.array([[case["measures"][term] for term in TERMS[name]] for case in cases])
    if name == "scs":
        is_per_step = [term not in ("one", "factor_flops") for term in TERMS[name]]
        terms[:, is_per_step] *= [[run["steps"] / USUAL_STEPS] for run in runs]
    times = np.array([1e9 * run["seconds"] for run in runs])
    is_cut_off = [not run["solved"] and name != "scs" for run in runs]

    def misses(logs):
        miss = np.log((terms @ np.exp(logs) + SHIFT) / (times + SHIFT))
        return np.where(is_cut_off, np.minimum(miss, 0), miss)

    # No weight can be much above the least ratio of a time to its term. One that the data says
    # nothing about stays within a hundredth of that.
    most = np.log(np.quantile(times[:, None] / (terms + 1e-9), 0.02, axis=0))
    found = optimize.least_squares(misses, most - 1, loss="soft_l1", bounds=(most - 5, most + 3))
    return dict(zip(TERMS[name], np.exp(found.x), strict=True)), math.exp(found.fun.std())


def regret(case, weights, limit):
    """The time of the back end that the weights choose, over that of the best."""
    seconds = {
        name: run["seconds"] if run["solved"] else limit for name, run in case["runs"].items()
    }
    # The first-order method gets only a trial, which this does not model.
    seconds = {name: time for name, time in seconds.items() if name != "scs" or len(seconds) == 1}
    chosen = min(
        seconds, key=lambda name: sum(w * case["measures"][t] for t, w in weights[name].items())
    )
    return (seconds[chosen] + 0.01) / (min(seconds.values()) + 0.01)


def bench_fit(build, args):
    """The times are kept in the file of --fit, so a second run only fits."""
    limit, sources = args.solve or 10, list(sources_in(args.folders))
    known = json.loads(args.fit.read_text()) if args.fit.exists() else {}
    with Pool(maxtasksperchild=1) as pool:
        missing = [source for source in sources if source not in known]
        for source, case in pool.imap_unordered(partial(time_back_ends, build, limit), missing):
            known[source] = case
            args.fit.write_text(json.dumps(known))
    cases = [known[source] for source in sources if known[source]["runs"]]

    halves = cases[::2], cases[1::2]
    regrets = []
    for seen, unseen in (halves, halves[::-1]):
        weights = {name: fit(name, seen, limit)[0] for name in TERMS}
        regrets += [regret(case, weights, limit) for case in unseen]
    print(
        f"on {len(regrets)} unseen problems, the choice takes {geometric_mean(regrets):.2f}", end=""
    )
    print(f" of the best back end's time, and over twice on {sum(r > 2 for r in regrets)}")
    for name in TERMS:
        weights, spread = fit(name, cases, limit)
        listed = ", ".join(f"{term} {weight:.2g}" for term, weight in weights.items())
        print(f"{name}, to a factor of {spread:.1f}: {listed}")
