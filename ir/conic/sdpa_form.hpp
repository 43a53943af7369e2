// The pair of problems that SDPA files and CSDP speak of.
#pragma once

#include "conepass/ir/conic/dual_problem.hpp"
#include "conepass/ir/conic/standard_form.hpp"

namespace conepass::detail {

/// Side y: maximise tr(F0 Y) with tr(Fk Y) = cost(k) and Y semidefinite.
/// Side x: minimise cost'x with the sum of x(k) Fk, less F0, semidefinite.
enum class SdpaSide : std::uint8_t { Y, X };

struct SdpaData {
  /// An entry of F(`matrix`), with i >= j. All but `matrix` count from zero.
  struct Entry {
    Index matrix;
    Index block;
    Index i;
    Index j;
    double value;
  };

  /// The orders, negated for diagonal blocks.
  std::vector<Index> blocks;
  std::vector<double> costs;
  /// Without zeros or repeats, ascending by block, i, j and matrix.
  std::vector<Entry> entries;
};

/// Either part is empty if it is unknown.
struct SdpaPoint {
  std::vector<double> x;
  /// For each block its packed triangle, or its diagonal.
  std::vector<std::vector<double>> y;
};

/// The problem on one side, with a cone for each block.
Problem problemOf(const SdpaData &data, SdpaSide side);

/// The side on which `problemOf` could have given this problem, if any.
std::optional<SdpaSide> sdpaShapeOf(const Problem &problem);

/// The point, or the ray, of an answer to a problem of such a shape.
SdpaPoint sdpaPointOf(const Problem &problem, SdpaSide side, const Solution &solution);

/// A problem with symmetric cones as one side of a pair.
class SdpaForm {
public:
  /// `problem` outlives this.
  SdpaForm(const Problem &problem, SdpaSide side);
  SdpaForm(const SdpaForm &) = delete;
  SdpaForm &operator=(const SdpaForm &) = delete;

  /// The side that takes the cones as they are; for an LP, the one that keeps the objective's sign.
  static SdpaSide naturalSide(const Problem &problem);

  [[nodiscard]] const SdpaData &data() const { return pair; }
  /// `status` is that of side y, and says whether `point` is an optimum or a ray.
  [[nodiscard]] Solution recover(Status status, const SdpaPoint &point) const;

private:
  std::optional<DualProblem> dual;
  StandardForm standard;
  SdpaData pair;
};

} // namespace conepass::detail
