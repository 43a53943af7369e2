// Functions of a problem's columns that are no part of the problem, but that an answer shows.
#pragma once

#include "conepass/ir/problem.hpp"

#include <functional>

namespace conepass::detail {

/// Each formula is affine in the columns and in the results of calls. The arguments of a call are
/// formulas too, which use only the calls before it. In a problem with n columns, the index n + i
/// in a term stands for the dual of row i.
struct Formulas {
  struct Shape {
    Index rows;
    Index columns;
  };

  struct Call {
    std::string name;
    bool isBuiltin = true;
    /// The entries of the arguments are the formulas from here on, row by row.
    Index first = 0;
    std::vector<Shape> shapes;
    /// Empty if the function is not known.
    std::function<double(std::span<const Shape>, std::span<const double>)> evaluate;

    [[nodiscard]] std::int64_t numEntries() const;
  };

  /// In a term, the result of call k has the index -1 - k. This maps each of the two to the other.
  static constexpr Index flip(Index k) { return -1 - k; }

  [[nodiscard]] Index size() const { return names.size(); }
  /// Whether all indices are in range, for a problem with so many columns and rows together.
  [[nodiscard]] bool fit(Index numInputs) const;
  /// `x` holds the columns and then the duals. A formula that has no value there gives NaN.
  [[nodiscard]] std::vector<double> valuesAt(std::span<const double> x) const;

  /// An argument has an empty name.
  NameList names;
  std::vector<double> constants;
  SparseMatrix terms;
  std::vector<Call> calls;
};

} // namespace conepass::detail
