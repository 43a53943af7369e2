"""Irreducible infeasible sets, beside those of HiGHS. HiGHS also confirms each set of both."""

import time

import conepass
import highspy
import numpy as np
from runs import models_in


def loaded(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    return highs


def is_irreducible(lp):
    """Infeasible, and feasible without any one side or bound."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    lp.col_cost_ = np.zeros(lp.num_col_)
    highs.passModel(lp)

    def has_status(wanted):
        for _ in range(2):  # A warm start can go astray.
            highs.run()
            if highs.getModelStatus().name == wanted:
                return True
            highs.clearSolver()
        return False

    if not has_status("kInfeasible"):
        return False
    for change, lower, upper in (
        (highs.changeRowBounds, lp.row_lower_, lp.row_upper_),
        (highs.changeColBounds, lp.col_lower_, lp.col_upper_),
    ):
        for k, sides in enumerate(zip(lower, upper, strict=True)):
            for relaxed in {(-np.inf, sides[1]), (sides[0], np.inf)} - {sides}:
                change(k, *relaxed)
                if not has_status("kOptimal"):
                    return False
            change(k, *sides)
    return True


def of_conepass(path, scratch, limit):
    problem, start = conepass.read(path), time.perf_counter()
    found = conepass.conflict(problem, limit)
    seconds = time.perf_counter() - start
    conepass.write(scratch / "conflict.mps", found.problem)
    return loaded(scratch / "conflict.mps").getLp(), seconds


def of_highs(path, _scratch, limit):
    highs, start = loaded(path), time.perf_counter()
    # From an elastic LP, and then irreducible.
    for name, value in {"iis_strategy": 6, "iis_time_limit": limit, "time_limit": limit}.items():
        highs.setOptionValue(name, value)
    return highs.getIis()[1].model_.lp_, time.perf_counter() - start


def bench_conflicts(runner, folder, args):
    print(
        f"{'':<12}{'conepass':>28}{'HiGHS':>28}\n{'':<12}"
        + f"{'rows':>10}{'s':>8}{'holds':>10}" * 2
    )
    results = []
    for model in models_in(folder):
        line, path = f"{model.name.split('.')[0]:<12}", runner.unpack(model)
        results.append([])
        for search in (of_conepass, of_highs):
            lp, seconds = search(path, runner.scratch, args.solve or 10.0)
            results[-1].append((lp.num_col_ > 0 and is_irreducible(lp), lp.num_row_, seconds))
            line += f"{lp.num_row_:10}{seconds:8.3f}{'yes' if results[-1][-1][0] else 'no':>10}"
        print(line, flush=True)
    table = np.array(results)
    both = table[table[:, :, 0].all(axis=1)]
    rows, seconds = np.exp(np.log(both[:, 0, 1:] / both[:, 1, 1:]).mean(axis=0))
    print(f"confirmed: {table[:, 0, 0].sum():.0f} and {table[:, 1, 0].sum():.0f} of {len(table)}")
    print(f"where both are: {rows:.2f} of the rows of HiGHS, in {seconds:.2f} of its time")
