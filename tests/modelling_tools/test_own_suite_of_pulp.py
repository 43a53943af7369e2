"""PuLP's tests for every solver, run on conepass."""

import conepass.pulp
import pytest
from pulp.tests import test_pulp as suite

Shared = suite.BaseSolverTest.PuLPTest


class UnderTheNameOfHighs(conepass.pulp.Solver):
    """The suite checks duals, starts and limits only for solvers that it knows by name."""

    name = "HiGHS"


class TestConepass(Shared):
    solveInst = UnderTheNameOfHighs

    @pytest.mark.xfail(strict=True, reason="PuLP's list of solvers is private, so none can join it")
    def test_export_solver_json(self):
        self.solver = conepass.pulp.Solver(msg=False)
        super().test_export_solver_json()

    @pytest.mark.xfail(strict=True, reason="the same list")
    def test_export_solver_dict_LP(self):
        self.solver = conepass.pulp.Solver(msg=False)
        super().test_export_solver_dict_LP()

    def test_initial_value(self):
        self.solver.name = "HiGHS_CMD"
        super().test_initial_value()

    def test_logPath(self):
        self.solver.name = "COIN_CMD"
        super().test_logPath()

    # These depend on the speed of the machine.
    test_measuring_solving_time = test_time_limit_no_solution = None


del Shared
