// Which rows and columns of a Problem the modeller declared, so that answers can use those terms.
#pragma once

#include "conepass/ir/formulas.hpp"

namespace conepass::detail {

/// A run of rows, columns or formulas, each named `name` or `name[subscripts]`.
struct Declaration {
  std::string name;
  Index line = 0;
  /// That line of the model.
  std::string source;
  Index first = 0;
  Index count = 0;
  /// Only one triangle of the matrix, or of each of a family, has rows or columns.
  bool isSymmetric = false;
  /// The rows hold bounds on atoms, so their values are not those of the modeller's expression.
  bool hasAtoms = false;
  /// For a matrix inequality, its place among the cones on rows.
  Index cone = -1;
  /// The rows of a matrix inequality hold the negative of the modeller's expression.
  bool isNegated = false;
  /// The subscripts that name a row of a symmetric matrix. As many more name its column.
  Index sideArity = 1;

  // These only shape how an answer is shown, so a log does not keep them.
  /// The entries are coefficients, and the last subscript of each is its monomial.
  bool isPolynomial = false;
  /// What the model calls each subscript. It may end early, and a name may be empty.
  std::vector<std::string> indexNames;
};

/// The semidefinite Q for which a polynomial is m'Qm, and so a sum of squares.
struct GramMatrix {
  /// That of its constraint, with subscripts.
  std::string name;
  /// The entries of m.
  std::vector<std::string> monomials;
  /// The lower triangle of Q is the columns from here on, row by row.
  Index first = 0;
};

/// The rows and columns that no declaration covers are helpers, which lowering added.
struct Outline {
  /// Empty for a model that did not come from the modelling language, and so has no helpers.
  std::string file;
  std::vector<Declaration> variables;
  std::vector<Declaration> constraints;
  /// The named expressions, as runs of `formulas`.
  std::vector<Declaration> expressions;
  Formulas formulas;

  // A log does not keep these.
  std::vector<GramMatrix> gramMatrices;
  /// The columns that the model gives a start value, with that value.
  std::vector<std::pair<Index, double>> start;

  [[nodiscard]] bool empty() const { return file.empty(); }
};

struct OutlinedProblem {
  Problem problem;
  Outline outline;
  /// The data files that were read for it.
  std::vector<std::string> dataFiles;
};

} // namespace conepass::detail
