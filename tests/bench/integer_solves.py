"""Whole solves of integer models: beside HiGHS, and by GLPK and Cbc after each presolver."""

import os
import subprocess
import time
from statistics import fmean, geometric_mean

import conepass
import highspy
import numpy as np
from runs import SHIFT, models_in

PERMUTATIONS = 5


def permuted(problem, seed):
    rng = np.random.default_rng(seed)
    rows, columns = (rng.permutation(count) for count in problem.matrix.shape)
    by_column = ("cost", "column_lower", "column_upper", "integer")
    return conepass.Problem(
        matrix=problem.matrix[rows][:, columns],
        row_lower=problem.row_lower[rows],
        row_upper=problem.row_upper[rows],
        offset=problem.offset,
        maximize=problem.maximize,
        **{name: getattr(problem, name)[columns] for name in by_column},
    )


def command_seconds(command, limit, **options):
    """A run that fails or is cut off counts as the limit."""
    start = time.perf_counter()
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=limit, **options)
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return limit
    return time.perf_counter() - start


def print_means(rows):
    means = [geometric_mean(t + SHIFT for t in times) - SHIFT for times in zip(*rows, strict=True)]
    print(f"{'mean':<16}" + "".join(f"{mean:10.3f}" for mean in means))
    return means


def bench_whole_solves(runner, table, args):
    """Whole processes, with the HiGHS that conepass links. The order of rows and columns alone
    changes a solve's time severalfold."""
    highs = next(runner.build.glob("venv/lib/*/site-packages/highsbox/highs_dist"))
    path, options = runner.scratch / "permuted.mps", runner.scratch / "highs.txt"
    options.write_text("mip_rel_gap = 0\nthreads = 1\n")
    commands = (
        [runner.build / "conepass", "solve", path, "--threads", "1"],
        [highs / "bin" / "highs", path, "--options_file", options],
    )
    where = {"cwd": runner.scratch, "env": os.environ | {"LD_LIBRARY_PATH": str(highs / "lib")}}
    print(f"{'':<16}{'conepass':>10}{'HiGHS':>10}")
    rows = []
    for model in models_in(table.with_suffix("")):
        problem, pairs = conepass.read(model), []
        for seed in range(PERMUTATIONS):
            conepass.write(path, permuted(problem, seed))
            pairs.append([command_seconds(c, args.solve or 10.0, **where) for c in commands])
        rows.append([fmean(times) for times in zip(*pairs, strict=True)])
        print(f"{model.name[:15]:<16}" + "".join(f"{t:10.3f}" for t in rows[-1]), flush=True)
    ours, theirs = print_means(rows)
    print(f"ratio {ours / theirs:.2f}")


def bench_other_solvers(runner, table, args):
    sources = ("original", "HiGHS's", "ours")
    print(f"{'':<16}{'GLPK':>30}{'Cbc':>30}\n{'':<16}" + "".join(f"{s:>10}" for s in sources) * 2)
    files, limit, rows = [runner.scratch / f"{k}.mps" for k in range(3)], args.solve or 10.0, []
    for model in models_in(table.with_suffix("")):
        problem = conepass.read(model)
        conepass.write(files[0], problem)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(str(files[0]))
        highs.presolve()
        highs.writePresolvedModel(str(files[1]))
        conepass.write(files[1], conepass.read(files[1]))
        conepass.write(files[2], conepass.presolve(problem).reduced)
        commands = [["glpsol", "--freemps", file] for file in files]
        commands += [["cbc", file, "solve"] for file in files]
        rows.append([command_seconds(command, limit) for command in commands])
        print(f"{model.name[:15]:<16}" + "".join(f"{t:10.3f}" for t in rows[-1]), flush=True)
    print_means(rows)
