"""conepass as a solver of Pyomo. Importing this module makes `SolverFactory("conepass")` work."""

import contextlib
import datetime
import io
import math
import time
from collections.abc import Iterable, Iterator
from importlib import metadata
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.tee import TeeStream, capture_output
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core import Suffix, TraversalStrategy
from pyomo.core.staleflag import StaleFlagManager

from ._conflict import Conflict
from ._core import Error
from ._problem import Vector
from ._pyomo_model import PyomoModel
from ._tool_model import Outcome
from ._tool_settings import Settings

__all__ = ["Solver", "conflict"]

#: By the limit that was reached, or else by the status.
_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "infeasible_or_unbounded": TerminationCondition.infeasibleOrUnbounded,
    "failed": TerminationCondition.error,
    "time": TerminationCondition.maxTimeLimit,
    "iterations": TerminationCondition.iterationLimit,
    "search": TerminationCondition.iterationLimit,
    "objective": TerminationCondition.objectiveLimit,
}


def _config() -> Any:
    config = BranchAndBoundConfig()
    for name, description in (
        ("warmstart_discrete_vars", "Start an integer solve from the values of the variables."),
        ("prices", "Give the duals of an integer model, with the integers fixed at their optimum."),
    ):
        config.declare(name, ConfigValue(False, Bool, description))
    return config


class Solver(SolverBase):  # type: ignore[misc]
    """`solver_options` are those of HiGHS. `results.extra_info.solution` is conepass's own."""

    CONFIG = _config()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        """Empty if the package runs from a build folder."""
        try:
            return tuple(int(n) for n in metadata.version("conepass").split(".") if n.isdigit())
        except metadata.PackageNotFoundError:
            return ()

    def solve(self, model: Any, **settings: Any) -> Any:
        began, results = time.perf_counter(), Results()
        results.timing_info.start_timestamp = datetime.datetime.now(datetime.timezone.utc)
        config = results.solver_config = self.config(value=settings, preserve_implicit=True)
        timer = results.timing_info.timer = config.timer or HierarchicalTimer()
        results.solver_name, results.solver_version = self.name, self.version()
        StaleFlagManager.mark_all_as_stale()

        with _timed(timer, "pass model"):
            arrays = PyomoModel(model)
        with _timed(timer, "optimize"):
            outcome, results.solver_log = _solve_with_log(arrays, config)
        _describe(outcome, results, has_objective=arrays.objective is not None)
        results.solution_loader = _Loader(model, arrays, outcome)
        self._message = outcome.message

        if config.raise_exception_on_nonoptimal_result and outcome.solution.status != "optimal":
            raise _explained(util.NoOptimalSolutionError, outcome.message)
        if config.load_solutions:
            if outcome.solution.objective is None:
                raise _explained(util.NoFeasibleSolutionError, outcome.message)
            with _timed(timer, "load solution"):
                results.solution_loader.load_solution()
        results.timing_info.wall_time = time.perf_counter() - began
        return results


def conflict(model: Any, time_limit: float = math.inf) -> Conflict:
    """The constraints of `model`, and bounds of its variables, that cannot all hold."""
    return PyomoModel(model, with_objective=False).conflict(time_limit)


class _LegacySolver(LegacySolverWrapper, Solver):  # type: ignore[misc]
    """What the `SolverFactory` of `pyomo.environ` makes."""

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self, model: Any, *args: Any, warmstart: bool = False, prices: bool = False, **settings: Any
    ) -> Any:
        config = self.config
        before = config.warmstart_discrete_vars, config.prices
        config.warmstart_discrete_vars, config.prices = warmstart or before[0], prices or before[1]
        try:
            results = super().solve(model, *args, **settings)
        finally:
            config.warmstart_discrete_vars, config.prices = before
        results.solver.message = self._message
        return results


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, block: Any, arrays: PyomoModel, outcome: Outcome) -> None:
        self._block, self._solution = block, outcome.solution
        self._variables, self._constraints = arrays.variables, arrays.constraints
        self._why_none = outcome.message
        if outcome.is_integer and outcome.solution.objective is not None:
            self._why_none = "An integer model has duals only with prices=True."

    def get_number_of_solutions(self) -> int:
        return int(self._solution.objective is not None)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        values = self._known(self._solution.columns.value, util.NoSolutionError)
        found = ComponentMap(zip(self._variables, values, strict=True))
        if vars_to_load is None:
            return found
        return ComponentMap((v, found.get(v, v.value)) for v in vars_to_load)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        costs = self._known(self._solution.columns.dual, util.NoReducedCostsError)
        found = ComponentMap(zip(self._variables, costs, strict=True))
        if vars_to_load is None:
            return found
        return ComponentMap((v, found.get(v, 0.0)) for v in vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        duals = self._known(self._solution.rows.dual, util.NoDualsError)
        found = dict(zip(self._constraints, duals, strict=True))
        if cons_to_load is None:
            return found
        try:
            return {constraint: found[constraint] for constraint in cons_to_load}
        except KeyError as error:
            raise Error(f"the constraint '{error.args[0]}' took no part in the solve") from None

    def load_import_suffixes(self) -> None:
        """The outermost suffix of each name is filled, and the others are emptied."""
        sources = {"dual": self.get_duals, "rc": self.get_reduced_costs}
        order = TraversalStrategy.BreadthFirstSearch
        for suffix in self._block.component_objects(Suffix, active=True, descent_order=order):
            if suffix.import_enabled():
                suffix.clear()
                if source := sources.pop(suffix.local_name, None):
                    suffix.update(source())

    def _known(self, numbers: Vector | None, error: Any) -> list[float]:
        if numbers is None:
            raise _explained(error, self._why_none)
        # Adding zero turns -0.0 into 0.0.
        return list((numbers + 0.0).tolist())


@contextlib.contextmanager
def _timed(timer: Any, step: str) -> Iterator[None]:
    timer.start(step)
    try:
        yield
    finally:
        timer.stop(step)


def _explained(error: Any, cause: str) -> Any:
    return error(f"{cause} {error.default_message}")


def _solve_with_log(arrays: PyomoModel, config: Any) -> tuple[Outcome, str]:
    options = {
        "time_limit": config.time_limit,
        "threads": config.threads,
        "mip_rel_gap": config.rel_gap,
        "mip_abs_gap": config.abs_gap,
        "prices": config.prices,
    }
    settings = Settings(options | config.solver_options.value())
    # A log makes independent parts take turns, so there is none unless someone reads it.
    settings.verbose = bool(config.tee)
    start = arrays.values() if config.warmstart_discrete_vars else None
    log = io.StringIO()
    with contextlib.ExitStack() as stack:
        if config.tee:
            stack.enter_context(capture_output(TeeStream(log, *config.tee), capture_fd=True))
        outcome = arrays.solve(settings, start)
    return outcome, log.getvalue() or outcome.log


def _describe(outcome: Outcome, results: Any, *, has_objective: bool) -> None:
    solution = outcome.solution
    results.termination_condition = _CONDITIONS[outcome.limit or solution.status]
    if solution.status == "optimal":
        results.solution_status = SolutionStatus.optimal
    elif solution.objective is not None:
        results.solution_status = SolutionStatus.feasible
    if has_objective:
        results.incumbent_objective, results.objective_bound = solution.objective, solution.bound
    results.timing_info.conepass_time = outcome.seconds
    results.extra_info.iteration_count = outcome.iterations
    results.extra_info.mip_node_count = outcome.nodes
    results.extra_info.solution = solution


SolverFactory.register("conepass", doc="conepass's presolve, in front of the back end that suits")(
    Solver, _LegacySolver
)
