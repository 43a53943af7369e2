// The pipelines behind -O0 to -O3.
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/pipeline/pipeline.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

constexpr std::string_view cheap = R"(
  fixed-columns, singleton-rows, forcing-rows, empty-rows, dual-fixing, empty-columns,
  free-singletons, doubleton-singletons, doubleton-equations)";

constexpr std::string_view quick = R"(
  trivial-cones, sieve<effort=10>, duplicate-rows, duplicate-columns, aggregate<length=3,effort=3>,
  slack-columns)";

// The efforts keep each linear search near the cost of a few sweeps over the problem.
constexpr std::string_view thorough = R"(
  trivial-cones, sieve, split-cones, duplicate-rows, duplicate-columns,
  dominated-columns<effort=10>, aggregate<effort=20>, slack-columns, singleton-stuffing<effort=4>,
  facial<approx=d,share=0.02>, facial<approx=dd,share=0.02>, tighten-bounds<effort=8>,
  pairwise-dominance<effort=6>, sparsify<effort=12>, dependent-equations<effort=8>)";

constexpr std::string_view exhaustive = R"(
  trivial-cones, sieve, split-cones, duplicate-rows, duplicate-columns, dominated-columns,
  aggregate, slack-columns, singleton-stuffing, facial<approx=d,share=0.2>,
  facial<approx=dd,share=0.2>, facial<approx=sdd,share=0.2>, tighten-bounds, pairwise-dominance, sparsify, dependent-equations)";

} // namespace

Pipeline levelPipeline(int level, const Catalog &catalog) {
  if (level == 0)
    return {};
  const std::string_view dearer = level == 1 ? quick : level == 2 ? thorough : exhaustive;
  Pipeline pipeline = parsePipeline(
      fmt::format("fixpoint<gain={}>({}, {}), drop-bounds", level == 1 ? 0.05 : 0, cheap, dearer),
      catalog);

  const Catalog builtin = Builtin::catalog();
  for (const PassKind &kind : catalog.passes) {
    const bool isBuiltin = std::ranges::any_of(
        builtin.passes, [&](const PassKind &other) { return other.info.name == kind.info.name; });
    if (!isBuiltin && (level > 1 || kind.info.tier == Tier::Cheap))
      pipeline.front().members.push_back({.pass = kind});
  }
  return pipeline;
}

} // namespace conepass::detail
