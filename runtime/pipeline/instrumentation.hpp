// Hooks around each run of a pass.
#pragma once

#include "conepass/ir/rewrite/rewrite_driver.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

class Instrumentation {
public:
  virtual ~Instrumentation() = default;
  virtual void beforePass(const PassInfo & /*pass*/, const RewriteDriver & /*problem*/) {}
  virtual void afterPass(const PassInfo & /*pass*/, const RewriteDriver & /*problem*/) {}
};

} // namespace conepass::detail
