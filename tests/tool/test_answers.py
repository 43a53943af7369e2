"""Models in real units, big Ms and numbers at the solvers' limits; and back ends that go wrong."""

import contextlib
import csv
import math
import os
import re
import signal
import subprocess
import time
from pathlib import Path
from unittest import mock

from tool_case import BUILD, EXAMPLES, ROOT, ToolCase

FAULTS = ROOT / "tests" / "faults"
ANSWERS = FAULTS / "answers"
VERDICTS = FAULTS / "verdicts"


class Answers(ToolCase):
    def solve(self, model, *flags):
        command = [BUILD / "conepass", "solve", model, *flags, "--solution", "a.json"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        return done, self.read_json("a.json")

    def test_the_table(self):
        with (FAULTS / "answers.tsv").open() as file:
            cases = list(csv.DictReader(file, delimiter="\t"))
        for case in cases:
            with self.subTest(case["file"], flags=case["flags"]):
                flags = case["flags"].split()
                done, answer = self.solve(FAULTS / case["file"], *flags)
                if case["may_fail"] == "yes" and answer["status"] in ("failed", "limit"):
                    self.assertEqual((done.returncode, bool(done.stderr)), (1, True))
                    continue
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn(case["status"], ("any", answer["status"]))
                if case["objective"]:
                    value = float(case["objective"])
                    self.assertAlmostEqual(
                        answer["objective"], value, delta=1e-6 * abs(value) if value else 1e-9
                    )
                definitions = flags if "-D" in flags else []
                self.run_tool("check", FAULTS / case["file"], "a.json", *definitions)

    def test_a_large_constant_does_not_widen_the_gap(self):
        _, answer = self.solve(ANSWERS / "large_constant_mip.lp")
        self.assertEqual(answer["objective"], 1e10 + 917)

    def test_a_tiny_optimum_has_the_five_digits_of_any_conic_one(self):
        _, answer = self.solve(ANSWERS / "tiny_exponential.cone")
        self.assertAlmostEqual(answer["objective"] / (2 * math.exp(-30)), 1, delta=1e-5)

    def test_a_row_of_noise_gets_a_warning(self):
        self.assertIn(
            "row 'noise' has only numbers", self.solve(ANSWERS / "noise_row.lp")[0].stderr
        )

    def test_check_says_what_it_cannot_verify(self):
        model = ANSWERS / "no_integer_point.lp"
        self.solve(model)
        self.assertIn("cannot verify", self.run_tool("check", model, "a.json").stdout)
        self.run_tool("check", model, "a.json", "--relax", status=1)

    def test_a_number_out_of_range_is_named(self):
        done, answer = self.solve(ANSWERS / "big_side.cir", "-O0", "--solver", "clp")
        self.assertEqual(answer["status"], "failed")
        self.assertIn("1e+101 of row 'a'", done.stderr)

    def test_a_tiny_diagonal_entry_is_not_negative(self):
        _, answer = self.solve(VERDICTS / "corner.cone")
        self.assertAlmostEqual(answer["objective"], 1e-12, delta=1e-15)

    def test_every_answer_carries_its_evidence(self):
        for model, evidence in [
            (VERDICTS / "flat_qp.lp", "proved"),
            (VERDICTS / "big_m_slots.lp", "feasible"),
            (VERDICTS / "exact_payment.lp", "solver"),
        ]:
            done, answer = self.solve(model)
            self.assertEqual(answer["evidence"], evidence)
            self.assertRegex(done.stdout, f"evidence +{evidence}")

    def test_the_attempts_are_listed_and_printed(self):
        done, _ = self.solve(ANSWERS / "map_coordinates.cone", "--verbose", "--stats", "s.json")
        attempts = self.read_json("s.json")["attempts"]
        self.assertEqual(attempts[0]["remedy"], "first attempt")
        self.assertEqual(attempts[-1]["symptom"], "none")
        for number, attempt in enumerate(attempts, 1):
            self.assertIn(f"attempt {number} ({attempt['remedy']})", done.stdout)


class Scaling(ToolCase):
    MODEL = (
        "cir 1\nvar x in [0, inf]\nvar y in [0, inf]\nminimize 3e8 x + 5e-2 y\n"
        "row a: 1e10 x + 2 y >= 10\nrow b: 3e4 x + 1e-6 y >= 9e-6\n"
    )

    def test_postsolve_undoes_the_scaling_of_presolve(self):
        model = self.write("m.cir", self.MODEL)
        self.run_tool("presolve", model, "-O0", "--scale", "-o", "r.cir", "--log", "undo.log")
        entries = re.findall(r"(\S+) [xy]\b(?! in)", (self.folder / "r.cir").read_text())
        self.assertEqual([0.1 < float(entry) < 10 for entry in entries], [True] * 6)
        self.run_tool("solve", "r.cir", "--solution", "r.json")
        self.run_tool("postsolve", "undo.log", "r.json", "--solution", "a.json")
        self.assertAlmostEqual(self.read_json("a.json")["objective"], 0.258)
        self.run_tool("check", model, "a.json")

    def test_a_penalty_keeps_entries_that_other_solvers_take(self):
        text = self.MODEL.replace("3e8 x + 5e-2 y", "x + 1e10 y").partition("row a")[0]
        model = self.write("m.cir", text + "row a: x + y >= 3\nrow b: x <= 2\n")
        self.run_tool("presolve", model, "-O0", "--scale", "-o", "r.cir")
        entries = re.findall(r"(\S+) y >=", (self.folder / "r.cir").read_text())
        self.assertGreater(float(entries[0]), 1e-7)

    def test_a_reformulation_shows_in_the_dumps(self):
        done = self.run_tool("solve", self.write("m.cir", self.MODEL), "-O0", "--print-after-all")
        self.assertIn("after scale", done.stderr)


class Clarabel(ToolCase):
    MODEL = EXAMPLES / "portfolio.cone"

    def standing_in(self, script):
        """The environment in which this shell script is Clarabel's Python."""
        path = self.folder / self.write("python", f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return mock.patch.dict(os.environ, CONEPASS_PYTHON=str(path))

    def test_the_cause_is_named_and_the_next_back_end_takes_over(self):
        for script, cause in [
            ("exit 3", "is not installed"),
            ("kill -9 $$", "died of signal 9"),
            ("echo no BLAS >&2; exit 1", "no answer: no BLAS"),
        ]:
            with self.standing_in(script):
                done = self.run_tool("solve", self.MODEL, "--solver", "clarabel", status=1)
                self.assertIn(cause, done.stderr)
                self.run_tool("solve", self.MODEL, "--stats", "s.json")
                self.assertNotIn(self.read_json("s.json")["solver"], ("clarabel", ""))

    def test_what_python_prints_at_its_start_does_no_harm(self):
        self.write("sitecustomize.py", 'print("site hook loaded")\n')
        with mock.patch.dict(os.environ, PYTHONPATH=str(self.folder)):
            done = self.run_tool("solve", self.MODEL, "--solver", "clarabel")
        self.assertIn("status     optimal", done.stdout)

    def test_ctrl_c_ends_the_child_and_what_it_has_started(self):
        with self.standing_in("sleep 600 & echo $! > pid.new; mv pid.new pid; wait"):
            command = [BUILD / "conepass", "solve", self.MODEL, "--solver", "clarabel"]
            with subprocess.Popen(
                command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
            ) as tool:
                while tool.poll() is None and not (self.folder / "pid").exists():
                    time.sleep(0.01)
                tool.send_signal(signal.SIGINT)
                self.assertIn("status     limit", tool.communicate()[0])
        # Its parent is dead, so it may stay a zombie.
        state = Path("/proc", (self.folder / "pid").read_text().strip(), "stat")
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            deadline = time.monotonic() + 60
            while state.read_text().split()[2] != "Z":
                self.assertLess(time.monotonic(), deadline)
