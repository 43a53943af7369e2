#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// The conversion method of Fukuda, Kojima, Murota and Nakata (2001). The entries of a matrix that
/// the problem uses form a graph. Edges are added until it is chordal, and then each of its cliques
/// gets a cone of its own. See Vandenberghe and Andersen (2015) for the theory.
class Chordal {
public:
  static constexpr PassInfo info{
      .name = "chordal",
      .summary = "Decompose sparse semidefinite cones into their cliques",
      .tier = Tier::Expensive,
      .preserves = Preserves::FeasibleSet,
      .validForIntegers = true,
      .effort = 2000,
      .validFor = {Feature::Cones, Feature::Quadratic},
      .calls = "trivial-cones, free-singletons, doubleton-equations, empty-columns"};

  static constexpr auto options() {
    return std::tuple{
        Option{"method", &Chordal::method,
               "The back end: dense (CSDP), sparse (Clarabel), interior (the cheaper of the two) "
               "or first-order (SCS)"},
        Option{"keep", &Chordal::keep,
               "Decompose only if at most this share of the estimated cost is left"},
        Option{"always", &Chordal::always, "Decompose even where it does not pay"},
        Option{"merge", &Chordal::merge, "Merge cliques where that saves cost"}};
  }

  void run(Rewriter &rewriter) const;

private:
  std::string method = "interior";
  double keep = 0.5;
  bool always = false;
  bool merge = true;
};

} // namespace conepass::detail
