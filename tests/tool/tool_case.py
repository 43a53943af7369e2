"""Running the built tools in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
EXAMPLES = ROOT / "examples"
BUILD = Path(os.environ["CONEPASS_BUILD"])


class ToolCase(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_tool(self, *arguments, status=0, tool="conepass"):
        command = [BUILD / tool, *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def read_json(self, name):
        return json.loads((self.folder / name).read_text())

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name
