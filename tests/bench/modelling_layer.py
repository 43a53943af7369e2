"""The whole of CVXPY's `problem.solve` with Presolved, against the same solver alone."""

import runpy
import time
import warnings
from statistics import geometric_mean, median

from conepass.cvxpy import Presolved

SOLVERS = ("SCS", "CLARABEL")


def solve_all_steps(build, solver):
    """The wall time, with CVXPY's compilation; the iterations; and the values."""
    problem = build()
    options = getattr(problem, "solve_options", {})
    iterations, values, start = 0, [], time.perf_counter()
    for step in getattr(problem, "steps", [lambda: None]):
        step()
        values.append(problem.solve(solver=solver, **options))
        iterations += problem.solver_stats.num_iters or 0
    return time.perf_counter() - start, iterations, values, problem.solver_stats


def compare(build, name, repeats):
    runs = [[solve_all_steps(build, s) for s in (name, Presolved(name))]]
    while len(runs) < repeats and runs[0][0][0] < 3:
        runs.append([solve_all_steps(build, s) for s in (name, Presolved(name))])
    alone, ours = (min(side, key=lambda run: run[0]) for side in zip(*runs, strict=True))
    distance = max(abs(a - b) / (1 + abs(a)) for a, b in zip(alone[2], ours[2], strict=True))
    line = f"{alone[0]:10.3f}{alone[1]:7}{ours[0]:8.3f}{ours[1]:7}{ours[0] / alone[0]:6.2f}"
    return ours[0] / alone[0], f"{line}{distance:7.0e}"


def plot_ratios(ratios, path):
    import matplotlib.pyplot as plt  # noqa: PLC0415 (loaded last, to keep this process small)

    names = sorted(ratios, key=lambda name: -geometric_mean(ratios[name]))
    figure, axis = plt.subplots(figsize=(7, 0.9 + 0.26 * len(names)))
    for k, (solver, colour) in enumerate((("SCS", "#0b6bcb"), ("Clarabel", "#e08a1e"))):
        places = [place + 0.2 - 0.4 * k for place in range(len(names))]
        widths = [ratios[name][k] - 1 for name in names]
        axis.barh(places, widths, 0.38, left=1, color=colour, label=solver)
    axis.axvline(1, color="black", linewidth=0.8)
    axis.set_yticks(range(len(names)), names)
    axis.set(xscale="log", xlabel="time with Presolved / time of the solver alone")
    axis.margins(y=0.01)
    axis.legend(loc="lower left")
    axis.grid(axis="x", alpha=0.3)
    figure.tight_layout()
    figure.savefig(path, dpi=100, metadata={"Software": None})


def bench_cvxpy(files, args):
    warnings.simplefilter("ignore")
    everything = {}
    for file in files:
        cells = f"{'steps':>7}{'with s':>8}{'steps':>7}{'ratio':>6}{'apart':>7}"
        print(f"{file.name:<20}" + "".join(f"{f'{name} s':>10}{cells}" for name in SOLVERS))
        ratios = {}
        for name, build in runpy.run_path(file)["MODELS"].items():
            results = [compare(build, solver, args.repeats) for solver in SOLVERS]
            ratios[name] = [ratio for ratio, _ in results]
            print(f"{name:<20}" + "".join(line for _, line in results), flush=True)
        for word, summary in (
            ("geometric mean", geometric_mean),
            ("median", median),
            ("most", max),
        ):
            columns = zip(*ratios.values(), strict=True)
            print(f"{word:<20}" + "".join(f"{summary(column):38.2f}{'':7}" for column in columns))
        everything |= ratios
    if args.plot:
        plot_ratios(everything, args.plot)


def bench_auto(files, args):
    """Against a bare `problem.solve()`. Errors are from the value of Clarabel at 1e-10."""
    warnings.simplefilter("ignore")
    for file in files:
        print(
            f"{file.name:<22}{'bare':>9}{'s':>8}{'error':>7}{'AUTO':>10}{'s':>8}{'error':>7}{'ratio':>6}"
        )
        ratios = []
        for name, build in runpy.run_path(file)["MODELS"].items():
            runs = [
                [solve_all_steps(build, s) for s in (None, Presolved("AUTO"))]
                for _ in range(args.repeats)
            ]
            bare, ours = (min(side, key=lambda run: run[0]) for side in zip(*runs, strict=True))
            exact = exact_value(build)
            line = f"{name:<22}"
            for run, solver in (
                (bare, bare[3].solver_name),
                (ours, ours[3].extra_stats["presolve"]["solver"]),
            ):
                line += (
                    f"{solver:>9}{run[0]:8.3f}{abs(run[2][-1] - exact) / (1 + abs(exact)):7.0e} "
                )
            ratios.append(ours[0] / bare[0])
            print(f"{line}{ratios[-1]:5.2f}", flush=True)
        mean, middle = geometric_mean(ratios), median(ratios)
        print(f"mean {mean:.2f}, median {middle:.2f}, most {max(ratios):.2f}\n")


def exact_value(build):
    problem = build()
    getattr(problem, "steps", [lambda: None])[-1]()
    if problem.is_mixed_integer():
        return problem.solve(solver="HIGHS", mip_rel_gap=0)
    return problem.solve(solver="CLARABEL", tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
