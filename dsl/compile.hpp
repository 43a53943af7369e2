// The modelling language: from the text of a .cone file to the IR.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/support/error.hpp"

#include <span>
#include <string>

namespace conepass::detail::dsl {

/// `-D name=value`: replaces the value of a scalar parameter.
struct Definition {
  std::string name, value;
};

/// Parses, checks and lowers a model. Of two definitions of one name, the last counts.
Problem compile(const Source &source, std::span<const Definition> definitions = {});

} // namespace conepass::detail::dsl
