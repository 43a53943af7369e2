"""The benchmarks of fold and of cone-face."""

from functools import partial
from statistics import geometric_mean

from runs import SHIFT, WHOLE, best_of


def short_name(model):
    return f"{model.name.split('.')[0][:19]:<20}"


def bench_fold(runner, models, args):
    """Whole solves. Unfolding includes crossover, and a run that hits the limit counts as that."""
    print(f"{'':<20}{'ratio':>7}{'fold s':>9}{'unfold s':>10}{'on s':>9}{'off s':>9}{'on/off':>8}")
    ratios = []
    for model in models:
        options = ["--time-limit", str(args.solve), *args.options.split()]
        solve = partial(runner.conepass, "solve", runner.unpack(model), *options)
        jobs = {"on": solve, "off": partial(solve, "--disable", "fold")}
        on, off = best_of(jobs, args.repeats, *WHOLE).values()
        if on.stats["status"] == off.stats["status"] == "limit":
            print(f"{short_name(model)}  neither ends in time", flush=True)
            continue
        fold, times = on.of_pass("fold"), [min(r.seconds(*WHOLE), args.solve) for r in (on, off)]
        ratios.append((times[0] + SHIFT) / (times[1] + SHIFT))
        line = f"{short_name(model)}{fold.get('remarks', {}).get('ratio', 1):7.3f}"
        line += f"{fold['seconds']:9.4f}{on.seconds('postsolve'):10.4f}"
        print(f"{line}{times[0]:9.3f}{times[1]:9.3f}{ratios[-1]:8.2f}", flush=True)
    print(f"{f'mean of {len(ratios)}':<64}{geometric_mean(ratios):8.2f}")


def bench_fold_overhead(runner, models, args):
    """Where nothing folds: the time of trying, over that of the rest of presolve."""
    shares = []
    for model in models:
        plain = runner.unpack(model)
        runs = [runner.conepass("presolve", plain) for _ in range(args.repeats)]
        if runs[0].of_pass("fold")["transforms"] == 0:
            trying = min(run.of_pass("fold")["seconds"] for run in runs)
            shares.append(trying / (min(run.seconds("presolve") for run in runs) - trying))
            print(f"{short_name(model)}{shares[-1]:8.1%}", flush=True)
    mean = geometric_mean(1 + share for share in shares) - 1
    print(f"{f'mean of {len(shares)}':<20}{mean:8.1%}\n{'worst':<20}{max(shares):8.1%}")


def bench_face(runner, models, args):
    """The speed-ups are of method=columns, on two threads and on two MPI ranks."""
    print(
        f"{'':<20}{'columns':>8}{'fixed':>7}{'pointed':>8}{'boundary':>9}{'support s':>10}", end=""
    )
    print(f"{'columns s':>10}{'same':>6}{'threads':>8}{'ranks':>7}")
    for model in models:
        presolve = partial(runner.conepass, "presolve", runner.unpack(model), *args.options.split())
        columns = partial(presolve, "--passes", "cone-face<method=columns,pointed=false>")
        jobs = {
            "support": partial(presolve, "--passes", "cone-face"),
            "columns": columns,
            "threads": partial(columns, threads=2),
        }
        if (runner.build / "conepass-mpi").exists():
            jobs["ranks"] = partial(columns, ranks=2)
        support, single, *shared = best_of(jobs, args.repeats, "presolve").values()
        found = support.of_pass("cone-face")
        remarks = {
            name: "yes" if holds else "no" for name, holds in found.get("remarks", {}).items()
        }
        line = f"{short_name(model)}{support.stats['before']['columns']:8}{found['columns']:7}"
        line += f"{remarks.get('pointed', '?'):>8}{remarks.get('b_on_boundary', '?'):>9}"
        line += f"{support.seconds('presolve'):10.3f}{single.seconds('presolve'):10.3f}"
        line += f"{'yes' if single.size() == support.size() else 'NO':>6}"
        line += "".join(
            f"{single.seconds('presolve') / run.seconds('presolve'):8.2f}" for run in shared
        )
        print(line, flush=True)
