"""Pyomo's tests for new solver interfaces: those that it runs on HiGHS, and the one for SOS."""

import importlib
import re
from unittest import mock

import conepass.pyomo
import pyomo.environ as pyo
import pytest

SOLVERS = "pyomo.contrib.solver.solvers"
with (
    mock.patch(f"{SOLVERS}.highs.Highs", conepass.pyomo.Solver),
    mock.patch(f"{SOLVERS}.scip.scip_direct.ScipDirect", conepass.pyomo.Solver),
):
    suite = importlib.import_module("pyomo.contrib.solver.tests.solvers.test_solvers")

CASES = [
    pytest.param(case, name, id=name)
    for case in (suite.TestDualSignConvention, suite.TestSolvers, suite.TestLegacySolverInterface)
    for name in dir(case)
    if re.fullmatch(r"test_\w+_\d+_highs|test_sos_\d+_scip_direct", name)
]


def test_the_suite_was_found():
    assert len(CASES) >= 40


@pytest.mark.parametrize(("case", "name"), CASES)
def test_conepass_passes(case, name, monkeypatch):
    factory = pyo.SolverFactory
    monkeypatch.setattr(pyo, "SolverFactory", lambda _: factory("conepass"))
    # The suite looks into the private attributes of what it takes for HiGHS.
    monkeypatch.setattr(suite, "Highs", type(None))
    case(name).debug()
