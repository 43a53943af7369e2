// What the time of a solve depends on: a problem's shape, its cones, and the fill of its factor.
#pragma once

#include "conepass/ir/problem.hpp"

#include <array>
#include <optional>

namespace conepass::detail {

/// The time of each method is about a weighted sum of these.
struct Measures {
  double one = 0;
  /// Rows, columns and nonzeros, with those of Q.
  double entries = 0;
  /// The simplex method pivots a few times for each row, and a pivot reads some of the matrix.
  double rowsByEntries = 0;
  /// Exponential and power cones.
  double nonsymmetricCones = 0;
  /// The semidefinite blocks, and the sums of the squares and of the cubes of their orders.
  double matrices = 0;
  double matrixSquares = 0;
  double matrixCubes = 0;

  /// For a method that makes a matrix of every cone, and factorises a dense system of equations:
  /// the cubes of those orders, the work of forming the system, and the cube of its order.
  double denseCubes = 0;
  double denseForming = 0;
  double denseFactoring = 0;

  /// Of the sparse factor of the KKT system, without and with a dense block for each matrix.
  double factorNonzeros = 0;
  double factorFlops = 0;
  double blockFactorNonzeros = 0;
  double blockFactorFlops = 0;
};

/// With their names in --stats.
inline constexpr auto allMeasures = std::to_array<std::pair<std::string_view, double Measures::*>>(
    {{"one", &Measures::one},
     {"entries", &Measures::entries},
     {"rows_by_entries", &Measures::rowsByEntries},
     {"nonsymmetric_cones", &Measures::nonsymmetricCones},
     {"matrices", &Measures::matrices},
     {"matrix_squares", &Measures::matrixSquares},
     {"matrix_cubes", &Measures::matrixCubes},
     {"dense_cubes", &Measures::denseCubes},
     {"dense_forming", &Measures::denseForming},
     {"dense_factoring", &Measures::denseFactoring},
     {"factor_nonzeros", &Measures::factorNonzeros},
     {"factor_flops", &Measures::factorFlops},
     {"block_factor_nonzeros", &Measures::blockFactorNonzeros},
     {"block_factor_flops", &Measures::blockFactorFlops}});

class Structure {
public:
  /// `problem` outlives this, and keeps its matrices and its cones.
  Structure(const Problem &problem); // NOLINT(*-explicit-*): it stands for its problem

  const Problem &problem;

  /// Those of the factor are zero until `analyse` has been called.
  [[nodiscard]] const Measures &measures() const { return known; }
  /// Factorises the KKT system symbolically, once. That takes about as long as two steps of an
  /// interior-point method.
  void analyse() const;
  /// Takes the measures of an analysis that was made elsewhere.
  void adopt(const Measures &measures) { known = measures; }
  [[nodiscard]] bool isAnalysed() const { return known.factorNonzeros > 0; }

private:
  mutable Measures known;
};

/// Its rows, columns and nonzeros, with those of Q.
std::int64_t entriesOf(const Problem &problem);
bool hasMatrixCone(const Problem &problem);
inline bool isLp(const Problem &problem) {
  return !problem.hasCones() && !problem.isQuadratic() && !problem.hasIntegers();
}

} // namespace conepass::detail
