// The phases of the front end, in order. Each goes on with the next statement after an error.
#pragma once

#include "conepass/dsl/compile.hpp"
#include "conepass/dsl/diagnostics.hpp"
#include "conepass/dsl/syntax.hpp"

namespace conepass::detail::dsl {

/// The tree points into the text of `source`.
Model parse(const Source &source, Diagnostics &diagnostics);

/// Resolves names to slots, and types every expression.
void check(const Source &source, Model &model, Diagnostics &diagnostics);

/// Evaluates a checked model into rows and columns. Shapes and convexity are checked here, since
/// they depend on the data.
OutlinedProblem lower(const Source &source, Model &model, const CompileOptions &options,
                      Diagnostics &diagnostics);

} // namespace conepass::detail::dsl
