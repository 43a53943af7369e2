"""Benchmark conepass beside HiGHS and Clp, on one thread, with times as ratios to HiGHS's."""

import argparse
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean

import families
import geometry
from conic import bench_conic
from language import bench_language
from runs import SHIFT, WHOLE, Runner, best_of, models_in

UNFOLDED = ["--disable", "fold"]
LEVELS = {"-O1": ["-O1"], "-O2": [], "-O2 unfolded": UNFOLDED, "-O2 --basis": ["--basis"]}


def bench_presolve(runner, folder, args):
    """Prints a table, and returns the mean size kept and time of each presolver."""
    names = [*LEVELS, "HiGHS", "Clp"]
    print(f"{folder.name:<16}" + "".join(f"{name:>21}" for name in names) + f"{'read':>8}")
    print(" " * 16 + f"{'kept':>9}{'time':>7}{'MB':>5}" * len(names))
    results, reads = {name: [] for name in names}, []
    for model in models_in(folder):
        plain = runner.unpack(model)
        jobs = {name: partial(runner.conepass, "presolve", plain, *LEVELS[name]) for name in LEVELS}
        jobs |= {name: partial(runner.peer, name.lower(), plain) for name in ("HiGHS", "Clp")}
        best = best_of(jobs, args.repeats, "presolve")
        line = f"{model.name.split('.')[0][:15]:<16}"
        for name in names:
            kept = best[name].size() / best["-O1"].size("before")
            time = best[name].seconds("presolve") / best["HiGHS"].seconds("presolve")
            results[name].append((kept, time))
            line += f"{kept:9.3f}{time:7.3f}{best[name].megabytes:5.0f}"
        reads.append(best["-O1"].seconds("read") / best["HiGHS"].seconds("read"))
        print(f"{line}{reads[-1]:8.3f}", flush=True)

    means = {
        name: (fmean(kept for kept, _ in pairs), geometric_mean(time for _, time in pairs))
        for name, pairs in results.items()
    }
    summary = "".join(f"{kept:9.3f}{time:7.3f}{'':5}" for kept, time in means.values())
    print(f"{'mean':<16}{summary}{geometric_mean(reads):8.3f}")
    slowest = "".join(f"{max(time for _, time in pairs):16.3f}{'':5}" for pairs in results.values())
    print(f"{'slowest':<16}{slowest}{max(reads):8.3f}\n")
    return means


def bench_solve(runner, folder, args):
    print(f"{folder.name:<16}{'conepass s':>12}{'HiGHS s':>12}{'ratio':>8}")
    limit, pairs = str(args.solve), []
    for model in models_in(folder):
        plain = runner.unpack(model)
        options = ["--time-limit", limit, *args.options.split()]
        options += [] if args.auto else ["--solver", "highs"]
        jobs = {
            "conepass": partial(runner.conepass, "solve", plain, *options, threads=1 + args.auto),
            "HiGHS": partial(runner.peer, "highs", plain, limit),
        }
        runs = best_of(jobs, args.repeats, *WHOLE).values()
        solved = [run.stats["status"] == "optimal" for run in runs]
        if any(solved):
            ours, theirs = (
                run.seconds(*WHOLE) if done else args.solve
                for run, done in zip(runs, solved, strict=True)
            )
            pairs.append((ours, theirs))
            name = model.name.split(".")[0][:15]
            print(f"{name:<16}{ours:12.3f}{theirs:12.3f}{ours / theirs:8.2f}", flush=True)
    ours, theirs = (
        geometric_mean(time + args.shift for time in times) - args.shift
        for times in zip(*pairs, strict=True)
    )
    print(f"{f'mean of {len(pairs)}':<16}{ours:12.3f}{theirs:12.3f}{ours / theirs:8.2f}\n")


def bench_threads(runner, models, args):
    """From the file to the reduced problem."""
    phases, gains = ("read", "presolve"), []
    for model in models:
        job = partial(runner.conepass, "presolve", runner.unpack(model), *args.options.split())
        jobs = {count: partial(job, threads=count) for count in (1, 2)}
        one, two = (run.seconds(*phases) for run in best_of(jobs, args.repeats, *phases).values())
        gains.append(one / two)
        print(
            f"{model.name.split('.')[0][:15]:<16}{one:8.3f}{two:8.3f}{gains[-1]:6.2f}", flush=True
        )
    print(f"two threads are {geometric_mean(gains):.2f} times as fast as one")


def bench_sdp(runner, models, args):
    """Whole processes, since the csdp command reports no times."""
    print(f"{'':<16}{'conepass':>10}{'objective':>14}{'s':>8}{'presolve':>9}{'MB':>6}", end="")
    print(f"{'CSDP exit':>11}{'s':>8}{'ratio':>8}")
    for model in models:
        plain = runner.unpack(model)
        job = partial(runner.conepass, "solve", plain, *args.options.split())
        ours = best_of({"": job}, args.repeats, "all")[""]
        status, seconds = runner.csdp(plain, args.solve or 60)
        share = ours.seconds("presolve") / ours.seconds("all")
        line = f"{model.name.split('.')[0][:15]:<16}{ours.stats['status']:>10}"
        line += f"{ours.stats['objective'] or 0:14.6g}{ours.seconds('all'):8.3f}{share:9.1%}"
        line += f"{ours.megabytes:6.0f}{status:>11}{seconds:8.2f}"
        print(f"{line}{ours.seconds('all') / seconds:8.3f}", flush=True)


def bench_scaling(runner, args):
    print(f"{'family':<14}{'nonzeros':>10}{'kept':>7}{'s':>8}{'MB':>7}{'time x':>8}{'MB x':>6}")
    model = runner.scratch / "generated.mps"
    for family in families.FAMILIES:
        previous = None
        for nonzeros in (args.scaling // 100, args.scaling // 10, args.scaling):
            # In a process of its own, since a child's peak memory starts from its parent's.
            generate = [sys.executable, families.__file__, family.__name__, str(nonzeros // 5)]
            subprocess.run([*generate, model], check=True)
            job = partial(runner.conepass, "presolve", model, *args.options.split())
            run = best_of({"": job}, args.repeats, "presolve")[""]
            seconds = run.seconds("presolve")
            line = f"{family.__name__:<14}{run.stats['before']['nonzeros']:10}"
            line += f"{run.size() / run.size('before'):7.3f}{seconds:8.3f}{run.megabytes:7.0f}"
            if previous:
                line += f"{seconds / previous.seconds('presolve'):8.1f}"
                line += f"{run.megabytes / previous.megabytes:6.1f}"
            print(line, flush=True)
            previous = run


def plot(means, path):
    import matplotlib.pyplot as plt  # noqa: PLC0415 (loaded last, to keep this process small)

    figure, axes = plt.subplots(1, len(means), figsize=(4.5 * len(means), 3.6), squeeze=False)
    for axis, (folder, points) in zip(axes[0], means.items(), strict=True):
        for name, (kept, time) in points.items():
            axis.scatter(time, kept, color="#0b6bcb" if name in LEVELS else "#777777")
            axis.annotate(name, (time, kept), xytext=(6, 3), textcoords="offset points")
        axis.set(title=folder, xscale="log", xlim=(0.02, 2), xlabel="presolve time / HiGHS's")
        axis.set(ylabel="size kept")
        axis.margins(y=0.15)
        axis.grid(alpha=0.3)
    figure.tight_layout()
    figure.savefig(path, dpi=110, metadata={"Software": None})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folders",
        type=Path,
        nargs="*",
        help="folders of MPS files, SDPA files, qp.tsv or conic.tsv, or files of CVXPY models",
    )
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--repeats", type=int, default=3, help="take the best of this many runs")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="draw size kept against time")
    parser.add_argument("--solve", type=float, metavar="SECONDS", help="compare whole solves")
    parser.add_argument("--shift", type=float, default=SHIFT, help="of the mean, with --solve")
    parser.add_argument("--threads", action="store_true", help="two threads against one")
    parser.add_argument("--scaling", type=int, metavar="NONZEROS", help="grow generated models")
    parser.add_argument("--fold", action="store_true", help="folding on against off")
    parser.add_argument("--face", action="store_true", help="what cone-face finds, and how fast")
    parser.add_argument("--language", type=int, metavar="N", help="an N by N model, against GLPK")
    parser.add_argument("--scs", type=float, metavar="SECONDS", help="SCS with and without us")
    parser.add_argument("--sweep", type=float, metavar="SECONDS", help="solving again, if so quick")
    parser.add_argument("--others", action="store_true", help="GLPK and Cbc, on easy-mip.tsv")
    parser.add_argument("--fit", type=Path, metavar="JSON", help="fit the estimates of time")
    parser.add_argument("--auto", action="store_true", help="conepass's choice against the usual")
    parser.add_argument("--conflicts", action="store_true", help="of infeasible LPs, beside HiGHS")
    parser.add_argument("--options", default="", help="for conepass, with --solve or --scaling")
    args = parser.parse_args()
    if not args.folders and not args.scaling and not args.language:
        parser.error("give a folder of models, --scaling or --language")

    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(args.build, scratch)
        if args.scaling:
            bench_scaling(runner, args)
        elif args.language:
            bench_language(runner, args)
        elif args.fit:
            sys.path.append(str(args.build / "python"))
            from fit_costs import bench_fit  # noqa: PLC0415 (it needs the package just built)

            bench_fit(args.build, args)
        elif args.conflicts:
            sys.path.append(str(args.build / "python"))
            from conflicts import bench_conflicts  # noqa: PLC0415 (likewise)

            bench_conflicts(runner, args.folders[0], args)
        elif args.scs:
            sys.path.append(str(args.build / "python"))
            from first_order import bench_scs  # noqa: PLC0415 (likewise)

            for folder in args.folders:
                bench_scs(folder, args)
        elif args.sweep:
            sys.path.append(str(args.build / "python"))
            from sweep import bench_sweep  # noqa: PLC0415 (likewise)

            bench_sweep(runner, [m for folder in args.folders for m in models_in(folder)], args)
        elif args.folders[0].name == "mip.tsv":
            sys.path.append(str(args.build / "python"))
            from integers import bench_integers  # noqa: PLC0415 (likewise)

            bench_integers(runner, args.folders[0], args)
        elif args.folders[0].name == "easy-mip.tsv":
            sys.path.append(str(args.build / "python"))
            import integer_solves as solves  # noqa: PLC0415 (likewise)

            bench = solves.bench_other_solvers if args.others else solves.bench_whole_solves
            bench(runner, args.folders[0], args)
        elif args.folders[0].suffix == ".py":
            sys.path.append(str(args.build / "python"))
            from modelling_layer import bench_auto, bench_cvxpy  # noqa: PLC0415 (likewise)

            (bench_auto if args.auto else bench_cvxpy)(args.folders, args)
        elif args.folders[0].name in ("qp.tsv", "conic.tsv"):
            for table in args.folders:
                bench_conic(runner, table, args)
        elif ".dat-s" in args.folders[0].name:
            bench_sdp(runner, args.folders, args)
        elif args.threads:
            bench_threads(runner, [m for folder in args.folders for m in models_in(folder)], args)
        elif args.fold or args.face:
            models = [model for folder in args.folders for model in models_in(folder)]
            folding = geometry.bench_fold if args.solve else geometry.bench_fold_overhead
            (folding if args.fold else geometry.bench_face)(runner, models, args)
        elif args.solve:
            for folder in args.folders:
                bench_solve(runner, folder, args)
        else:
            means = {folder.name: bench_presolve(runner, folder, args) for folder in args.folders}
            if args.plot:
                plot(means, args.plot)


if __name__ == "__main__":
    main()
