#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Partial facial reduction, after Permenter and Parrilo (arXiv 1408.4685, section 3). A
/// certificate is sought in an inner approximation of each cone's dual, which makes the search an
/// LP or a small conic problem. Each step takes a certificate of maximal rank, and steps repeat
/// until there is none.
class Facial {
public:
  static constexpr PassInfo info{.name = "facial",
                                 .summary = "Restrict cones to faces, found by auxiliary problems",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .effort = 1e6,
                                 .validFor = {Feature::Cones, Feature::Quadratic},
                                 .calls = "sieve, dependent-equations"};

  static constexpr auto options() {
    return std::tuple{
        Option{"approx", &Facial::approx,
               "d: diagonal; dd: diagonally dominant; sdd: scaled dd; fw: factor width k"},
        Option{"k", &Facial::k, "The factor width for fw"},
        Option{"share", &Facial::share,
               "The most that one search may cost, against an estimate of the solve"},
        Option{"sieve", &Facial::sieve, "Run the sieve before each step"}};
  }

  void run(Rewriter &rewriter);

private:
  /// The number of cones, and the sum of their orders.
  using Shape = std::pair<Index, std::int64_t>;
  static Shape shapeOfCones(const WorkingProblem &problem);
  [[nodiscard]] std::int64_t workLimit(const WorkingProblem &problem) const;

  std::string approx = "dd";
  int k = 3;
  bool sieve = true;
  double share = infinity;
  Shape lastShape;
};

} // namespace conepass::detail
