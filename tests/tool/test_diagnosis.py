"""Conflicts, elastic solves, prices and ranges on the command line, and their pages."""

import re
import shlex
import unittest

from test_control import LP, ControlCase, knapsack
from tool_case import EXAMPLES, ROOT

OVERBOOKED = EXAMPLES / "overbooked.cone"


class Pages(ControlCase):
    def test_each_command_prints_the_lines_that_its_page_shows(self):
        self.need("highs")
        (self.folder / "examples").symlink_to(EXAMPLES)
        text = "".join(
            (ROOT / "docs" / page).read_text() for page in ("infeasible.md", "prices.md")
        )
        sessions = re.findall(r"```console\n\$ conepass (.*?)\n(.*?)```", text, re.S)
        self.assertEqual(len(sessions), 6)
        for command, shown in sessions:
            printed = [
                line.split() for line in self.run_tool(*shlex.split(command)).stdout.splitlines()
            ]
            for line in shown.splitlines():
                self.assertIn(line.split(), printed, command)


class Conflicts(ControlCase):
    def test_an_infeasible_solve_points_to_the_conflict_which_is_a_model(self):
        self.assertIn("'conepass conflict' finds", self.run_tool("solve", OVERBOOKED).stdout)
        self.run_tool("conflict", OVERBOOKED, "-o", "c.mps")
        self.run_tool("solve", "c.mps", "--solution", "a.json")
        answer = self.read_json("a.json")
        self.assertEqual((answer["status"], len(answer["constraints"]["name"])), ("infeasible", 6))

    def test_a_feasible_model_has_none(self):
        done = self.run_tool("conflict", self.write("m.cir", LP), "-o", "c.lp")
        self.assertIn("there is no conflict", done.stdout)
        self.assertFalse((self.folder / "c.lp").exists())

    def test_a_conflict_of_whole_numbers(self):
        self.need("highs")
        text = """var on[1..3] binary; var p[1..3] >= 0;
            subject to least[k in 1..3]: p[k] >= 10 * k * on[k];
            subject to most[k in 1..3]: p[k] <= 50 * on[k];
            subject to spare: sum(on) <= 3;
            subject to load: sum(p) == 4;"""
        printed = self.run_tool("conflict", self.write("m.cone", text)).stdout
        self.assertIn("7 constraints", printed)
        self.assertIn("in whole numbers", printed)
        self.assertRegex(printed, r"load +<= 4 +would have to rise by 6")
        self.assertNotIn("spare", printed)

    def test_a_conflict_with_a_norm_hides_its_helpers(self):
        text = """var x[1..2];
            subject to near: norm2(x) <= 1;
            subject to idle: x[1] - x[2] <= 7;
            subject to far: 3 * x[1] + 4 * x[2] >= 15;"""
        printed = self.run_tool("conflict", self.write("m.cone", text)).stdout
        self.assertIn("2 constraints and 0 bounds", printed)
        self.assertAlmostEqual(float(re.search(r"near .* rise by (\S+)", printed)[1]), 2, places=4)


class Files(ControlCase):
    def test_the_violations_are_in_the_solution_files(self):
        for name in ("a.json", "a.csv"):
            self.run_tool("solve", OVERBOOKED, "--elastic-rows", "dem*", "--solution", name)
        answer = self.read_json("a.json")
        self.assertAlmostEqual(answer["violation"], 45)
        self.assertAlmostEqual(sum(answer["constraints"]["violation"]), -45)
        self.assertIn(",ray,violation\n", (self.folder / "a.csv").read_text())

    def test_a_range_has_null_for_no_end_and_the_file_still_passes_the_check(self):
        answer = self.solve(LP + "row loose: x + y <= 50\n", "--ranging")
        self.assertIsNone(answer["constraints"]["side_range"][3][1])
        for cost, (low, high) in zip((3, 5, 4), answer["variables"]["cost_range"], strict=True):
            self.assertTrue(low <= cost <= high)
        self.run_tool("check", "m.cir", "a.json", "--basis")

    def test_what_does_not_fit_is_refused_before_the_solve(self):
        for model, flags, cause in (
            (self.write("k.cir", knapsack(30, 250)), ["--ranging"], "ask for prices too"),
            (EXAMPLES / "portfolio.cone", ["--ranging"], "for linear models"),
            (OVERBOOKED, ["--elastic-rows", "co3"], "is called 'co3'"),
        ):
            self.assertIn(cause, self.run_tool("solve", model, *flags, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
