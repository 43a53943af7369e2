"""Every include runs from a folder to one that lies below it. See docs/architecture.md."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# From the bottom up. The folders of one line may not include each other.
LAYERS = """
    ir/support
    ir
    ir/cones
    ir/check
    ir/conic ir/repair ir/undo ir/working
    ir/transforms
    ir/rewrite
    ir/formats/common
    ir/formats/cbf ir/formats/cir ir/formats/mps ir/formats/sdpa
    ir/formats/lp
    ir/formats/solution
    ir/formats

    dsl
    dsl/atoms
    dsl/check dsl/data dsl/evaluate dsl/parse
    dsl/lower

    passes
    passes/analysis
    passes/chordal passes/conic passes/fold passes/integer passes/linear
    passes/symmetry
    passes/builtin

    runtime/backend
    runtime/pipeline
    runtime/builtin
    runtime/reformulation runtime/solvers
    runtime/presolve
    runtime/driver
    runtime/io runtime/workbench
    runtime/testing
    runtime
    runtime/diagnosis
    runtime/cli
    runtime/programs runtime/python
"""
HEIGHTS = {name: k for k, line in enumerate(LAYERS.splitlines()) for name in line.split()}
BUILDS_ON = {"ir": [], "dsl": ["ir"], "passes": ["ir"], "runtime": ["ir", "dsl", "passes"]}


def faults(path: str, text: str) -> list[str]:
    """What is wrong with the includes of the file at `path`, which is relative to the root."""
    folder, part = path.rpartition("/")[0], path.partition("/")[0]
    if folder not in HEIGHTS:
        return [f"{folder} has no layer"]
    found = []
    for name in re.findall(r'^\s*#\s*include\s*(?:"|<(?=conepass/))([^">]+)', text, re.M):
        target = name.removeprefix("conepass/").rpartition("/")[0]
        is_below = target in HEIGHTS and HEIGHTS[target] < HEIGHTS[folder]
        is_visible = target.partition("/")[0] in [part, *BUILDS_ON[part]]
        if not name.startswith("conepass/"):
            found.append(f"{path} includes {name} without its full path")
        elif target != folder and not (is_below and is_visible):
            found.append(f"{path} includes {name}, which is not below it")
    return found


class Layers(unittest.TestCase):
    def test_the_sources_follow_the_order(self):
        found, folders = [], set()
        for part in BUILDS_ON:
            for file in (ROOT / part).rglob("*"):
                if file.suffix in (".cpp", ".hpp", ".h"):
                    folders.add(file.parent.relative_to(ROOT).as_posix())
                    found += faults(file.relative_to(ROOT).as_posix(), file.read_text())
        self.assertEqual(found, [])
        self.assertEqual(folders, set(HEIGHTS))

    def test_a_wrong_include_is_found(self):
        for path, name in [
            ("ir/support/a.hpp", "conepass/ir/problem.hpp"),
            ("ir/undo/a.hpp", "conepass/ir/working/editor.hpp"),
            ("passes/a.hpp", "conepass/dsl/atom.hpp"),
            ("ir/a.hpp", "rewrite/rewriter.hpp"),
            ("ir/new/a.hpp", "conepass/ir/problem.hpp"),
        ]:
            self.assertEqual(len(faults(path, f'#include "{name}"\n')), 1, path)


if __name__ == "__main__":
    unittest.main()
