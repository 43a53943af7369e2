"""The ways into conepass. Each takes a problem, and gives its status and objective."""

import ctypes
import json
import os
import subprocess
import tempfile
from functools import cache, partial
from pathlib import Path

import conepass
import cvxpy as cp
import numpy as np
from conepass.cvxpy import Presolved

BUILD = Path(os.environ["CONEPASS_BUILD"])


def through_python(problem, solver=""):
    """This is a thin layer on the C++ Presolver."""
    solution = conepass.presolve(problem).solve(solver)
    return solution.status, solution.objective


def through_command(problem):
    with tempfile.TemporaryDirectory() as folder:
        model, answer = Path(folder) / "m.cir", Path(folder) / "a.json"
        conepass.write(model, problem)
        command = [BUILD / "conepass", "solve", model, "--solution", answer]
        subprocess.run(command, capture_output=True, check=False)
        solution = json.loads(answer.read_text())
    return solution["status"], solution.get("objective")


def _structure(*kinds):
    return type(
        "Struct", (ctypes.Structure,), {"_fields_": [(f"f{k}", t) for k, t in enumerate(kinds)]}
    )


_INT, _REAL, _POINTER = ctypes.c_int32, ctypes.c_double, ctypes.c_void_p
_Cone = _structure(_INT, _INT, _REAL, _INT, _POINTER)
_Problem = _structure(*[_INT] * 3, _REAL, *[_POINTER] * 9, _INT, _INT, _POINTER, _POINTER)
_Solution = _structure(_INT, _REAL, *[_POINTER] * 12)


@cache
def _library():
    library = ctypes.CDLL(str(BUILD / "runtime" / "libconepass.so"))
    library.conepass_create.restype = _POINTER
    return library


def through_c(problem):
    library, matrix = _library(), problem.matrix
    arrays = [problem.cost, problem.column_lower, problem.column_upper]
    arrays += [problem.integer.astype(np.uint8), problem.row_lower, problem.row_upper]
    arrays += [matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data]
    members = [np.c_[cone.index, cone.i, cone.j].ravel() for cone in problem.row_cones]
    cones = (_Cone * len(members))(
        *(
            _Cone(["soc", "rotated", "psd"].index(c.kind), c.order, 0, len(c.index), m.ctypes.data)
            for c, m in zip(problem.row_cones, members, strict=True)
        )
    )
    pointers = [array.ctypes.data for array in arrays]
    given = _Problem(*matrix.shape, 0, 0, *pointers, 0, len(cones), None, ctypes.addressof(cones))
    presolver, solution = _POINTER(library.conepass_create()), _Solution()
    assert library.conepass_presolve(presolver, ctypes.byref(given)) == 0
    assert library.conepass_solve(presolver, ctypes.byref(solution)) == 0
    library.conepass_free(presolver)
    statuses = ["optimal", "infeasible", "unbounded", "infeasible_or_unbounded", "limit", "failed"]
    return statuses[solution.f0], solution.f1


def _in_cone(cone, entries):
    if cone.kind == "soc":
        return cp.SOC(entries[0], entries[1:])
    if cone.kind == "rotated":
        return cp.quad_over_lin(entries[2:], entries[1]) <= 2 * entries[0]
    places = np.zeros((cone.order, cone.order), int)
    places[cone.i, cone.j] = places[cone.j, cone.i] = np.arange(len(cone.i))
    return cp.reshape(entries[places.ravel()], places.shape, order="C") >> 0


def through_cvxpy(problem, solver):
    x = cp.hstack([cp.Variable(integer=bool(whole)) for whole in problem.integer])
    rows, is_linear = problem.matrix @ x, np.ones(len(problem.row_lower), bool)
    constraints = []
    for cone in problem.row_cones:
        constraints.append(_in_cone(cone, (rows - problem.row_lower)[cone.index]))
        is_linear[cone.index] = False
    for values, lower, upper, chosen in [
        (rows, problem.row_lower, problem.row_upper, is_linear),
        (x, problem.column_lower, problem.column_upper, True),
    ]:
        for bound, sign in [(lower, 1), (upper, -1)]:
            if (kept := np.flatnonzero(np.isfinite(bound) & chosen)).size:
                constraints.append(sign * values[kept] >= sign * bound[kept])
    objective = problem.cost @ x + problem.offset
    if problem.quadratic is not None:
        objective += cp.quad_form(x, problem.quadratic, assume_PSD=True) / 2
    model = cp.Problem(cp.Minimize(objective), constraints)
    try:
        model.solve(solver=Presolved("HIGHS" if problem.integer.any() else solver))
    except cp.SolverError:
        return "failed", None
    return model.status, model.value


DOORS = {
    "cvxpy-auto": partial(through_cvxpy, solver="AUTO"),
    "python": through_python,
    "command": through_command,
    "c": through_c,
    "cvxpy-clarabel": partial(through_cvxpy, solver="CLARABEL"),
    "cvxpy-scs": partial(through_cvxpy, solver="SCS"),
}
