// What the fuzzer exercises. A target may refuse its input with an Error. Any other exception, like
// a sanitizer's report, is a fault.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace conepass::testing {

struct FuzzTarget {
  std::string_view name;
  void (*run)(std::string_view input);
  /// Inputs that it accepts, for the fuzzer to start from.
  std::vector<std::string> (*seeds)();
};

std::span<const FuzzTarget> fuzzTargets();

} // namespace conepass::testing
