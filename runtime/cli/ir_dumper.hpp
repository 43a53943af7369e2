// The IR dumps of --print-before, --print-after and --print-changed.
#pragma once

#include "conepass/runtime/cli/arguments.hpp"
#include "conepass/runtime/pipeline/instrumentation.hpp"
#include "conepass/runtime/reformulation/reformulation.hpp"
#include "conepass/runtime/workbench/change_tracker.hpp"

namespace conepass::detail::cli {

/// Each dump but a diff is a .cir text that parses back, with a comment above it that says where it
/// was taken.
class IrDumper final : public Instrumentation {
public:
  /// Throws an Error if the request names no pass of `catalog` and no reformulation, or nothing in
  /// `problem`, or its folder cannot be made.
  IrDumper(DumpRequest request, const Catalog &catalog, const Problem &problem);

  [[nodiscard]] bool isActive() const;
  void beforePipeline(const RewriteDriver &problem) override;
  void beforePass(const PassInfo &pass, const RewriteDriver &problem) override;
  void afterPass(const PassInfo &pass, const RewriteDriver &problem) override;
  void dump(const Problem &before, const Reformulation &step);

private:
  [[nodiscard]] bool wantsBefore(std::string_view name) const;
  [[nodiscard]] bool wantsAfter(std::string_view name) const;
  void dump(std::string_view when, std::string_view name, const Problem &problem);
  void write(std::string_view when, std::string_view name, std::string_view extension,
             std::string_view body);

  DumpRequest request;
  NameFilter filter;
  std::optional<ChangeTracker> tracker;
  std::size_t numTransforms = 0;
  int numDumps = 0;
};

} // namespace conepass::detail::cli
