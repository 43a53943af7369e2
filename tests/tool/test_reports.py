"""Expressions that are only shown, and the ways to ask for part of an answer."""

import math

from test_language import LanguageTest
from tool_case import EXAMPLES

SHOP = """
set Goods = {"bread", "cake"};
var bake[Goods] >= 0;
maximize takings: [2, 5]' * bake;
subject to most: bake <= [10, 4];
subject to least[g in Goods]: bake[g] >= 1;
subject to oven: sum(bake) <= 12;
let share[g in Goods] = bake[g] / sum(bake);
let worth = 12 * dual(oven) + [10, 4]' * dual(most) + sum(dual(least));
let cake = dual(most["cake"]) + dual(least["cake"]);
"""


class Reports(LanguageTest):
    def test_any_formula_can_be_shown(self):
        for formula, value in [
            ("x[1] / sum(x)", 3 / 7),
            ("sqrt(x' * x)", 5),
            ("sqrt(sum_squares(x))", 5),
            ("prod(x) + inner(x, x)", 37),
            ("2^x[1] + x[1]^x[2]", 89),
            ("7 mod x[2] + x[2] mod 3", 4),
            ("sin(x[1]) + cos(x[2])", math.sin(3) + math.cos(4)),
            ("floor(x[1] / 2) + ceil(x[1] / 2) + round(x[2] / 3)", 4),
            ("piecewise(x[1], [0, 2, 4], [0, 4, 0])", 2),
            ("1 / (x[1] - 3)", None),
            ("piecewise(x[1], [0, 2], [0, 4])", None),
        ]:
            with self.subTest(formula):
                answer = self.solve(f"var x[1..2] >= [3, 4], <= [3, 4]; let f = {formula};")
                found = answer["model"]["expressions"]["f"].get("value")
                self.assertIsNone(found) if value is None else self.assert_close(found, value)

    def test_duals_after_postsolve_too(self):
        self.run_tool("presolve", self.write("m.cone", SHOP), "-O0", "-o", "r.mps", "--log", "u")
        self.run_tool("solve", "r.mps", "--solution", "r.json")
        for command in (["solve", "m.cone"], ["postsolve", "u", "r.json"]):
            self.run_tool(*command, "--solution", "a.json")
            found = self.read_json("a.json")["model"]["expressions"]
            self.assert_close([found["worth"]["value"], found["cake"]["value"]], [36, 3])
            self.assert_close(found["share"]["value"], [2 / 3, 1 / 3])

    def test_a_dual_outlives_the_squares_of_the_objective(self):
        model = "var x; minimize o: (x - 1)^2; subject to c: x >= 4; let d = dual(c);"
        self.assert_close(self.solve(model)["model"]["expressions"]["d"]["value"], 6)

    def test_an_integer_model_has_duals_only_with_prices(self):
        model = "var x integer; var y; minimize o: x + 2 * y; subject to a: x + y >= 2.5;"
        model = self.write("m.cone", f"{model} subject to b: x <= 2; let d = dual(a);")
        self.assertRegex(self.run_tool("solve", model).stdout, r"\n  d *\n")
        self.assertRegex(self.run_tool("solve", model, "--prices").stdout, r"\n  d +2\n")

    def test_expressions_come_first(self):
        self.solve(SHOP)
        self.assertLess(self.stdout.index("share[bread]"), self.stdout.index("bake[bread]"))

    def test_show(self):
        text = self.run_tool("solve", self.write("m.cone", SHOP), "--show", "oven,worth").stdout
        self.assertRegex(text, r"\n  oven +12 +2\n\nexpression +value\n  worth +36\n$")
        self.assertNotIn("bake", text)
        self.assertIn(
            "'oven'?", self.run_tool("solve", "m.cone", "--show", "ovem", status=2).stderr
        )
        self.write("m.cone", "var x[1..30] >= 1; minimize o: sum(x);")
        self.assertIn("x[30]", self.run_tool("solve", "m.cone", "--show", "x").stdout)

    def test_a_table_for_each_name(self):
        self.run_tool("solve", self.write("m.cone", SHOP), "--tables", "out")
        tables = {path.stem: path.read_text() for path in (self.folder / "out").iterdir()}
        self.assertEqual(len(tables), 7)
        self.assertEqual(tables["bake"], "Goods,value,dual\nbread,8,0\ncake,4,0\n")
        self.assertEqual(tables["least"], "g,value,dual\nbread,8,0\ncake,4,0\n")
        self.assertEqual(tables["worth"], "value\n36\n")
        self.run_tool("solve", EXAMPLES / "lorenz.cone", "--tables", "few", "--show", "V")
        (table,) = (self.folder / "few").iterdir()
        self.assertRegex(table.read_text(), r"^monomial,value,dual\nx\[1\],")

    def test_a_table_never_overwrites_data(self):
        self.write("x.csv", "S\n1\n")
        model = self.write("m.cone", 'set S from "x.csv"; var x[S];')
        self.assertIn("overwrite", self.run_tool("solve", model, "--tables", ".", status=2).stderr)

    def test_the_solver_gets_the_start_values(self):
        """Every point is optimal, so the solver has no reason to leave the first."""
        model = "var x[1..2] >= 0, <= 9, integer, start [4, 3]; subject to c: 2 <= sum(x) <= 15;"
        self.run_tool("solve", self.write("m.cone", model), "-O0", "--solution", "a.json")
        self.assertEqual(self.read_json("a.json")["variables"]["value"], [4, 3])

    def test_a_weighted_mean_splits_a_budget_by_its_weights(self):
        answer = self.solve(
            "var x[1..4] >= 0; maximize o: weighted_geo_mean(x, [1, 2, 0, 5]);"
            "subject to c: sum(x) <= 8; let again = weighted_geo_mean(x, [2, 4, 0, 10]);"
        )
        optimum = (2**2 * 5**5) ** (1 / 8)
        self.assert_close(answer["objective"], optimum)
        self.assert_close(answer["model"]["expressions"]["again"]["value"], optimum)
