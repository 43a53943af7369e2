"""SCS with and without conepass: time, iterations, and answers good to 1e-4 on the original."""

import csv
import time
import warnings
from statistics import geometric_mean

import conepass
import numpy as np
from conepass._solvers import solve_with_scs
from runs import SHIFT

ACCURACY = 1e-4


def largest(*arrays):
    return max((np.abs(array).max(initial=0) for array in arrays), default=0)


def linear_error(problem, solution):
    """The criteria of SCS: residuals and the gap, against the largest of their terms."""
    x, y, z = solution.columns.value, solution.rows.dual, solution.columns.dual
    point, multipliers = np.r_[problem.matrix @ x, x], np.r_[y, z] * (-1 if problem.maximize else 1)
    lower, upper = (
        np.r_[problem.row_lower, problem.column_lower],
        np.r_[problem.row_upper, problem.column_upper],
    )
    bounds = np.where(multipliers > 0, lower, upper)
    wrong = np.isinf(bounds)
    value = problem.cost @ x * (-1 if problem.maximize else 1)
    bound = multipliers[~wrong] @ bounds[~wrong]
    prices = problem.matrix.T @ y
    return max(
        largest(point - np.clip(point, lower, upper))
        / (1 + largest(point, lower[np.isfinite(lower)], upper[np.isfinite(upper)])),
        largest(problem.cost - prices - z, multipliers[wrong])
        / (1 + largest(problem.cost, prices + z)),
        abs(value - bound) / (1 + max(abs(value), abs(bound))),
    )


def is_solved(problem, solution, known):
    """Over cones without an interior a small residual proves little, so known answers count too."""
    if known["status"] not in ("unknown", solution.status) or solution.status in (
        "limit",
        "failed",
    ):
        return False
    if solution.status != "optimal":
        return known["status"] == solution.status
    if not problem.row_cones and not problem.column_cones:
        return linear_error(problem, solution) <= ACCURACY
    expected = float(known["objective"] or solution.objective)
    error = abs(solution.objective - expected) / (1 + abs(expected))
    return error <= 10 * ACCURACY and max(conepass.check(problem, solution).values()) <= ACCURACY


def attempt(problem, known, limit, level):
    """Seconds, iterations and success. Until the original is solved, SCS starts over tighter."""
    start, iterations = time.perf_counter(), 0
    presolved = conepass.presolve(problem, level=level, threads=1) if level else None
    target = presolved.reduced if presolved else problem
    for eps in ACCURACY / 10 ** np.arange(5):
        left = limit - (time.perf_counter() - start)
        if left <= 0:
            break
        if presolved and (
            presolved.verdict or not (target.matrix.nnz or target.column_cones or target.row_cones)
        ):
            solution = presolved.solve()
        else:
            options = {"eps_abs": eps, "eps_rel": eps, "time_limit_secs": left, "max_iters": 10**8}
            outcome = solve_with_scs(target, options)
            iterations += outcome.iterations
            solution = presolved.postsolve(outcome.solution) if presolved else outcome.solution
        seconds = time.perf_counter() - start
        if is_solved(problem, solution, known):
            return min(seconds, limit), iterations, seconds <= limit
    return limit, iterations, False


def bench_scs(folder, args):
    warnings.simplefilter("ignore")
    print(
        f"{folder.name:<20}"
        + "".join(f"{side:>9}{'iterations':>12}" for side in ("SCS s", "with s"))
        + f"{'ratio':>7}"
    )
    results = []
    for table in ("lp.tsv", "sdp.tsv"):
        with (folder.parent / table).open() as file:
            listed = [
                row
                for row in csv.DictReader(file, delimiter="\t")
                if row["file"].startswith(f"{folder.name}/")
            ]
        for known in listed:
            problem = conepass.read(
                folder.parent / known["file"], relax=True, sdpa_side=known.get("side", "y")
            )
            results.append(pair := [attempt(problem, known, args.scs, level) for level in (0, 2)])
            cells = "".join(f"{s:9.3f}{' ' if done else '!'}{count:11}" for s, count, done in pair)
            name = known["file"].split("/")[1].split(".")[0][:19]
            print(
                f"{name:<19}{cells}{(pair[1][0] + SHIFT) / (pair[0][0] + SHIFT):8.2f}", flush=True
            )

    both = [pair for pair in results if pair[0][2] and pair[1][2]]
    times = [geometric_mean(pair[k][0] + SHIFT for pair in results) - SHIFT for k in (0, 1)]
    counts = [geometric_mean([pair[k][1] + 10 for pair in both] or [10]) - 10 for k in (0, 1)]
    solved = [sum(pair[k][2] for pair in results) for k in (0, 1)]
    print(f"time over {len(results)} files: {times[1] / times[0]:.2f} of SCS's")
    print(f"solved: {solved[0]} by SCS, and {solved[1]} with conepass")
    print(f"iterations on the {len(both)} that both solve: {counts[0]:.0f} and {counts[1]:.0f}\n")
