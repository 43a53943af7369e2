"""A quadratic objective on the command line."""

import unittest

from tool_case import HERE, ToolCase

# Its optimum is 6 at x = y = z = 1, where the row has the dual 1.
STORED = HERE / "version2"
MODEL = STORED / "quadratic.cir"


class Quadratic(ToolCase):
    def assert_optimum(self, name):
        answer = self.read_json(name)
        self.assertAlmostEqual(answer["objective"], 6, places=5)
        self.assertAlmostEqual(answer["constraints"]["dual"][0], 1, places=3)
        self.run_tool("check", MODEL, name)

    def test_each_format_leads_back(self):
        for reduced in ("r.mps", "r.lp", "r.cir", "r.cbf", "r.dat-s"):
            for given in ["r.json"] + (["r.sol"] if reduced != "r.cbf" else []):
                with self.subTest(reduced=reduced, given=given):
                    self.run_tool("presolve", MODEL, "-O0", "-o", reduced, "--log", "u.log")
                    self.run_tool("solve", reduced, "--solver", "csdp", "--solution", given)
                    self.run_tool("postsolve", "u.log", given, "--solution", "a.json")
                    self.assert_optimum("a.json")

    def test_the_active_set_of_highs_is_no_basis(self):
        self.run_tool("solve", MODEL, "--solution", "a.sol")
        listed = (self.folder / "a.sol").read_text().split("# Basis")[0]
        active = "# Basis\nHiGHS_basis_file v2\nValid\n# Columns 3\nx 4\ny 1\nz 0\n# Rows 1\nr 2\n"
        done = self.run_tool("check", MODEL, self.write("h.sol", listed + active))
        self.assertIn("ok: optimal", done.stdout)

    def test_a_stored_log(self):
        log, given = STORED / "quadratic.log.gz", STORED / "quadratic.json"
        self.run_tool("postsolve", log, given, "--solution", "a.json")
        self.assert_optimum("a.json")

    def test_solutions_that_list_the_cone_still_pass(self):
        stored = HERE / "squares_as_cones"
        for model in (stored / "pair.lp", stored / "lasso.cone"):
            done = self.run_tool("check", model, model.with_suffix(".json"))
            self.assertIn("ok: optimal", done.stdout)
        wrong = self.write("w.lp", (stored / "pair.lp").read_text().replace("4 y^2", "5 y^2"))
        self.run_tool("check", wrong, stored / "pair.json", status=1)

    def test_csdp_gets_a_cone_and_clp_is_refused(self):
        self.run_tool("solve", MODEL, "-O0", "--solver", "csdp", "--solution", "a.json")
        self.assert_optimum("a.json")
        done = self.run_tool("solve", MODEL, "-O0", "--solver", "clp", status=2)
        self.assertIn("quadratic objective", done.stderr)

    def test_rays_come_back_from_the_cone(self):
        for status, rest in (("unbounded", "x - y <= 1"), ("infeasible", "x + y <= -1")):
            model = self.write("m.lp", f"min -y + [ x^2 ] / 2\nst\n r: {rest}\nend\n")
            self.run_tool("solve", model, "-O0", "--solver", "csdp", "--solution", "a.json")
            self.assertIn(f"ok: {status}", self.run_tool("check", model, "a.json").stdout)

    def test_squares_in_a_model(self):
        text = """var x; var y; minimize o: 3 * x^2 + square(x + y - 4);
                  var z; subject to c: y + z == 1; subject to d: [[z, 1], [1, 1]] >> 0;"""
        model = self.write("m.cone", text)
        printed = self.run_tool("opt", model, "-O0").stdout
        self.assertIn("quadratic x: 6 x\n", printed)
        self.assertNotIn("rotated", printed)
        self.run_tool("solve", model, "--solution", "a.json")
        answer = self.read_json("a.json")
        self.assertAlmostEqual(answer["objective"], 12, places=4)
        self.assertAlmostEqual(answer["model"]["variables"]["z"]["value"], 1, places=3)
        self.assertAlmostEqual(answer["model"]["constraints"]["c"]["dual"], -6, places=2)

        whole = self.write("i.cone", "var x integer; minimize o: x^2;")
        self.assertIn("quadratic x: 2 x", self.run_tool("opt", whole, "-O0").stdout)


if __name__ == "__main__":
    unittest.main()
