"""Gaps, options, starts and logs of every back end, and stopping each of them."""

import json
import os
import pty
import random
import re
import signal
import subprocess
import time
import unittest

from tool_case import BUILD, EXAMPLES, ToolCase

LP = (
    "cir 1\nvar x in [0, 30]\nvar y in [0, 30]\nvar z in [0, 30]\nminimize 3 x + 5 y + 4 z\n"
    "row a: x + 2 y + z >= 10\nrow b: 3 x + y + z >= 9\nrow c: x + y + 4 z >= 8\n"
)
#: For each back end of continuous problems: its limit on iterations, and a word of its log.
BACK_ENDS = {
    "highs": ("simplex_iteration_limit", "HiGHS"),
    "highs-ipm": ("ipm_iteration_limit", "IP"),
    "clp": ("maxIterations", "Optimal"),
    "piqp": ("max_iter", "PIQP"),
    "clarabel": ("max_iter", "Clarabel"),
    "scs": ("max_iters", "SCS"),
    "csdp": ("maxiter", "Pobj"),
}


def knapsack(rows, columns):
    """With 30 rows and 250 columns, a proof of the optimum takes hours."""
    rng = random.Random(0)
    weights = [[rng.randint(1, 999) for _ in range(columns)] for _ in range(rows)]
    values = [sum(column) // rows + rng.randint(0, 500) for column in zip(*weights, strict=True)]

    def terms(numbers):
        return " + ".join(f"{number} x{j}" for j, number in enumerate(numbers))

    lines = ["cir 1", *(f"var x{j} in [0, 1] integer" for j in range(columns))]
    lines.append(f"maximize {terms(values)}")
    lines += [f"row r{i}: {terms(row)} <= {sum(row) // 4}" for i, row in enumerate(weights)]
    return "\n".join(lines) + "\n"


def sparse_qp(size):
    """Its factorisations fill in, so that every back end takes long."""
    rng = random.Random(0)
    lines = ["cir 2", *(f"var x{j} in [0, 5]" for j in range(size))]
    lines.append("minimize " + " ".join(f"- {rng.random():.3f} x{j}" for j in range(size)))
    lines += [f"quadratic x{j}: x{j}" for j in range(size)]
    for i in range(size // 2):
        terms = " + ".join(f"{1 + rng.random():.3f} x{j}" for j in rng.sample(range(size), 10))
        lines.append(f"row r{i}: {terms} <= 2")
    return "\n".join(lines) + "\n"


class ControlCase(ToolCase):
    def solve(self, text, *flags, **more):
        model = self.write("m.cir", text)
        outputs = "--solution", "a.json", "--stats", "s.json"
        self.done = self.run_tool("solve", model, *outputs, *flags, **more)
        return self.read_json("a.json")

    def back_ends(self):
        message = self.run_tool("solve", self.write("m.cir", LP), "--solver", "?", status=2).stderr
        names = message.strip().partition("it has ")[2].split(", ")
        return [name for name in names if name in BACK_ENDS]

    def need(self, name):
        if name not in self.back_ends():
            self.skipTest(f"there is no {name}")


class Options(ControlCase):
    def test_an_unknown_option_is_named(self):
        for flags in [[], *(["--solver", name] for name in self.back_ends())]:
            with self.subTest(flags):
                done = self.run_tool("solve", "m.cir", *flags, "--solver-option=speed=9", status=2)
                self.assertIn("option 'speed'", done.stderr)

    def test_a_word_is_no_number(self):
        for name in self.back_ends():
            with self.subTest(name):
                flags = "--solver", name, f"--solver-option={BACK_ENDS[name][0]}=many"
                self.assertIn("'many'", self.run_tool("solve", "m.cir", *flags, status=2).stderr)

    def test_a_limit_on_iterations_is_a_limit_and_is_spent_once(self):
        for name in self.back_ends():
            with self.subTest(name):
                flags = "-O0", "--solver", name, f"--solver-option={BACK_ENDS[name][0]}=1"
                self.assertEqual(self.solve(LP, *flags, status=1)["status"], "limit")
                self.assertLessEqual(self.read_json("s.json")["iterations"], 2)

    def test_an_option_chooses_the_solver_that_has_it(self):
        self.solve(LP, "-O0", "--solver-option", "primalTolerance=1e-8")
        self.assertEqual(self.read_json("s.json")["solver"], "clp")

    def test_the_log_shows_only_on_request(self):
        for name in self.back_ends():
            with self.subTest(name):
                self.solve(LP, "-O0", "--solver", name)
                self.assertNotIn(BACK_ENDS[name][1], self.done.stdout + self.done.stderr)
                self.solve(LP, "-O0", "--solver", name, "--verbose")
                self.assertIn(BACK_ENDS[name][1], self.done.stdout)

    def test_the_interior_point_method_of_highs_gives_a_basis(self):
        self.need("highs-ipm")
        self.solve(LP, "--solver", "highs-ipm", "--basis")
        self.run_tool("check", "m.cir", "a.json", "--basis")


class Integers(ControlCase):
    def setUp(self):
        super().setUp()
        self.need("highs")

    def assert_bounded(self, answer):
        objective, bound = answer["objective"], answer["bound"]
        self.assertGreater(bound, objective)
        self.assertAlmostEqual(answer["gap"], (bound - objective) / objective)
        self.assertEqual(answer["evidence"], "feasible")

    def test_a_gap_ends_the_search(self):
        answer = self.solve(knapsack(30, 250), "--gap", "0.05")
        self.assertEqual(answer["status"], "optimal")
        self.assert_bounded(answer)
        self.assertLessEqual(answer["gap"], 0.05)
        self.assertIn("bound", self.done.stdout)

    def test_the_usual_gap_is_zero(self):
        self.assertAlmostEqual(self.solve(knapsack(3, 20))["gap"], 0)

    def test_a_limit_leaves_a_point_and_a_bound(self):
        answer = self.solve(knapsack(10, 100), "--solver-option", "mip_max_nodes=1", status=1)
        self.assertEqual(answer["status"], "limit")
        self.assert_bounded(answer)

    def test_ctrl_c_leaves_the_point_and_the_bound_of_scip(self):
        command = [BUILD / "conepass", "solve", self.write("m.cir", knapsack(10, 100)), "--verbose"]
        command += ["--solver", "scip", "--solution", "a.json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True) as tool:
            while not re.search(r"\|.*%", tool.stdout.readline()):
                self.assertIsNone(tool.poll())
            tool.send_signal(signal.SIGINT)
            tool.communicate(timeout=20)
        self.assert_bounded(self.read_json("a.json"))

    def test_the_answer_is_no_worse_than_the_start(self):
        best = self.solve(knapsack(5, 30))
        chosen = [f"x{j}" for j, value in enumerate(best["variables"]["value"]) if value]
        some = {"variables": {"name": chosen, "value": [1] * len(chosen)}}
        for start in (best, some):
            flags = "--start", self.write("start.json", json.dumps(start)), "--gap", "0.5"
            self.assertEqual(self.solve(knapsack(5, 30), *flags)["objective"], best["objective"])

    def test_a_cutoff_beyond_the_optimum_proves_nothing(self):
        best = self.solve(knapsack(5, 30))["objective"]
        cutoff = f"--solver-option=objective_bound={-1.01 * best}"
        answer = self.solve(knapsack(5, 30), cutoff, status=1)
        self.assertEqual(answer["status"], "limit")
        self.assertTrue(answer["bound"] is None or answer["bound"] >= best)

    def test_a_start_keeps_the_helpers_of_a_model(self):
        model = self.write("m.cone", "var x; minimize o: abs(x - 1) + abs(x - 4) + (x - 3)^2;")
        self.run_tool("solve", model, "--solution", "a.json")
        flags = "--start", "a.json", "--solver", "clarabel", "--solver-option", "max_iter=1"
        self.run_tool("solve", model, *flags, "--solution", "b.json", status=1)
        self.assertAlmostEqual(self.read_json("b.json")["objective"], 3, places=5)

    def test_a_start_for_another_model_is_refused(self):
        start = self.write("start.json", '{"variables": {"name": ["w"], "value": [1]}}')
        done = self.run_tool("solve", self.write("m.cir", LP), "--start", start, status=2)
        self.assertIn("no column 'w'", done.stderr)

    def test_the_progress_line_has_the_point_the_bound_and_the_gap(self):
        command = [BUILD / "conepass", "solve", self.write("m.cir", knapsack(30, 250))]
        screen, terminal = pty.openpty()
        with subprocess.Popen(
            command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=terminal
        ) as tool:
            os.close(terminal)
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 1000)
            tool.send_signal(signal.SIGINT)
        os.close(screen)
        self.assertRegex(shown.decode(), r"best \d+, bound [\d.]+, gap [\d.]+%")


class Stopping(ControlCase):
    """Each solve would take minutes, so a back end that does not stop runs into the timeout."""

    def test_ctrl_c_stops_each_back_end_for_qps(self):
        names = set(self.back_ends()) & {"highs", "piqp", "clarabel", "scs"}
        model = self.write("q.cir", sparse_qp(20_000))
        for name in names:
            command = [BUILD / "conepass", "solve", model, "-O0", "--solver", name]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
            with self.subTest(name), subprocess.Popen(command, cwd=self.folder, **pipes) as tool:
                while "presolve took" not in tool.stdout.readline():
                    self.assertIsNone(tool.poll())
                time.sleep(0.3)
                tool.send_signal(signal.SIGINT)
                tool.wait(20)
                self.assertIn("status     limit", tool.stdout.read())

    def test_the_time_limit_ends_a_read(self):
        os.mkfifo(self.folder / "never.mps")
        done = self.run_tool("solve", "never.mps", "--time-limit", "0.01", status=1)
        self.assertIn("time limit reached while reading never.mps", done.stderr)


@unittest.skipUnless((BUILD / "glpk-back-end").exists(), "there is no GLPK")
class PluggedIn(ControlCase):
    def test_glpk_solves_what_the_others_solve(self):
        self.need("highs")
        unbounded = LP.replace("minimize", "maximize").replace("x in [0, 30]", "x in [0, inf]")
        for text in (LP, LP + "row d: x + y + z <= 1\n", unbounded, knapsack(3, 15)):
            expected = self.solve(text, "-O0")
            found = self.solve(text, "-O0", "--solver", "glpk", tool="glpk-back-end")
            self.assertEqual(self.read_json("s.json")["solver"], "glpk")
            for key in ("status", "evidence"):
                self.assertEqual(found[key], expected[key])
            self.assertAlmostEqual(found["objective"], expected["objective"])

    def test_the_example_is_short(self):
        self.assertLess((EXAMPLES / "glpk_back_end.cpp").read_text().count("\n"), 100)
