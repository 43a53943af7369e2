// The conepass command, for building a tool with passes of your own.
#pragma once

#include "conepass/runtime/builtin.hpp"

namespace conepass {
namespace detail {

int runTool(int argc, const char *const *argv, const Catalog &catalog);

} // namespace detail

/// Runs the command line with the passes and transforms of a Registry. Returns the exit status.
template <class ToolRegistry = Builtin>
int main(int argc, const char *const *argv) {
  return detail::runTool(argc, argv, ToolRegistry::catalog());
}

} // namespace conepass
