"""Seeing, verifying, bisecting and shrinking, also in a user's tool."""

import json
import re
import runpy
import shutil
import subprocess
import unittest

from tool_case import EXAMPLES, ROOT, ToolCase

PRODUCTION = EXAMPLES / "production.cone"

# greedy-fix is right about spare[1] and spare[2], and wrong about needed.
TRAP = """
var spare[1..2] >= 0; var needed >= 0; var x[1..30] >= 0, <= 9;
minimize cost: sum(spare) + needed - sum(i in 1..30) i * x[i];
subject to pair[i in 1..29]: x[i] + 2 * x[i + 1] + spare[1 + i mod 2] <= 20 + i;
subject to need: needed + x[1] >= 12;
subject to limit: x[30] <= 3;
"""


class Seeing(ToolCase):
    def dump(self, *options, model=PRODUCTION):
        return self.run_tool("opt", model, *options).stderr

    def test_only_what_changed_is_printed(self):
        diff = self.dump("--passes", "empty-rows,singleton-rows,aggregate", "--print-changed")
        self.assertEqual(re.findall(r"IR changed by (\S+)", diff), ["singleton-rows", "aggregate"])
        self.assertIn("-var make[chairs] in [0, inf]\n+var make[chairs] in [0, 30]\n", diff)
        self.assertIn("-row shift: hours <= 120\n", diff)
        self.assertIn("-maximize revenue + ...\n+maximize 45 make[chairs] + ", diff)
        self.assertNotIn("stock", diff)

    def test_the_diffs_lead_from_the_model_to_the_reduced_problem(self):
        def statements(text):
            return {line for line in text.splitlines() if line.startswith(("var", "row", "cone"))}

        for model in (EXAMPLES / "flow.cone", EXAMPLES / "sos.cone", EXAMPLES / "cover.cone"):
            lines = statements(self.run_tool("opt", model, "-O0").stdout)
            done = self.run_tool("opt", model, "--print-changed")
            for line in done.stderr.splitlines():
                if statements(line[1:]):
                    (lines.remove if line[0] == "-" else lines.add)(line[1:])
            self.assertEqual(lines, statements(done.stdout))

    def test_a_filter_keeps_what_touches_its_names(self):
        diff = self.dump("--passes", "singleton-rows", "--print-filter", "make[tables],shift")
        self.assertIn("-row market[tables]", diff)
        self.assertIn("-row shift", diff)
        self.assertNotIn("chairs", diff)
        whole = self.dump("--passes", "empty-rows", "--print-after-all", "--print-filter", "market")
        self.assertEqual(
            re.findall(r"^(?:var|row) (\w+)", whole, re.M), ["make"] * 3 + ["market"] * 3
        )
        done = self.run_tool("opt", PRODUCTION, "--print-filter", "shfit", status=2)
        self.assertIn("did you mean 'shift'?", done.stderr)

    def test_every_stop_leaves_a_right_answer(self):
        counts = []
        for limit in range(14):
            options = ["--stop-after", str(limit), "--stats", "s.json", "--basis", "--no-polish"]
            self.assertIn("objective  1140\n", self.run_tool("solve", PRODUCTION, *options).stdout)
            counts.append(sum(each["transforms"] for each in self.read_json("s.json")["passes"]))
        self.assertEqual(counts[:5], [0, 2, 2, 4, 4])

    def test_explain(self):
        for name, parts in [
            ("shift", ["removed by singleton-rows", "column 'hours' gets the upper bound 120"]),
            ("revenue", ["removed by free-singletons", "substituted through row 'revenue_is'"]),
            ("stock", ["row 'stock' stays, with the sides [-inf, 600]"]),
        ]:
            text = self.run_tool("explain", PRODUCTION, name).stdout
            for part in parts:
                self.assertIn(part, text)
        folded = self.run_tool("explain", EXAMPLES / "cover.cone", "guard[5]").stdout
        self.assertIn("column 'guard[5]' takes the value of column 'guard[0]'", folded)
        self.assertIn("'hours'?", self.run_tool("explain", PRODUCTION, "hour", status=2).stderr)

    def test_explain_gives_the_chain_of_an_infeasible_model(self):
        model = self.write(
            "m.cone",
            "var x; var y; var z; subject to other: z <= 9; subject to a: 2 * x <= 2;"
            "subject to b: y <= 2; subject to both: x + y >= 5;",
        )
        for name in ([], ["both"]):
            text = self.run_tool("explain", model, *name).stdout
            self.assertRegex(
                text,
                r"(?s)'x' gets the upper bound 1, because row 'a'.*'y' gets.*"
                r"row 'both' must lie in \[5, inf\], but .* lies in \[-inf, 3\]",
            )
            self.assertIn("add up to 0 >= 2:\n  -0.5 times row 'a' <= 2\n", text)
            self.assertNotIn("other", text)
        self.assertIn("1 times row 'both' >= 5", self.run_tool("explain", model, "-O0").stdout)

    def test_the_pass_reference_is_current(self):
        listing = self.run_tool("passes", "--json").stdout
        self.assertIn("fold", [each["name"] for each in json.loads(listing)])
        script = runpy.run_path(str(ROOT / "docs" / "pass_reference.py"))
        self.assertEqual(script["PAGE"].read_text(), script["render"](listing))


class Catching(ToolCase):
    def run_wrong(self, command, passes, *options, status=1, model=None):
        model = model or self.write("m.cone", TRAP)
        arguments = [command, model, "--passes", f"singleton-rows,{passes}", *options]
        done = self.run_tool(*arguments, status=status, tool="wrong-tool")
        return done.stdout + done.stderr

    def test_sound_passes_are_cleared(self):
        for name in ("production", "sos", "cover"):
            self.run_tool("solve", EXAMPLES / f"{name}.cone", "--verify-each", "--basis")
        self.assertIn("no transform", self.run_tool("bisect", PRODUCTION).stdout)
        self.assertIn("nothing to reduce", self.run_tool("reduce", PRODUCTION, status=1).stderr)

    def test_verify_each_and_bisect_name_the_pass_and_the_transform(self):
        for passes, culprit in [
            ("greedy-fix", "transform 5 (fix-column): column 'needed' is fixed at 0"),
            ("drop-inequalities", "(drop-row): row 'pair["),
            ("fix-outside", "fixColumn does not apply to 'spare[1]'"),
        ]:
            for command in (["opt", passes, "--verify-each"], ["bisect", passes]):
                text = self.run_wrong(*command)
                self.assertIn(f"the pass '{passes}' spoils the answer", text)
                self.assertIn(culprit, text)
                self.assertLessEqual(text.count("  transform "), 1)
        self.run_wrong("solve", "greedy-fix", "--no-polish", "--stop-after", "4", status=0)
        self.run_wrong("solve", "greedy-fix", "--no-polish", "--stop-after", "5")

    def test_a_wrong_inverse_is_caught(self):
        text = "var x[1..2] <= 0; maximize o: sum(x); subject to c: x[1] + 2 * x[2] == -2;"
        found = self.run_wrong("bisect", "negate-equations", model=self.write("m.cone", text))
        self.assertIn("transform 1 (negate-row)", found)

    def test_reduce_leaves_a_few_rows_that_still_fail(self):
        self.run_wrong("reduce", "greedy-fix", "-o", "small.cir", status=0)
        small = (self.folder / "small.cir").read_text()
        self.assertEqual(small.count("\nrow "), 1)
        self.assertLessEqual(small.count("\nvar "), 2)
        self.assertIn("'greedy-fix'", self.run_wrong("bisect", "greedy-fix", model="small.cir"))
        self.assertTrue(self.run_wrong("reduce", "greedy-fix", status=0).startswith(small))


class Report(ToolCase):
    HOSTILE = "<img src=//x onerror=document.title=1></pre><script>document.title=2</script>"

    def make_page(self):
        text = f'var x[{{"{self.HOSTILE}", 2}}] >= 0; subject to c: x <= 1; minimize o: norm2(x);'
        self.run_tool("opt", self.write("m.cone", text), "--report", "r.html")
        return self.folder / "r.html"

    def test_the_page_needs_nothing_else(self):
        page = self.make_page().read_text()
        self.assertEqual(re.findall(r'<[^<>]*(?:src=|href="[^#])|<script|<link|url\(', page), [])
        for part in ("Size after each pass", "Time per pass", "second-order", "1. singleton-rows"):
            self.assertIn(part, page)

    @unittest.skipUnless(shutil.which("chromium"), "there is no Chromium")
    def test_in_a_browser_names_stay_text_and_a_link_opens_its_diff(self):
        options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={self.folder}/p"]
        command = ["chromium", *options, "--dump-dom", f"{self.make_page().as_uri()}#run1"]
        dom = subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=120
        ).stdout
        self.assertIn("<title>m.cone: presolve</title>", dom)
        self.assertIn("&lt;script&gt;document.title=2", dom)
        self.assertNotIn("<img", dom)
        self.assertIn('<details open=""><summary>1. ', dom)
