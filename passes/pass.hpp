// What a pass is. This header is all that the author of one needs.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/passes/domain.hpp"

#include <string_view>
#include <tuple>

namespace conepass {

/// A fixpoint runs its cheaper passes until they find nothing before it tries a dearer one.
enum class Tier : std::uint8_t { Cheap, Medium, Expensive };

enum class Preserves : std::uint8_t {
  FeasibleSet, ///< every feasible point has a counterpart in the reduced problem
  Optimum,     ///< some optimum has
};

struct PassInfo {
  /// Lower-case words joined by hyphens.
  std::string_view name;
  std::string_view summary;
  Tier tier = Tier::Medium;
  Preserves preserves = Preserves::Optimum;
  /// The same as Feature::Integers in `validFor`.
  bool validForIntegers = false;
  /// The work that all its runs may spend, per row, column and nonzero that the problem has at the
  /// first. What it removes earns it more. A pipeline can say otherwise, with `<effort=N>`.
  double effort = 200;
  /// The pass is skipped on a problem with any other feature. Cones are here by default because the
  /// rewriter pins their members. A pass that takes cones also runs beside quadratic terms, whose
  /// columns are pinned for it unless it lists Feature::Quadratic.
  FeatureSet validFor{Feature::Cones};
  /// The passes that it runs with `Rewriter::runPass`, written as in a pipeline.
  std::string_view calls{};
  /// The pass is skipped on a problem that lacks one of these. To need integers is to be valid for
  /// them.
  FeatureSet needs{};

  [[nodiscard]] constexpr bool isValidFor(FeatureSet features) const {
    FeatureSet declared = validFor;
    declared.add(Feature::Integers, validForIntegers || needs.includes({Feature::Integers}));
    declared.add(Feature::Quadratic, validFor.includes({Feature::Cones}));
    return declared.includes(features) && features.includes(needs);
  }
  [[nodiscard]] constexpr bool seesQuadratic() const {
    return validFor.includes({Feature::Quadratic});
  }
};

/// Binds `pass<name=value>` in a pipeline to a member of type bool, int, double or std::string. A
/// pass lists its options in `static constexpr auto options() { return std::tuple{Option{...}}; }`.
template <class P, class T>
struct Option {
  std::string_view name;
  T P::*member;
  std::string_view help;
};
template <class P, class T>
Option(const char *, T P::*, const char *) -> Option<P, T>;

/// One object serves all runs on one problem, so it may keep state between them.
template <class P>
concept Pass = std::default_initializable<P> && requires(P pass, Rewriter &rewriter) {
  { P::info } -> std::convertible_to<PassInfo>;
  pass.run(rewriter);
};

} // namespace conepass
