// Replacing a cone by smaller ones, or by linear constraints.
#pragma once

#include "conepass/ir/cones/face_certificate.hpp"
#include "conepass/ir/rewrite/integer_operations.hpp"

namespace conepass::detail {

class ConeOperations : public IntegerOperations {
public:
  using IntegerOperations::IntegerOperations;

  /// Checks the certificate on the data. If it holds, restricts each cone to the face that it
  /// exposes and makes the bounds and sides that it uses tight, or proves infeasibility.
  bool restrictToFace(const FaceCertificate &certificate);

  /// Cuts a semidefinite or nonnegative cone into the diagonal blocks of equal `groups`, which has
  /// a number below the order for each index. A block of order 1 becomes a bound or a side. Some
  /// optimum is zero between the blocks; members there become columns fixed at zero, or free rows.
  void splitCone(Cone cone, std::span<const Index> groups);

  /// The tail of a second-order cone is constant, which leaves a bound on its head. `equations`
  /// has, for each entry of the tail, its empty row or an equation that holds its column alone.
  void boundHead(Cone cone, std::span<const Row> equations);
};

} // namespace conepass::detail
