"""Whole solves of integer models: beside HiGHS, and by GLPK and Cbc after each presolver."""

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


def loaded_highs(path, limit):
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": limit}.items():
        highs.setOptionValue(name, value)
    highs.readModel(str(path))
    return highs


def cpu_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def print_means(rows):
    means = [geometric_mean(t + SHIFT for t in times) - SHIFT for times in zip(*rows, strict=True)]
    print(f"{'mean':<16}" + "".join(f"{mean:10.3f}" for mean in means))
    return means


def bench_whole_solves(runner, table, args):
    """The order of rows and columns alone changes a solve's time severalfold."""
    print(f"{'':<16}{'conepass':>10}{'HiGHS':>10}")
    path, limit, rows = runner.scratch / "permuted.mps", args.solve or 60.0, []
    for model in models_in(table.with_suffix("")):
        problem, pairs = conepass.read(model), []
        for seed in range(PERMUTATIONS):
            shuffled = permuted(problem, seed)
            conepass.write(path, shuffled)
            ours = cpu_seconds(
                lambda given=shuffled: conepass.presolve(given, threads=1).solve(time_limit=limit)
            )
            pairs.append((ours, cpu_seconds(loaded_highs(path, limit).run)))
        rows.append([fmean(times) for times in zip(*pairs, strict=True)])
        print(f"{model.name[:15]:<16}" + "".join(f"{t:10.3f}" for t in rows[-1]), flush=True)
    ours, theirs = print_means(rows)
    print(f"ratio {ours / theirs:.2f}")


def command_seconds(command, limit):
    start = time.perf_counter()
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=limit)
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return limit
    return time.perf_counter() - start


def bench_other_solvers(runner, table, args):
    """A run that fails or is cut off counts as the limit."""
    sources = ("original", "HiGHS's", "ours")
    print(f"{'':<16}{'GLPK':>30}{'Cbc':>30}\n{'':<16}" + "".join(f"{s:>10}" for s in sources) * 2)
    files, limit, rows = [runner.scratch / f"{k}.mps" for k in range(3)], args.solve or 10.0, []
    for model in models_in(table.with_suffix("")):
        problem = conepass.read(model)
        conepass.write(files[0], problem)
        highs = loaded_highs(files[0], limit)
        highs.presolve()
        highs.writePresolvedModel(str(files[1]))
        conepass.write(files[1], conepass.read(files[1]))
        conepass.write(files[2], conepass.presolve(problem).reduced)
        commands = [["glpsol", "--freemps", file] for file in files]
        commands += [["cbc", file, "solve"] for file in files]
        rows.append([command_seconds(command, limit) for command in commands])
        print(f"{model.name[:15]:<16}" + "".join(f"{t:10.3f}" for t in rows[-1]), flush=True)
    print_means(rows)
