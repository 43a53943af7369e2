// The IR dumps of --print-before and --print-after.
#pragma once

#include "conepass/runtime/cli/arguments.hpp"
#include "conepass/runtime/pipeline/instrumentation.hpp"

namespace conepass::detail::cli {

/// Each dump is a .cir text that parses back, with a comment above it that says where it was taken.
class IrDumper final : public Instrumentation {
public:
  /// Throws an Error if the request names no pass of `catalog`, or its folder cannot be made.
  IrDumper(DumpRequest request, const Catalog &catalog);

  [[nodiscard]] bool isActive() const;
  void beforePass(const PassInfo &pass, const RewriteDriver &problem) override;
  void afterPass(const PassInfo &pass, const RewriteDriver &problem) override;

private:
  void dump(std::string_view when, const PassInfo &pass, const RewriteDriver &problem);

  DumpRequest request;
  int numDumps = 0;
};

} // namespace conepass::detail::cli
