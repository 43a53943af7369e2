"""Presolve of integer models, beside HiGHS's and the peers' figures in mip.tsv."""

import csv
import time
from statistics import fmean, geometric_mean

import conepass
import highspy

PEERS = ("highs", "scip", "papilo")


def size_of(problem):
    return sum(problem.matrix.shape) + problem.matrix.nnz


def seconds_of_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    start = time.perf_counter()
    highs.presolve()
    return time.perf_counter() - start


def bound_of(problem, limit):
    problem.integer[:] = False
    return conepass.presolve(problem).solve(time_limit=limit).objective


def gap_closed(known, bound):
    """Nothing unless the file has a gap and all the peers' figures."""
    if not all(known[key] for key in ("best_known", "bound", *(f"{p}_bound" for p in PEERS))):
        return None
    first, best = float(known["bound"]), float(known["best_known"])
    if abs(best - first) <= 1e-6 * (1 + abs(best)):
        return None
    found = bound()
    return 0 if found is None else (found - first) / (best - first)


def bench_integers(runner, table, args):
    print(f"{'':<22}{'kept':>7}{'peers':>7}{'integers':>9}{'peers':>7}{'gap':>7}{'time':>7}")
    results = []
    with table.open() as file:
        for known in csv.DictReader(file, delimiter="\t"):
            path = runner.unpack(table.parent / known["file"])
            problem = conepass.read(path)
            runs = [conepass.presolve(problem, threads=1) for _ in range(args.repeats)]
            seconds = min(run.statistics["seconds"]["presolve"] for run in runs)
            reduced = runs[0].reduced
            kept = (
                size_of(reduced) / size_of(problem),
                reduced.integer.sum() / problem.integer.sum(),
            )
            closed = gap_closed(known, lambda small=reduced: bound_of(small, args.solve or 20))
            results.append((*kept, closed, seconds / seconds_of_highs(path)))
            size, integers = (
                min(int(known[f"{peer}_{key}"]) for peer in PEERS) / int(known[key])
                for key in ("size", "integers")
            )
            line = f"{known['file'].split('/')[1][:21]:<22}{kept[0]:7.2f}{size:7.2f}{kept[1]:9.2f}"
            gap = "" if closed is None else f"{closed:.2f}"
            print(f"{line}{integers:7.2f}{gap:>7}{results[-1][3]:7.2f}", flush=True)
    sizes, integers, gaps, times = zip(*results, strict=True)
    gaps = [gap for gap in gaps if gap is not None]
    print(f"size kept {fmean(sizes):.3f}, integer columns kept {fmean(integers):.3f}, ", end="")
    print(f"gap closed {fmean(gaps):.1%} on {len(gaps)} files, time {geometric_mean(times):.2f}")
