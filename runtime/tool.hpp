// The conepass command, for building a tool with passes or back ends of your own.
#pragma once

#include "conepass/runtime/backend/cluster.hpp"
#include "conepass/runtime/builtin.hpp"

namespace conepass {
namespace detail {

int runTool(int argc, const char *const *argv, const Catalog &catalog,
            const Cluster &cluster = thisProcess);

} // namespace detail

/// Runs the command line with the members of a Registry. Returns the exit status.
template <class ToolRegistry = Builtin>
int main(int argc, const char *const *argv) {
  return detail::runTool(argc, argv, ToolRegistry::catalog());
}

} // namespace conepass
