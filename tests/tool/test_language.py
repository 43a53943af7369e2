"""Models of the language, from the file to the answer in the modeller's terms."""

import csv
import math
import re

from tool_case import EXAMPLES, ROOT, ToolCase

FAULTS = ROOT / "tests" / "faults" / "language"


class LanguageTest(ToolCase):
    def solve(self, model, *options, tool="conepass"):
        if isinstance(model, str):
            model = self.write("m.cone", model)
        outputs = ["--solution", "a.json", "--stats", "s.json", "--no-polish"]
        self.stdout = self.run_tool("solve", model, *outputs, *options, tool=tool).stdout
        self.run_tool("check", model, "a.json", *options, tool=tool)
        return self.read_json("a.json")

    def assert_close(self, found, expected, tolerance=1e-5):
        if isinstance(expected, list):
            for pair in zip(found, expected, strict=True):
                self.assert_close(*pair, tolerance)
        else:
            self.assertAlmostEqual(found, expected, delta=tolerance * (1 + abs(expected)))


class Examples(LanguageTest):
    def test_each_gives_its_known_optimum(self):
        for name, optimum in [
            ("flow", 205),  # SciPy's linprog
            ("portfolio", 0.01617793),  # the optimality conditions, solved with NumPy
            ("lasso", 7.75),  # the columns are orthogonal, so this is soft thresholding
            ("maxcut", 12.5),  # n / 4 times the largest eigenvalue of the Laplacian
            ("lyapunov", 1.5),  # the trace of the solution to A'P + PA = -I
            ("sos", 2),  # p = (x^2 - y)^2 + (y - 1)^2 + 2
            ("cover", 64 / 7),  # each guard sees 7 of 64 corners
            ("logistic", 3.8699907),  # SciPy's BFGS
            ("entropy", 1.6135811),  # the chances grow geometrically, by 1.44925
            ("ellipsoid", -math.log(4)),  # a square's circle, under the map to the parallelogram
            ("commitment", 49100),  # dynamic programming over the sets of units that are on
        ]:
            with self.subTest(name):
                self.assert_close(self.solve(EXAMPLES / f"{name}.cone")["objective"], optimum)

    def test_an_unbounded_sdp_comes_back_through_an_sdpa_file(self):
        for least in (0, 250):
            text = "var X[1..2, 1..2] psd; maximize o: 4 * X[1, 2] - trace(X);"
            model = self.write("m.cone", f"{text} subject to c: diag(X) >= {least};")
            self.run_tool("presolve", model, "-O0", "-o", "r.dat-s", "--log", "u")
            for given in ("r.json", "r.sol"):
                self.run_tool("solve", "r.dat-s", "--solution", given)
                self.run_tool("postsolve", "u", given, "--solution", "a.json")
                self.assertIn("unbounded", self.read_json("a.json")["status"])

    def test_powers_in_large_units(self):
        dispatch = (
            "param k[1..3] = [1e-6, 2e-6, 5e-6]; var p[1..3] >= 0, <= 900;"
            "minimize o: [20, 35, 70]' * p + k' * p^3; subject to load: sum(p) >= 1500;"
        )
        for model, optimum in [(dispatch, 40161), ("var p >= 1000; minimize o: p^4;", 1e12)]:
            self.assert_close(self.solve(model)["objective"], optimum)

    def test_the_sum_of_squares_needs_a_face_and_the_cover_folds(self):
        self.solve(EXAMPLES / "sos.cone")
        self.assertLessEqual(sum(self.read_json("s.json")["after"]["psd"]), 4)
        self.solve(EXAMPLES / "cover.cone")
        self.assertEqual(self.read_json("s.json")["after"]["columns"], 0)
        self.assertRegex(self.stdout, r"fold +-63 +-63")

    def test_a_users_atom(self):
        model = "var level; minimize loss: sum(huber([1, 2, 3, 50] - level)) + huber(-3);"
        self.assert_close(self.solve(model, tool="huber-atom")["objective"], 2 + 0.5 + 94 + 5)

    def test_the_snippets_of_the_manual(self):
        """A block marked `cone` is a whole model. `csv NAME` and `json NAME` are its files."""
        count = 0
        for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))):
            blocks = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(), re.M | re.S)
            for _, name, text in blocks:
                if name:
                    self.write(name, text)
            for text in (text for kind, _, text in blocks if kind == "cone"):
                optimum = float(re.search(r"# optimum: (\S+)", text)[1])
                with self.subTest(text):
                    self.assert_close(self.solve(text)["objective"], optimum)
                count += 1
        self.assertGreaterEqual(count, 6)


class Atoms(LanguageTest):
    def test_each_template_agrees_with_the_atoms_value(self):
        """At -O0, so that the solver sees the template. The values are worked out by hand."""
        variables = (
            "var x[1..2]; var X[1..2, 1..2] symmetric; var A[1..2, 1..3];"
            "subject to a: x == [3, -4]; subject to b: X == [[2, 1], [1, 2]];"
            "subject to c: A == [[0, -3, 0], [2, 0, 0]];"
        )
        for expression, value in [
            ("sum(abs(x))", 7),
            ("sum(pos(x))", 3),
            ("sum(x^2)", 25),
            ("square(x[1])", 9),
            ("max(x, 1)", 3),
            ("-min(x)", 4),
            ("norm1(x)", 7),
            ("norm2(i in 1..2) x[i]", 5),
            ("norm_inf(x)", 4),
            ("sum_squares(X)", 10),
            ("quad_form(x, [[2, 1], [1, 2]])", 26),
            ("quad_over_lin(x, X[1, 1])", 12.5),
            ("lambda_max(X)", 3),
            ("-lambda_min(X)", -1),
            ("norm_spectral(A)", 3),
            ("norm_nuclear(A)", 5),
            ("square(norm2(x))", 25),
            ("max(abs(x[1]), -min(x))", 4),
            ("norm2(abs(x) + 1)", 41**0.5),
            ("quad_over_lin(x, min(X[1, 1], 5))", 12.5),
            ("pos(x[1]^2 - 1)", 8),
        ]:
            for level in ("-O0", "-O2"):
                with self.subTest(expression + level):
                    model = self.write("m.cone", f"{variables} minimize o: {expression};")
                    self.run_tool("solve", model, level, "--no-polish", "--stats", "s.json")
                    self.assert_close(self.read_json("s.json")["objective"], value)


class Answers(LanguageTest):
    def test_matrices_come_back_as_matrices(self):
        model = self.solve(EXAMPLES / "lyapunov.cone")["model"]
        self.assertEqual(model["variables"]["P"]["columns"], [1, 2])
        self.assert_close(model["variables"]["P"]["value"], [[1.25, 0.25], [0.25, 0.25]])
        # The dual Y solves AY + YA' = -I.
        self.assert_close(model["constraints"]["falls"]["dual"], [[1, -0.5], [-0.5, 0.5]], 1e-4)
        self.assertRegex(self.stdout, r"\nP +1 +2\n +1 +1\.2\d* +0\.2\d*\n")

    def test_helpers_stay_out_of_sight(self):
        solution = self.solve(EXAMPLES / "lasso.cone")
        self.assertEqual(
            solution["variables"]["name"], ["beta[level]", "beta[trend]", "beta[swing]"]
        )
        self.assertEqual(solution["constraints"]["name"], [])
        self.assert_close(solution["model"]["variables"]["beta"]["value"], [2.75, 0.75, 0], 1e-3)
        self.assertNotIn("loss.", self.stdout + (self.folder / "a.json").read_text())

    def test_tuples_and_duals(self):
        model = self.solve(EXAMPLES / "flow.cone")["model"]
        self.assertEqual(model["variables"]["flow"]["index"][0], ["upper spring", "tower"])
        balance = model["constraints"]["balance"]
        duals = dict(zip(balance["index"], balance["dual"], strict=True))
        self.assert_close(duals["lower spring"] - duals["tower"], 2)

    def test_postsolve_answers_in_the_same_terms(self):
        model = "var x[1..2]; minimize o: norm1(x - [1, 2]); subject to c: sum(x) == 0;"
        self.run_tool("presolve", self.write("m.cone", model), "-O0", "-o", "r.mps", "--log", "u")
        self.run_tool("solve", "r.mps", "--solution", "r.json")
        self.run_tool("postsolve", "u", "r.json", "--solution", "a.json")
        self.assertEqual(self.read_json("a.json")["variables"]["name"], ["x[1]", "x[2]"])
        self.assert_close(self.read_json("a.json")["model"]["constraints"]["c"]["dual"], -1)

    def test_csv_keeps_names_as_text(self):
        model = r'var x[{"=1+1", "a,\"b\"", -2, "-2"}] >= 1; minimize o: sum(x);'
        self.run_tool("solve", self.write("m.cone", model), "--solution", "a.csv")
        with (self.folder / "a.csv").open() as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([row["index1"] for row in rows[2:6]], ["'=1+1", 'a,"b"', "-2", "'-2"])
        self.assertEqual(
            (rows[0]["name"], rows[1]["value"], rows[2]["dual"]), ("optimal", "4", "1")
        )

    def test_a_data_file_is_never_overwritten(self):
        self.write("d.csv", "S\n1\n")
        model = self.write("m.cone", 'set S from "d.csv";')
        done = self.run_tool("solve", model, "--solution", "d.csv", status=2)
        self.assertIn("overwrite", done.stderr)

    def test_an_infeasible_model_names_the_lines_at_fault(self):
        self.solve(
            "var x[1..2] >= 0;\nsubject to slack: x[1] <= 100;\n"
            "subject to few: sum(x) <= 1;\nsubject to many[i in {2}]: x[i] >= 2;"
        )
        self.assertIn("m.cone:3: subject to few: sum(x) <= 1;\n  few ", self.stdout)
        self.assertIn("m.cone:4: subject to many[i in {2}]: x[i] >= 2;\n  many[2] ", self.stdout)
        self.assertIn("m.cone:1: var x[1..2] >= 0;\n  x[1] ", self.stdout)
        self.assertNotIn("slack", self.stdout)

    def test_data_from_the_command_line(self):
        self.write("d.json", '{"radius": 2}')
        model = "param radius; var x[1..2]; maximize o: sum(x); subject to c: norm2(x) <= radius;"
        self.assert_close(self.solve(model, "--data", "d.json")["objective"], 2 * math.sqrt(2))

    def test_named_expressions_have_their_true_values_after_postsolve_too(self):
        """Nothing presses on the bound of `size`, and no column stands for `odd` or `own`."""
        model = self.write(
            "m.cone",
            "var x[1..2] >= [3, 0]; let size = norm1(x - 1); let twice = 2 * x;"
            "let own = huber(x[1]);"
            "let odd[i in 1..2] = sqrt(x[i]) + exp(size - 3) - 1 + x[i]^4;"
            "let none = log(-x[1]);"
            "minimize o: sum(x); subject to c: size <= 50;",
        )
        for tool in ("conepass", "huber-atom"):
            self.run_tool("presolve", model, "-O0", "-o", "r.mps", "--log", "u", tool=tool)
            self.run_tool("solve", "r.mps", "--solution", "r.json")
            for command in (["solve", model], ["postsolve", "u", "r.json"]):
                done = self.run_tool(*command, "--solution", "a.json", tool=tool)
                self.assertRegex(done.stdout, r"\nexpression +value\n +size +3\n +twice\[1\] +6\n")
                found = self.read_json("a.json")["model"]["expressions"]
                self.assert_close(found["odd"]["value"], [math.sqrt(3) + 81, 0])
                self.assert_close(found["own"]["value"], 5)
                self.assertNotIn("value", found["none"])

    def test_a_named_expression_outlives_the_squares_of_the_objective(self):
        model = "var x; minimize o: (x - 1)^2; var y >= 4, <= 4; let s = x + y;"
        self.assert_close(self.solve(model)["model"]["expressions"]["s"]["value"], 5)
        self.run_tool("solve", "m.cone", "--solution", "a.csv")
        self.assertRegex((self.folder / "a.csv").read_text(), r"\nexpression,s,[45]")

    def test_families_and_tuples_come_back_whole(self):
        family = self.solve(FAULTS / "psd_family.cone")["model"]["variables"]["P"]
        values = dict(zip(map(tuple, family["index"]), family["value"], strict=True))
        self.assertEqual((len(values), values[2, 2, 1]), (8, values[2, 1, 2]))
        self.assertRegex(self.stdout, r"\nP\[2\] +1 +2\n")
        model = "set M = {(0, 1), (1, 0)}; var Q[M, M] psd; subject to c: Q == [[2, 1], [1, 3]];"
        matrix = self.solve(model)["model"]["variables"]["Q"]
        self.assertEqual(matrix["rows"], [[0, 1], [1, 0]])
        self.assert_close(matrix["value"], [[2, 1], [1, 3]])

    def test_the_value_of_a_matrix_inequality_is_left_minus_right(self):
        value = self.solve(FAULTS / "lmi_sign.cone")["model"]["constraints"]["m"]["value"]
        self.assert_close(value, [[-1, 1], [1, -1]])

    def test_two_indices_make_a_grid(self):
        self.solve(FAULTS / "table_truncated.cone")
        self.assertRegex(self.stdout, r"\non( +\d+){12}\n(.*\n){3}  oil( +0){6} +1( +[01]){5}\n")
        self.solve("var x[i in 1..3, j in 1..3 : i != j] >= 3 * i + j; minimize o: sum(x);")
        self.assertIn("\nx      1    2   3\n  1         5   6\n  2    7        9\n", self.stdout)

    def test_the_table_marks_what_it_leaves_out(self):
        self.solve(
            "var a[1..30] >= 1; var b[i in 1..30] >= if i == 7 then 1; var c[1..60, 1..30] >= 1;"
            "minimize o: sum(a) + sum(b) + sum(c);"
        )
        self.assertRegex(self.stdout, r"a\[20\].*\n  \.\.\. 10 more of a; --solution")
        self.assertRegex(self.stdout, r"b\[7\].*\n  \.\.\. 29 more of b, all at 0\n")
        self.assertIn("... and 800 more entries of c, which is 60 by 30", self.stdout)


class Faults(LanguageTest):
    """Those that have only an optimum to check are in faults/answers.tsv."""

    def test_errors_and_warnings(self):
        for name, status, message in [
            ("overlapping_names", 2, "overlap but differ"),
            ("csv_wrong_line", 2, "extra_row.csv:4:1: error"),
            ("vector_times_vector", 0, "write '.*'"),
        ]:
            done = self.run_tool("solve", FAULTS / f"{name}.cone", status=status)
            self.assertIn(message, done.stderr)

    def test_log_det(self):
        self.assert_close(self.solve(FAULTS / "log_det.cone")["objective"], 0, 1e-6)

    def test_explain_says_that_a_proof_rests_on_rounding(self):
        text = self.run_tool("explain", FAULTS / "explain_parity.cone").stdout
        self.assertIn("no whole numbers meet row 'c'", text)
        self.assertNotIn("add up to", text)
