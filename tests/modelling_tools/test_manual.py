import re
import subprocess
import sys
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "tools.md").read_text()


@pytest.mark.parametrize(
    "section", [s for s in PAGE.split("\n## ") if "```python" in s], ids=lambda s: s.split()[0]
)
def test_the_examples_of_a_section_print_what_it_shows(section, capfd):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", section, re.S):
        exec(block, names)
    assert capfd.readouterr().out == "".join(re.findall(r"```text\n(.*?)```", section, re.S))


def test_a_tool_is_imported_only_when_it_is_used():
    script = "import sys, conepass; conepass.scipy, conepass.pulp; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-B", "-c", script], text=True).split()
    assert {"pulp", "pyomo", "linopy", "pypsa", "cvxpy"} & set(loaded) == {"pulp"}
