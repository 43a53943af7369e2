"""A presolver for linear, second-order and semidefinite programs."""

import importlib
from types import ModuleType

from ._conflict import Conflict, Member
from ._core import Error
from ._model import Answer, Model
from ._model_file import read, write
from ._presolve import Presolved, check, conflict, presolve
from ._problem import Cone, Problem
from ._solution import Part, Report, Solution

__all__ = [
    "Answer",
    "Cone",
    "Conflict",
    "Error",
    "Member",
    "Model",
    "Part",
    "Presolved",
    "Problem",
    "Report",
    "Solution",
    "check",
    "conflict",
    "presolve",
    "read",
    "write",
]


def __getattr__(name: str) -> ModuleType:
    """The modelling tools are optional, and slow to import."""
    if name in ("cvxpy", "linopy", "pulp", "pyomo", "scipy"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module 'conepass' has no attribute '{name}'")
