"""The form and the method, from the command line: duals, parts, and what the choice says."""

import json
import subprocess
import unittest

from test_control import LP, ControlCase, knapsack
from tool_case import BUILD, EXAMPLES


def side_by_side(text, count):
    """Copies of a knapsack that share nothing."""
    lines = text.splitlines()[1:]
    copies = [
        [line.replace(" x", f" x{k}_").replace("row r", f"row r{k}_") for line in lines]
        for k in range(count)
    ]
    columns, objectives, rows = (
        [line for copy in copies for line in copy if line.startswith(word)]
        for word in ("var", "maximize", "row")
    )
    objective = "maximize " + " + ".join(line.removeprefix("maximize ") for line in objectives)
    return "\n".join(["cir 1", *columns, objective, *rows]) + "\n"


class Duals(ControlCase):
    def objective_of(self, *arguments):
        self.run_tool("solve", *arguments, "--stats", "s.json")
        return self.read_json("s.json")["objective"]

    def test_the_dual_of_each_kind_of_model_gives_its_optimum_at_the_first_attempt(self):
        self.need("clarabel")
        for name in (
            "production",
            "portfolio",
            "lasso",
            "maxcut",
            "entropy",
            "ellipsoid",
            "lyapunov",
        ):
            with self.subTest(name):
                model = EXAMPLES / f"{name}.cone"
                expected = self.objective_of(model)
                found = self.objective_of(model, "-O0", "--dualize", "--solver", "clarabel")
                self.assertAlmostEqual(found, expected, delta=1e-5 * (1 + abs(expected)))
                (attempt,) = self.read_json("s.json")["attempts"]
                self.assertIn("dualize", attempt["reformulations"])

    def test_postsolve_undoes_the_dual_that_presolve_wrote(self):
        for text in (LP, LP.replace("minimize", "maximize")):
            for flags in ([], ["--scale"], ["--basis"]):
                with self.subTest(text=text, flags=flags):
                    model, basis = self.write("m.cir", text), [f for f in flags if f == "--basis"]
                    expected = self.objective_of(model)
                    self.run_tool(
                        "presolve",
                        model,
                        "--passes",
                        "slack-columns",
                        "--dualize",
                        *flags,
                        "-o",
                        "d.lp",
                        "--log",
                        "undo.log",
                    )
                    found = self.objective_of("d.lp", *basis, "--solution", "d.json")
                    if "--scale" not in flags:
                        self.assertAlmostEqual(found, expected)
                    self.run_tool("postsolve", "undo.log", "d.json", "--solution", "a.json")
                    self.assertAlmostEqual(self.read_json("a.json")["objective"], expected)
                    self.run_tool("check", model, "a.json", *basis)

    def test_an_unbounded_dual_proves_the_model_infeasible(self):
        model = self.write("m.cir", LP + "row d: x + y + z <= 1\n")
        self.run_tool("presolve", model, "-O0", "--dualize", "-o", "d.cir", "--log", "undo.log")
        self.run_tool("solve", "d.cir", "--solution", "d.json")
        self.run_tool("postsolve", "undo.log", "d.json", "--solution", "a.json")
        answer = self.read_json("a.json")
        self.assertEqual((answer["status"], answer["evidence"]), ("infeasible", "proved"))

    def test_an_integer_model_has_no_dual(self):
        done = self.run_tool("solve", self.write("m.cir", knapsack(2, 9)), "--dualize", status=2)
        self.assertIn("has no dual; --relax", done.stderr)


class Choice(ControlCase):
    def test_the_statistics_and_the_log_say_what_was_chosen_and_why(self):
        self.solve(LP, "-O0", "--verbose")
        choice = self.read_json("s.json")["choice"]
        self.assertEqual(choice["solver"], choice["estimates"][0]["solver"])
        self.assertIn("expected to be fastest, with 3 rows", choice["reason"])
        self.assertIn(f"choice: {choice['reason']}", self.done.stdout)


class Parts(ControlCase):
    def setUp(self):
        super().setUp()
        self.need("highs")

    def test_the_optimum_is_the_sum_of_those_of_the_parts(self):
        one = self.solve(knapsack(2, 12))["objective"]
        self.assertEqual(self.solve(side_by_side(knapsack(2, 12), 5))["objective"], 5 * one)
        self.assertEqual(self.read_json("s.json")["choice"]["form"], "parts")

    def test_each_part_gets_its_share_of_the_time_limit(self):
        answer = self.solve(
            side_by_side(knapsack(10, 100), 3), "--time-limit", "3", "--threads", "1", status=1
        )
        self.assertEqual((answer["status"], answer["evidence"]), ("limit", "feasible"))
        self.assertLess(answer["gap"], 0.2)

    def test_a_hard_part_hides_no_infeasible_one(self):
        text = knapsack(30, 250).replace(
            "maximize", "var a in [0, 9] integer\nvar b in [0, 9] integer\nmaximize"
        )
        self.assertEqual(
            self.solve(text + "row odd: 2 a + 4 b == 7\n", "-O0")["status"], "infeasible"
        )

    def test_the_gap_of_the_sum_spares_a_hard_part_that_counts_for_little(self):
        text = side_by_side(knapsack(10, 100), 2).replace("maximize", "maximize 1e7 +")
        answer = self.solve(text, "--gap", "1e-3")
        self.assertEqual(answer["status"], "optimal")
        self.assertLessEqual(answer["gap"], 1e-3)

    @unittest.skipUnless((BUILD / "conepass-mpi").exists(), "built without MPI")
    def test_two_ranks_share_the_parts(self):
        expected = self.solve(side_by_side(knapsack(2, 12), 5))
        launch = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
        command = [*launch, BUILD / "conepass-mpi", "solve", "m.cir", "--solution", "b.json"]
        subprocess.run(command, cwd=self.folder, capture_output=True, check=True, timeout=100)
        self.assertEqual(json.loads((self.folder / "b.json").read_text()), expected)


if __name__ == "__main__":
    unittest.main()
