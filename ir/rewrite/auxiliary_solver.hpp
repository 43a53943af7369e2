// How a pass gets a problem solved without knowing any solver.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Answers the rewriter's functions of the same names. Each takes from `work` what it uses, and
/// gives the status Limit if that is not enough.
class AuxiliarySolver {
public:
  virtual ~AuxiliarySolver() = default;
  virtual Solution solveAuxiliary(const Problem &problem, std::int64_t &work) const = 0;
  virtual Solution probeBounds(const Problem &equations, int lanes, std::int64_t &work) const = 0;
};

} // namespace conepass::detail
