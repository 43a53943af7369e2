#include "conepass/passes/linear/cone_face.hpp"

#include "conepass/passes/analysis/column_cone.hpp"

namespace conepass::detail {
namespace {

/// A solver's multipliers carry noise where they should be zero.
FaceCertificate certificateOf(const ColumnCone &cone, const std::vector<double> &y) {
  double largest = 0;
  for (std::size_t i = 0; i < cone.rows.size(); ++i)
    largest = std::max(largest, std::abs(y[i]));
  FaceCertificate certificate;
  for (std::size_t i = 0; i < cone.rows.size(); ++i)
    if (std::abs(y[i]) > tolerance::cancellation * largest)
      certificate.multipliers.emplace_back(cone.rows[i], y[i]);
  return certificate;
}

} // namespace

void ConeFace::run(Rewriter &rewriter) const {
  if (method != "support" && method != "columns")
    throw Error("cone-face: 'method' is support or columns, not '" + method + "'");
  if (lanes < 1 || lanes > 4096)
    throw Error("cone-face: 'lanes' is between 1 and 4096");
  const ColumnCone cone(rewriter);
  if (testsPointedness)
    if (const std::optional<bool> pointed = cone.isPointed(rewriter))
      rewriter.remark("pointed", *pointed);

  const Solution found = method == "support" ? cone.maximalSupport(rewriter)
                                             : rewriter.probeBounds(cone.equations, lanes);
  if (found.rows.ray.size() < cone.rows.size() || found.status == Status::Limit)
    return;
  const FaceCertificate certificate = certificateOf(cone, found.rows.ray);
  if (found.status == Status::Infeasible) {
    rewriter.remark("b_in_cone", false);
    if (fixes)
      rewriter.proveInfeasible(certificate.multipliers);
    return;
  }
  const bool isOnBoundary = cone.pressesOnBound(found.rows.ray);
  rewriter.remark("b_on_boundary", isOnBoundary);
  if (isOnBoundary && fixes && !rewriter.restrictToFace(certificate))
    rewriter.remark("certificate_holds", false);
}

} // namespace conepass::detail
