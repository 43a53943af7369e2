"""The modelling language against GLPK's MathProg, from the model to an MPS file."""

from functools import partial

from runs import best_of

MODEL = """
param n;
param distance[i in 1..n, j in 1..n] = 1 + (7 * i + 13 * j) mod 50;
var ship[1..n, 1..n] >= 0;
minimize cost: sum(i in 1..n, j in 1..n) distance[i, j] * ship[i, j];
subject to stock[i in 1..n]: sum(j in 1..n) ship[i, j] <= 2;
subject to demand[j in 1..n]: sum(i in 1..n) ship[i, j] >= 1;
"""

MATHPROG = """
param n := %d;
param distance{i in 1..n, j in 1..n} := 1 + (7 * i + 13 * j) mod 50;
var ship{1..n, 1..n} >= 0;
minimize cost: sum{i in 1..n, j in 1..n} distance[i, j] * ship[i, j];
subject to stock{i in 1..n}: sum{j in 1..n} ship[i, j] <= 2;
subject to demand{j in 1..n}: sum{i in 1..n} ship[i, j] >= 1;
end;
"""


def bench_language(runner, args):
    ours, theirs = runner.scratch / "transport.cone", runner.scratch / "transport.mod"
    ours.write_text(MODEL)
    theirs.write_text(MATHPROG % args.language)
    glpsol = ["glpsol", "--check", "-m", theirs, "--wfreemps", runner.scratch / "glpk.mps"]
    jobs = {
        "conepass": partial(runner.conepass, "presolve", ours, "-O0", f"-Dn={args.language}"),
        "glpsol": partial(runner.measure, glpsol, "out.txt"),
    }
    runs = best_of(jobs, args.repeats, "all")
    for name, run in runs.items():
        print(f"{name:<10}{run.seconds('all'):8.3f} s{run.megabytes:8.0f} MB")
    ours, theirs = runs.values()
    time, memory = ours.seconds("all") / theirs.seconds("all"), ours.megabytes / theirs.megabytes
    print(f"{'ratio':<10}{time:8.3f}{memory:10.2f}")
