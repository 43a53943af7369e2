// The phases of the front end, in order. Each throws at the first error.
#pragma once

#include "conepass/dsl/syntax.hpp"
#include "conepass/ir/problem.hpp"

namespace conepass::detail::dsl {

/// The tree points into the text of `source`.
Model parse(const Source &source);

/// Resolves names to slots, types every expression, and refuses what is not linear.
void check(const Source &source, Model &model);

/// Evaluates a checked model into rows and columns.
Problem lower(const Source &source, const Model &model);

} // namespace conepass::detail::dsl
