"""The command line and the example tools, as a user runs them."""

import json
import os
import pty
import signal
import subprocess
import sys
import time
import unittest

from tool_case import BUILD, EXAMPLES, HERE, ToolCase

PRODUCTION = EXAMPLES / "production.cone"
THIN = EXAMPLES / "thin.dat-s"

sys.path.append(str(HERE.parent / "bench"))
import families  # noqa: E402


class ToolTest(ToolCase):
    def assert_production_solved(self, name):
        """The optimum and the prices of hours and timber were worked out with SciPy."""
        solution = self.read_json(name)
        duals = dict(zip(*(solution["constraints"][key] for key in ("name", "dual")), strict=True))
        self.assertAlmostEqual(solution["objective"], 1140)
        self.assertAlmostEqual(duals["shift"], 6)
        self.assertAlmostEqual(duals["stock"], 0.5)
        self.run_tool("check", PRODUCTION, name, "--basis")


class Solving(ToolTest):
    def test_examples_give_their_optima(self):
        for name, options, optimum in [
            ("diet", [], 8.559550561797753),
            ("diet", ["-D", "most=3"], 10.507122507122508),
            ("diet", ["-Dmost=3", "--solver", "clp", "-O0"], 10.507122507122508),
            ("transport", ["-O1"], 1722.5),
            ("production", ["-O3"], 1140),
        ]:
            model = EXAMPLES / f"{name}.cone"
            done = self.run_tool("solve", *options, model, "--no-polish", "--stats", "s.json")
            self.assertAlmostEqual(self.read_json("s.json")["objective"], optimum)
            self.assertIn("status     optimal", done.stdout)

    def test_statistics_add_up(self):
        done = self.run_tool("presolve", PRODUCTION, "-o", "r.cir", "--stats", "s.json")
        stats = self.read_json("s.json")
        self.assertEqual(stats["status"], "reduced")
        self.assertEqual(stats["before"], {"rows": 7, "columns": 5, "nonzeros": 15, "psd": []})
        self.assertEqual(set(stats["seconds"]), {"read", "presolve", "solve", "postsolve"})
        for part in ("rows", "columns", "nonzeros"):
            removed = sum(each[part] for each in stats["passes"])
            self.assertEqual(stats["before"][part] - removed, stats["after"][part])
        self.assertRegex(done.stdout, r"singleton-rows +-4 +0 +-4")

    def test_infeasible_and_unbounded_are_answers(self):
        for body, status, part in [
            ("var x >= 0; subject to c: x <= -1;", "infeasible", "constraints"),
            ("var x >= 0; maximize gain: x;", "unbounded", "variables"),
        ]:
            self.run_tool("solve", self.write("m.cone", body), "--solution", "a.json")
            self.assertEqual(self.read_json("a.json")["status"], status)
            self.assertNotEqual(self.read_json("a.json")[part]["ray"], [0])
            self.run_tool("check", "m.cone", "a.json")

    def test_integer_models_need_highs(self):
        body = "var n integer >= 0; var m integer >= 0; maximize g: 3 * n + 2 * m;"
        model = self.write("m.cone", body + "subject to c: 4 * n + 3 * m <= 10.5;")
        self.assertIn("HiGHS", self.run_tool("solve", model, "--solver", "clp", status=2).stderr)
        self.assertIn("objective  7.875\n", self.run_tool("solve", model, "--relax").stdout)
        if "highs" in self.run_tool("solve", model, "--solver", "?", status=2).stderr:
            self.assertIn("objective  7\n", self.run_tool("solve", model).stdout)

    def test_check_rejects_a_wrong_solution(self):
        self.run_tool("solve", PRODUCTION, "--solution", "a.json")
        self.assertIn(
            "basis", self.run_tool("check", PRODUCTION, "a.json", "--basis", status=1).stdout
        )
        solution = self.read_json("a.json")
        solution["variables"]["value"][0] += 1
        self.write("a.json", json.dumps(solution))
        self.assertIn("FAILS", self.run_tool("check", PRODUCTION, "a.json", status=1).stdout)


class SeparateRuns(ToolTest):
    def round_trip(self, *options, tool="conepass", via="r.sol"):
        outputs = ["-o", "r.mps.gz", "--log", "u.log"]
        self.run_tool("presolve", PRODUCTION, "--basis", *outputs, *options, tool=tool)
        self.run_tool("solve", "r.mps.gz", "-O0", "--basis", "--solution", via)
        self.run_tool("postsolve", "u.log", via, "--solution", "a.json", tool=tool)
        self.assert_production_solved("a.json")

    def test_through_either_solution_format(self):
        self.round_trip()
        self.round_trip(via="r.json")

    def test_a_users_pass_gets_duals_and_basis(self):
        self.round_trip("--passes", "inline-definitions", tool="inline-definitions")
        reduced = self.run_tool("opt", "r.mps.gz", "-O0").stdout
        self.assertNotIn("var hours", reduced)
        self.assertIn(
            "inline-definitions", self.run_tool("passes", tool="inline-definitions").stdout
        )

    def test_a_users_integer_pass_assumes_and_propagates(self):
        model = self.write(
            "m.lp", "max x\nst\n a: x - y <= 0\n b: x + y <= 5\nbounds\n x <= 4\ngeneral\n x y\nend"
        )
        done = self.run_tool(
            "opt", model, "--passes", "fixpoint(shave-bounds)", tool="shave-bounds"
        )
        self.assertIn("var x in [0, 2] integer", done.stdout)

    def test_a_users_transform_is_found_in_the_log(self):
        self.round_trip("--passes", "scale-rows<limit=4>", tool="scale-rows")
        done = self.run_tool("postsolve", "u.log", "r.sol", "--solution", "b.json", status=2)
        self.assertIn("'example.scale-row'", done.stderr)

    def test_a_solution_to_another_problem_is_refused(self):
        self.round_trip()
        self.run_tool("solve", EXAMPLES / "diet.cone", "--solution", "d.json")
        done = self.run_tool("postsolve", "u.log", "d.json", "--solution", "b.json", status=2)
        self.assertIn("another problem", done.stderr)
        self.assertFalse((self.folder / "b.json").exists())

    def test_postsolve_finds_the_ray_that_a_sol_file_lacks(self):
        model = EXAMPLES / "diet.cone"
        self.run_tool(
            "presolve", model, "-Dmost=1", "--passes", "empty-rows", "-o", "r.mps", "--log", "u.log"
        )
        self.run_tool("solve", "r.mps", "-O0", "--solution", "r.sol")
        self.run_tool("postsolve", "u.log", "r.sol", "--solution", "a.json")
        self.assertEqual(self.read_json("a.json")["status"], "infeasible")
        self.run_tool("check", model, "a.json", "-Dmost=1")

    def test_files_of_version_1_still_open(self):
        """These hold every transform of version 1. They are never made again."""
        stored = HERE / "version1"
        for name in ("linear", "conic"):
            log, given = stored / f"{name}.log.gz", stored / f"{name}.json"
            self.run_tool("postsolve", log, given, "--solution", "a.json")
            self.assertIn(
                "duality gap", self.run_tool("check", stored / f"{name}.cir", "a.json").stdout
            )


class Cones(ToolTest):
    def setUp(self):
        super().setUp()
        # CSDP's own command would stop after one iteration, and print.
        self.write("param.csdp", "maxiter=1\nprintlevel=1\n")

    def test_either_side_of_an_sdpa_file(self):
        for side in ("y", "x"):
            options = ["--sdpa-side", side]
            done = self.run_tool(
                "solve", THIN, *options, "--solution", "a.sol", "--stats", "s.json"
            )
            self.assertAlmostEqual(self.read_json("s.json")["objective"], 2, places=5)
            self.assertEqual(self.read_json("s.json")["before"]["psd"], [4])
            self.assertNotIn("Iter", done.stdout)
            self.run_tool("check", THIN, "a.sol", *options)

    def test_separate_runs_through_each_format(self):
        for reduced, via in [("r.dat-s", "r.sol"), ("r.dat-s", "r.json"), ("r.cbf", "r.json")]:
            self.run_tool("presolve", THIN, "--passes", "facial", "-o", reduced, "--log", "u.log")
            self.run_tool("solve", reduced, "-O0", "--solution", via)
            self.run_tool("postsolve", "u.log", via, "--solution", "a.json")
            self.assertAlmostEqual(self.read_json("a.json")["objective"], 2, places=5)
            self.run_tool("check", THIN, "a.json")

    def test_no_dual_is_still_an_answer(self):
        model = self.write("m.dat-s", "1\n1\n2\n0\n0 1 1 2 1\n1 1 1 1 1\n")
        self.assertIn(
            "no dual solution", self.run_tool("solve", model, "--solution", "a.sol").stdout
        )
        self.assertIn("without duals", self.run_tool("check", model, "a.sol").stdout)


class Geometry(ToolTest):
    def test_postsolve_unfolds_to_a_basis(self):
        model = EXAMPLES / "cover.cone"
        self.run_tool("presolve", model, "--basis", "-o", "r.mps", "--log", "u.log")
        self.run_tool("solve", "r.mps", "-O0", "--basis", "--solution", "r.sol")
        self.run_tool("postsolve", "u.log", "r.sol", "--solution", "a.json")
        self.assertAlmostEqual(self.read_json("a.json")["objective"], 64 / 7)
        self.run_tool("check", model, "a.json", "--basis")

    def test_crossover_when_the_solver_has_not_run_before(self):
        self.run_tool("solve", EXAMPLES / "cover.cone", "--basis", "--solution", "a.json")
        self.run_tool("check", EXAMPLES / "cover.cone", "a.json", "--basis")

    @unittest.skipUnless((BUILD / "conepass-mpi").exists(), "built without MPI")
    def test_two_ranks_find_the_face_that_one_does(self):
        model = self.write(
            "m.cone",
            "var x[1..9] >= 0; subject to a: sum(x) == 1;"
            "subject to b: sum(x[1..4]) + 2 * sum(x[5..9]) == 1;",
        )
        arguments = ["opt", model, "--passes", "cone-face<method=columns>,fixed-columns"]
        launch = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
        command = [*launch, BUILD / "conepass-mpi", *arguments]
        shared = subprocess.check_output(command, cwd=self.folder, text=True, timeout=100)
        self.assertEqual(shared, self.run_tool(*arguments).stdout)
        self.assertEqual(shared.count("var "), 4)


class Dumps(ToolTest):
    def test_to_standard_error(self):
        options = ["--passes", "singleton-rows,aggregate", "--print-after", "singleton-rows"]
        done = self.run_tool("opt", PRODUCTION, *options)
        self.assertEqual(done.stderr.count("# *** IR"), 1)
        self.assertIn("var make[chairs] in [0, 30]", done.stderr)

    def test_to_numbered_files_that_parse_back(self):
        options = ["--print-before-all", "--print-after-all", "--print-to", "dumps"]
        done = self.run_tool("opt", PRODUCTION, "--passes", "singleton-rows,aggregate", *options)
        files = sorted((self.folder / "dumps").iterdir())
        self.assertEqual(len(files), 4)
        self.assertEqual(files[1].name, "0002-after-singleton-rows.cir")
        self.assertEqual(self.run_tool("opt", files[-1], "-O0").stdout, done.stdout)

    def test_a_disabled_pass_does_not_run(self):
        done = self.run_tool(
            "opt", PRODUCTION, "--disable", "aggregate,sparsify", "--print-after-all"
        )
        self.assertIn("after singleton-rows", done.stderr)
        self.assertNotIn("after aggregate", done.stderr)


class BadInput(ToolTest):
    def test_each_gets_its_cause_and_status_2(self):
        model = self.write("m.cir", "cir 1\nvar x in [0, 1]\n")
        for arguments, cause in [
            ([], "Usage"),
            (["solve"], "MODEL"),
            (["solve", "none.mps"], "none.mps"),
            (["solve", "m.txt"], "extension"),
            (["solve", self.write("m.cone", "var x;\nminimize c: y;")], "m.cone:2:13: error"),
            (["solve", model, "-O7"], "-O"),
            (["solve", model, "-D", "n"], "name=value"),
            (["solve", model, "--threads", "0"], "positive"),
            (["solve", model, "--disable", "nothing"], "no pass 'nothing'"),
            (["solve", model, "--print-after", "nothing"], "no pass 'nothing'"),
            (["solve", model, "--solution", "a.txt"], ".json, .csv or .sol"),
            (["presolve", model, "-o", f"./{model}"], "overwrite"),
            (["presolve", model, "-o", "r.mps", "--log", "r.mps"], "overwrite"),
            (["presolve", model, "-o", "r.mps", "--log", "none/u.log"], "folder"),
        ]:
            self.assertIn(cause, self.run_tool(*arguments, status=2).stderr)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"m.cir", "m.cone"})


class LongRuns(ToolTest):
    def generate(self, family, n):
        families.write_mps(family, n, self.folder / "big.mps")
        return "big.mps"

    def test_output_is_the_same_for_any_number_of_threads(self):
        model = self.generate(families.network, 80_000)
        outputs = set()
        for threads in ("1", "2", "5"):
            self.run_tool("presolve", model, "-o", "r.mps", "--log", "u.log", "--threads", threads)
            outputs.add(tuple((self.folder / name).read_bytes() for name in ("r.mps", "u.log")))
        self.assertEqual(len(outputs), 1)

    def test_long_vectors_and_chains_cost_linear_work(self):
        for family in (families.star, families.chain):
            self.run_tool("solve", self.generate(family, 6000), "--no-polish", "--stats", "s.json")
            stats = self.read_json("s.json")
            self.assertEqual((stats["ending"], stats["after"]["rows"]), ("fixpoint", 0))

    def test_time_limit(self):
        options = ["--time-limit", "1e-9", "--stats", "s.json"]
        done = self.run_tool("presolve", PRODUCTION, "-o", "r.mps", *options)
        self.assertIn("time limit reached", done.stderr)
        self.assertIn("objective  1140\n", self.run_tool("solve", "r.mps").stdout)
        self.run_tool("solve", PRODUCTION, *options, status=1)
        self.assertEqual(self.read_json("s.json")["status"], "limit")

    def test_progress_shows_on_a_terminal(self):
        """The model arrives late through a pipe, so the run counts as long."""
        os.mkfifo(self.folder / "slow.cone")
        screen, terminal = pty.openpty()
        command = [BUILD / "conepass", "opt", "slow.cone", "-o", "r.cir"]
        with subprocess.Popen(command, cwd=self.folder, stderr=terminal) as child:
            with (self.folder / "slow.cone").open("w") as pipe:
                time.sleep(0.7)
                pipe.write(PRODUCTION.read_text())
            self.assertEqual(child.wait(), 0)
        os.close(terminal)
        self.assertIn(b"7 rows, 5 columns, 15 nonzeros", os.read(screen, 1000))
        os.close(screen)

    def test_interrupt_leaves_a_partly_reduced_problem(self):
        """The first dump fills the pipe, which holds presolve until the signal is sent."""
        model = self.generate(families.star, 6000)
        command = [BUILD / "conepass", "presolve", model, "-o", "r.mps", "--print-before-all"]
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.folder, text=True, **pipes) as child:
            child.stderr.readline()
            child.send_signal(signal.SIGINT)
            self.assertIn("interrupted: the problem is only partly reduced", child.stderr.read())
            self.assertEqual(child.wait(), 0)
        objectives = []
        for name in (model, "r.mps"):
            self.run_tool("solve", name, "--stats", "s.json")
            objectives.append(self.read_json("s.json")["objective"])
        self.assertAlmostEqual(*objectives)
