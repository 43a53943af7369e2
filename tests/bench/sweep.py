"""A sweep of one side: `update` and `solve`, against HiGHS going on from its last basis."""

import time
from statistics import geometric_mean

import conepass
import highspy
import numpy as np

NUM_STEPS = 30


def sides_of_sweep(problem, optimum):
    """The row whose dual is largest, and values for its sides within a tenth of the model's."""
    row = int(np.argmax(abs(optimum.rows.dual * optimum.rows.value)))
    factors = 1 + 0.1 * np.sin(np.arange(1, NUM_STEPS + 1))
    return row, [(problem.row_lower[row] * f, problem.row_upper[row] * f) for f in factors]


def sweep_with_conepass(problem, row, sides):
    presolved = conepass.presolve(problem, changing_sides=[row], threads=1)
    presolved.solve("highs")
    lower, upper, start = problem.row_lower.copy(), problem.row_upper.copy(), time.perf_counter()
    for lower[row], upper[row] in sides:
        presolved.update(row_lower=lower, row_upper=upper)
        presolved.solve("highs")
    return time.perf_counter() - start


def sweep_with_highs(path, row, sides):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solve_relaxation", True)
    highs.readModel(str(path))
    highs.run()
    start = time.perf_counter()
    for lower, upper in sides:
        highs.changeRowBounds(row, lower, upper)
        highs.run()
        point = highs.getSolution()
        for part in (point.col_value, point.col_dual, point.row_value, point.row_dual):
            np.array(part)
    return time.perf_counter() - start


def bench_sweep(runner, models, args):
    print(f"{'':<16}{'conepass ms':>12}{'HiGHS ms':>10}{'ratio':>7}")
    pairs = []
    for model in models:
        path = runner.unpack(model)
        problem = conepass.read(path, relax=True)
        optimum = conepass.presolve(problem).solve(time_limit=args.sweep)
        if optimum.status != "optimal":
            continue
        row, sides = sides_of_sweep(problem, optimum)
        runs = [
            (sweep_with_conepass(problem, row, sides), sweep_with_highs(path, row, sides))
            for _ in range(args.repeats)
        ]
        ours, theirs = (1000 * min(times) / NUM_STEPS for times in zip(*runs, strict=True))
        pairs.append((ours, theirs))
        print(f"{model.name[:15]:<16}{ours:12.2f}{theirs:10.2f}{ours / theirs:7.2f}", flush=True)
    print(f"mean of {len(pairs)}: {geometric_mean(ours / theirs for ours, theirs in pairs):.2f}")
    print(f"in total: {sum(ours for ours, _ in pairs) / sum(theirs for _, theirs in pairs):.2f}")
