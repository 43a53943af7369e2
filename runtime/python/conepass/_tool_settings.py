"""The options that a user of a modelling tool would give HiGHS, with HiGHS's defaults."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from ._core import Error

Limit: TypeAlias = Literal["time", "iterations", "search", "objective"]
_LIMITS: dict[str, Limit] = {
    "mip_max_nodes": "search",
    "mip_max_leaves": "search",
    "mip_max_improving_sols": "search",
    "mip_max_stall_nodes": "search",
    "simplex_iteration_limit": "iterations",
    "ipm_iteration_limit": "iterations",
    "pdlp_iteration_limit": "iterations",
    "qp_iteration_limit": "iterations",
    "objective_bound": "objective",
    "objective_target": "objective",
}
#: A back end may stop a little before the time is up.
_MOST_OF_THE_TIME = 0.9


@dataclass(init=False)
class Settings:
    """What conepass can do itself is taken out of `options`, since any option of a back end keeps
    it from choosing the form and the method. An option that is None counts as not given.
    """

    back_end: str
    prices: bool
    time_limit: float
    gap: float
    threads: int
    verbose: bool
    relaxes: bool
    presolves: bool
    options: dict[str, Any]

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.options = options = {name: value for name, value in given.items() if value is not None}
        self.back_end = str(options.pop("back_end", "")).lower()
        self.prices = self._take_switch("prices")
        self.time_limit = self._take_number("time_limit", math.inf)
        self.gap = self._take_number("mip_rel_gap", 1e-4)
        self.threads = int(min(self._take_number("threads", 0), 2**16))
        logs = [self._take_switch(s) for s in ("output_flag", "log_to_console") if s in options]
        self.verbose = bool(logs) and all(logs)
        self.relaxes = self._take_switch("solve_relaxation")
        self.presolves = options.get("presolve") == "choose" or self._take_switch("presolve", True)
        options.pop("presolve", None)
        if not self.presolves and self.back_end in ("", "highs", "highs-ipm"):
            options["presolve"] = "off"

    def limit_after(self, seconds: float) -> Limit:
        """The limit that has ended a solve of this length."""
        others = [limit for name, limit in _LIMITS.items() if name in self.options]
        if seconds >= _MOST_OF_THE_TIME * self.time_limit:
            return "time"
        return others[0] if others else "time" if self.time_limit < math.inf else "iterations"

    def _take_number(self, name: str, default: float) -> float:
        value = self.options.pop(name, default)
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        if not number >= 0:
            raise Error(f"the option {name} takes a number that is 0 or more, not {value!r}")
        return number

    def _take_switch(self, name: str, default: bool = False) -> bool:
        value = self.options.pop(name, default)
        word = str(value).lower()
        if word not in ("true", "on", "1", "false", "off", "0"):
            raise Error(f"the option {name} is true or false, not {value!r}")
        return word in ("true", "on", "1")
