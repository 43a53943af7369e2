// The pipelines behind -O0 to -O3.
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/pipeline/pipeline.hpp"

namespace conepass::detail {
namespace {

constexpr std::string_view quick = R"(
  fixpoint<gain=0.05>(
    fixed-columns, singleton-rows, forcing-rows, empty-rows, dual-fixing, empty-columns,
    free-singletons, doubleton-equations,
    duplicate-rows, duplicate-columns, aggregate<length=3,effort=3>, slack-columns),
  drop-bounds)";

// The efforts keep each search near the cost of a few sweeps over the problem. -O3 lifts them.
constexpr std::string_view thorough = R"(
  fixpoint(
    fixed-columns, singleton-rows, forcing-rows, empty-rows, dual-fixing, empty-columns,
    free-singletons, doubleton-singletons, doubleton-equations,
    duplicate-rows, duplicate-columns, dominated-columns<effort=10>, aggregate<effort=20>,
    slack-columns, singleton-stuffing<effort=4>,
    tighten-bounds<effort=8>, pairwise-dominance<effort=6>, sparsify<effort=12>,
    dependent-equations<effort=8>),
  drop-bounds)";

} // namespace

Pipeline levelPipeline(int level, const Catalog &catalog) {
  if (level == 0)
    return {};
  Pipeline pipeline = parsePipeline(level == 1 ? quick : thorough, catalog);
  if (level == 3)
    for (Stage &stage : pipeline.front().members)
      stage.effort = Stage{}.effort;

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
