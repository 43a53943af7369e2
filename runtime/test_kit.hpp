// Testing a pass of your own on seeded random problems. With Catch2 it takes one line:
//
//   TEST_CASE("my pass") { CHECK(conepass::testPass<MyPass>() == ""); }
#pragma once

#include "conepass/runtime/builtin.hpp"

namespace conepass {

struct PassTestOptions {
  /// By default the pass alone, to a fixpoint.
  std::string pipeline;
  /// For each kind of problem.
  int numSeeds = 300;
  /// Makes an LP from a seed, for a pass that the kit's own problems give nothing to do.
  std::function<Problem(std::uint64_t seed)> makeProblem;
};

namespace detail {

std::string testPass(const PassInfo &pass, const Catalog &catalog, const PassTestOptions &options);

} // namespace detail

/// Presolves small degenerate problems, and checks what comes back: values, duals, bases and both
/// kinds of ray, from vertices and from interior optima, and integer optima if the pass claims
/// them.
///
/// Returns nothing if all is well. Otherwise it gives the first fault, with the transform that
/// causes it and the smallest problem that shows it. A pass that never changes anything fails too.
/// `More` are further members for the registry.
template <Pass P, class... More>
std::string testPass(const PassTestOptions &options = {}) {
  return detail::testPass(P::info, Builtin::With<P, More...>::catalog(), options);
}

} // namespace conepass
