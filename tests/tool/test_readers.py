"""Files as other programs write them, the sense flags, and outputs that belong together."""

import math
import resource
import subprocess
import unittest

from tool_case import BUILD, HERE, ToolCase

READERS = HERE.parent / "faults" / "readers"
OPTIMA = {
    "column_in_bounds.mps": 9,
    "cone_as_row.lp": math.sqrt(18),
    "empty_section.lp": 3,
    "fixed_binary.mps": 13,
    "lazy.lp": 4,
    "one_entry.dat-s": -1,
    "sense_comment.mps": 14,
    "upper_then_free.lp": -3,
}
# A dense matrix of this order takes 17 GB.
LARGE_ORDER = 65000
MEMORY = 4 << 30


def limit_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


class ReaderCase(ToolCase):
    def assert_optimum(self, model, expected, *flags):
        command = [BUILD / "conepass", "solve", model, "--stats", "stats.json", *flags]
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, check=False, preexec_fn=limit_memory
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        stats = self.read_json("stats.json")
        self.assertEqual(stats["status"], "optimal")
        self.assertAlmostEqual(stats["objective"], expected, delta=1e-5)


class Readers(ReaderCase):
    def test_each_file_has_its_optimum(self):
        self.assertEqual(sorted(path.name for path in READERS.iterdir()), sorted(OPTIMA))
        for name, optimum in OPTIMA.items():
            with self.subTest(name):
                self.assert_optimum(READERS / name, optimum)

    def test_cones_as_rows(self):
        for row, bounds, optimum in (
            ("[ a^2 - 4 t^2 ] <= -16", "", 2.5),
            ("[ 4 t * t - a^2 ] >= 16", "", 2.5),
            ("[ a^2 - 2 s * t ] <= 0", "s <= 3", 1.5),
            ("[ a^2 + 2 s * t ] <= 0", "-3 <= s <= 0", 1.5),
            ("[ s * t ] >= 6", "s <= 3", 2),
        ):
            with self.subTest(row):
                text = f"min t\nst\n k: {row}\nbounds\n a = 3\n {bounds}\nend\n"
                self.assert_optimum(self.write("m.lp", text), optimum)

    def test_rotated_cone_in_mps(self):
        text = (
            "ROWS\n N o\n L k\nCOLUMNS\n t o 1\n s o 1\nBOUNDS\n FX b a 3\n"
            "QCMATRIX k\n a a 1\n s t -0.5\n t s -0.5\nENDATA\n"
        )
        self.assert_optimum(self.write("m.mps", text), 6)

    def test_rounding_in_q(self):
        text = "min [ -1.8e-10 x^2 + 20 y^2 ] / 2 + x\nst\n y >= 2\nbounds\n 1 <= x <= 5\nend\n"
        self.assert_optimum(self.write("m.lp", text), 41)


class SparseMatrices(ReaderCase):
    def solve_sdpa(self, sides, entries, optimum):
        header = f"{len(sides.split())}\n1\n{LARGE_ORDER}\n{sides}\n"
        model = self.write("m.dat-s", header + entries.replace("; ", "\n") + "\n")
        for side in "yx":
            with self.subTest(side):
                self.assert_optimum(model, optimum, "--sdpa-side", side)

    def test_one_small_block(self):
        self.solve_sdpa("1 1", "0 1 1 9 1; 1 1 1 1 1; 2 1 9 9 1", 2)

    def test_an_entry_between_two_blocks(self):
        self.solve_sdpa("1 0", "0 1 1 1 -1; 1 1 1 1 1; 2 1 1 2 1", -1)

    def test_a_face(self):
        self.solve_sdpa("1 0", "0 1 1 1 -1; 1 1 1 1 1; 2 1 5 5 1", -1)


class Sense(ReaderCase):
    def test_flags_override_the_file(self):
        self.assert_optimum(READERS / "sense_comment.mps", 0, "--minimize")
        self.assert_optimum(READERS / "lazy.lp", 0, "--minimize")
        self.assert_optimum(READERS / "lazy.lp", 4, "--maximize")
        model = self.write("m.cir", "cir 1\nvar x in [1, 2]\nminimize x + 5\n")
        self.assert_optimum(model, 7, "--maximize")
        self.run_tool("solve", model, "--maximize", "--minimize", status=2)

    def test_convexity_is_judged_in_the_new_sense(self):
        text = "ROWS\n N o\nCOLUMNS\n x o 4\nQUADOBJ\n x x -2\nENDATA\n"
        self.assert_optimum(self.write("m.mps", text), 4, "--maximize")
        model = self.write("m.cir", "cir 2\nvar x in [0, 1]\nquadratic x: x\n")
        self.assertIn("non-convex", self.run_tool("solve", model, "--maximize", status=2).stderr)

    def test_a_model_keeps_its_sense(self):
        model = self.write("m.cone", "var x; minimize o: abs(x);")
        self.assert_optimum(model, 0, "--minimize")
        self.assertIn("in its text", self.run_tool("solve", model, "--maximize", status=2).stderr)


class Outputs(ToolCase):
    def test_a_failed_write_leaves_no_output(self):
        self.write("old.mps", "as it was")
        for arguments in (
            ("presolve", "-o", "old.mps", "--log", "/dev/full", "--report", "r.html"),
            ("presolve", "-o", "new.mps", "--log", "undo.log", "--stats", "/dev/full"),
            ("solve", "--solution", "s.json", "--report", "r.html", "--stats", "/dev/full"),
        ):
            with self.subTest(arguments):
                done = self.run_tool(*arguments, READERS / "lazy.lp", status=2)
                self.assertIn("cannot write '/dev/full'", done.stderr)
                self.assertEqual([path.name for path in self.folder.iterdir()], ["old.mps"])
                self.assertEqual((self.folder / "old.mps").read_text(), "as it was")


if __name__ == "__main__":
    unittest.main()
