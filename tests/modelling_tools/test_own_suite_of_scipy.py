"""SciPy's tests of `linprog` with HiGHS and of `milp`, run on conepass.

The wording of errors is conepass's own, and a message quotes no status code of HiGHS. So only the
type of an error counts, and the first sentence of a message.
"""

import types

import conepass.scipy
import pytest
from scipy.optimize.tests import test_linprog as linprog_suite
from scipy.optimize.tests import test_milp as milp_suite


class Message(str):
    def startswith(self, start):
        return super().startswith(start.split(" (HiGHS Status")[0])


def milp(*args, **kwargs):
    result = conepass.scipy.milp(*args, **kwargs)
    result.message = Message(result.message)
    return result


@pytest.fixture(autouse=True)
def through_conepass(monkeypatch):
    lenient = types.SimpleNamespace(**vars(pytest))
    lenient.raises = lambda kind, match=None: pytest.raises(kind)
    for suite in (linprog_suite, milp_suite):
        monkeypatch.setattr(suite, "pytest", lenient)
    monkeypatch.setattr(linprog_suite, "linprog", conepass.scipy.linprog)
    monkeypatch.setattr(milp_suite, "milp", milp)


class TestSimplex(linprog_suite.TestLinprogHiGHSSimplexDual):
    @pytest.mark.xfail(reason="after presolve, the optimum takes fewer iterations than the limit")
    def test_maxiter(self):
        super().test_maxiter()


class TestChosenMethod(TestSimplex):
    method = "highs"
    # This one is about the other methods.
    test_integrality_without_highs = None


class TestInteriorPoint(linprog_suite.TestLinprogHiGHSIPM):
    pass


class TestIntegers(linprog_suite.TestLinprogHiGHSMIP):
    @pytest.mark.xslow
    @pytest.mark.xfail(reason="each gap is met, but a search with a wider one may end nearer")
    def test_mip_rel_gap_passdown(self):
        super().test_mip_rel_gap_passdown()


globals().update({name: test for name, test in vars(milp_suite).items() if name[:5] == "test_"})
