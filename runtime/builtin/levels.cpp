#include "conepass/runtime/builtin/levels.hpp"

#include "conepass/runtime/builtin/catalog.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// These treat alike what is alike, so they leave a problem's symmetry whole.
constexpr std::string_view symmetric = R"(
  fixed-columns, singleton-rows, forcing-rows, empty-rows, dual-fixing, empty-columns)";

constexpr std::string_view cheap = "free-singletons, doubleton-singletons, doubleton-equations";

constexpr std::string_view quick = R"(
  trivial-cones, sieve<effort=10>, duplicate-rows, duplicate-columns, aggregate<length=3,effort=3>,
  slack-columns)";

// The efforts keep each linear search near the cost of a few sweeps over the problem.
constexpr std::string_view thorough = R"(
  quadratic-epigraph,
  trivial-cones, cones-to-rows, shrink-cones, redundant-cones, duplicate-cones, compress-norms,
  normal-equations,
  sieve, split-cones, duplicate-rows, duplicate-columns,
  dominated-columns<effort=10>, aggregate<effort=20,length-with-cones=3>,
  slack-columns, singleton-stuffing<effort=4>,
  facial<approx=d,share=0.02>, facial<approx=dd,share=0.02>, symmetry, tighten-bounds<effort=8>,
  pairwise-dominance<effort=6>, sparsify<effort=12>, dependent-equations<effort=8>)";

constexpr std::string_view exhaustive = R"(
  quadratic-epigraph,
  trivial-cones, cones-to-rows, shrink-cones, redundant-cones, duplicate-cones, compress-norms,
  normal-equations,
  sieve, split-cones, duplicate-rows, duplicate-columns, dominated-columns,
  aggregate, slack-columns, singleton-stuffing, facial<approx=d,share=0.2>,
  facial<approx=dd,share=0.2>, facial<approx=sdd,share=0.2>, symmetry, tighten-bounds,
  pairwise-dominance, sparsify, dependent-equations)";

/// The manager skips these on a problem without integer columns.
constexpr std::string_view integer = R"(
  integer-stuffing, substitute-integers, dual-bounds, dual-substitution, implied-integers,
  tighten-coefficients, divide-rows, joint-dual-fixing, integer-dominance, merge-cliques, probing,
  enumerate)";

/// docs/passes.md derives the two shares.
constexpr std::string_view folding = "fold<keep=0.8,keep-with-basis=0.5>, symmetry";

std::string_view blockMethodOf(Target target) {
  return target == Target::FirstOrder       ? "first-order"
         : target == Target::SparseInterior ? "sparse"
         : target == Target::DenseInterior  ? "dense"
                                            : "interior";
}

std::string levelText(int level, Target target) {
  if (level == 1)
    return fmt::format("fixpoint<gain=0.05>({}, {}, {}), drop-bounds", symmetric, cheap, quick);
  const std::string all =
      fmt::format("fixpoint{}({}, {}, {}, {})", level == 2 ? "<patience=1,yield=0.001>" : "",
                  symmetric, cheap, level == 2 ? thorough : exhaustive, integer);
  const std::string face = level == 2 ? "" : "cone-face<pointed=false,effort=20000>, " + all + ",";
  return fmt::format("fixpoint({}), {}, {}, {} chordal<method={}>, drop-bounds", symmetric, folding,
                     all, face, blockMethodOf(target));
}

} // namespace

Pipeline levelPipeline(int level, const Catalog &catalog, Target target) {
  if (level == 0)
    return {};
  const Catalog builtin = builtinCatalog();
  Pipeline pipeline = parsePipeline(levelText(level, target), builtin);
  // It leaves the rows worse conditioned, which costs such a method more steps.
  if (target == Target::FirstOrder)
    removePass(pipeline, "sparsify");

  std::vector<PassKind> own = catalog.passes;
  std::erase_if(own, [&](const PassKind &kind) {
    return std::ranges::count(builtin.passes, kind.create, &PassKind::create) > 0;
  });
  // A built-in pass of the same name gives way. Its place and its options need not suit the user's.
  for (const PassKind &kind : own)
    removePass(pipeline, kind.info.name);

  for (const PassKind &kind : own) {
    if (level == 1 && kind.info.tier != Tier::Cheap)
      continue;
    // Nothing says that a user's pass keeps symmetry, so it stays out of the fixpoint before fold.
    for (Stage &stage : std::span(pipeline).subspan(level == 1 ? 0 : 1))
      if (!stage.pass)
        stage.members.push_back(parsePipeline(kind.info.name, catalog).front());
  }
  return pipeline;
}

Pipeline choosePipeline(const std::optional<std::string> &text, int level,
                        std::span<const std::string> disabled, const Catalog &catalog,
                        Target target) {
  if (level < 0 || level > 3)
    throw Error(fmt::format("the levels are 0 to 3, not {}", level));
  Pipeline pipeline = text ? parsePipeline(*text, catalog) : levelPipeline(level, catalog, target);
  for (const std::string &name : disabled)
    removePass(pipeline, catalog.pass(name).info.name);
  return pipeline;
}

} // namespace conepass::detail
