// Compiling a model, and reading what it lowered to.
#pragma once

#include "conepass/dsl/compile.hpp"

#include "support/catch.hpp"

#include <fmt/core.h>

namespace conepass::testing {

using detail::dsl::CompileOptions;
using Lines = std::vector<std::string>;

inline Problem compile(std::string_view text, const CompileOptions &options = {},
                       std::string_view file = "m.cone") {
  Problem problem = detail::dsl::compile({file, text}, options).problem;
  verify(problem);
  return problem;
}

inline std::string errorOf(std::string_view text, const CompileOptions &options = {},
                           std::string_view file = "m.cone") {
  try {
    compile(text, options, file);
  } catch (const Error &error) {
    return error.what();
  }
  return "no error";
}

/// An @ in the model marks where the caret belongs.
inline void refuses(std::string text, std::string_view message) {
  INFO(text);
  const std::size_t caret = text.find('@');
  CHECK_THAT(errorOf(text.erase(caret, 1)),
             mentions(fmt::format("m.cone:1:{}: error: {}", caret + 1, message)));
}

inline Lines columns(const Problem &problem) {
  Lines lines;
  for (Index j = 0; j < problem.numColumns(); ++j)
    lines.push_back(fmt::format("{} {} {}{}", problem.columnNames[j], problem.columnLower[j],
                                problem.columnUpper[j], problem.integer[j] ? " integer" : ""));
  return lines;
}

inline Lines rows(const Problem &problem) {
  const SparseMatrix byRow = detail::transpose(problem.matrix, problem.numRows());
  Lines lines;
  for (Index i = 0; i < problem.numRows(); ++i) {
    std::string terms;
    for (Index k = byRow.start[i]; k < byRow.start[i + 1]; ++k)
      terms += fmt::format(" {:+}{}", byRow.value[k], problem.columnNames[byRow.index[k]]);
    lines.push_back(fmt::format("{}: {} <={} <= {}", problem.rowNames[i], problem.rowLower[i],
                                terms, problem.rowUpper[i]));
  }
  return lines;
}

} // namespace conepass::testing
