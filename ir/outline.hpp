// Which rows and columns of a Problem the modeller declared, so that answers can use those terms.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

/// A run of rows or columns, each named `name` or `name[subscripts]`.
struct Declaration {
  std::string name;
  Index line = 0;
  /// That line of the model.
  std::string source;
  Index first = 0;
  Index count = 0;
  /// Only one triangle of the matrix has rows or columns.
  bool isSymmetric = false;
  /// The rows hold bounds on atoms, so their values are not those of the modeller's expression.
  bool hasAtoms = false;
  /// For a matrix inequality, its place among the cones on rows.
  Index cone = -1;
};

/// The rows and columns that no declaration covers are helpers, which lowering added.
struct Outline {
  /// Empty for a model that did not come from the modelling language, and so has no helpers.
  std::string file;
  std::vector<Declaration> variables;
  std::vector<Declaration> constraints;

  [[nodiscard]] bool empty() const { return file.empty(); }
};

struct OutlinedProblem {
  Problem problem;
  Outline outline;
  /// The data files that were read for it.
  std::vector<std::string> dataFiles;
};

} // namespace conepass::detail
