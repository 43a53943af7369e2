#include "conepass/dsl/diagnostics.hpp"

#include "conepass/dsl/limits.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {

bool Diagnostics::attempt(std::string_view position, const std::function<void()> &step) {
  try {
    step();
    return true;
  } catch (const FollowOnError &) {
    return false;
  } catch (const SourceError &error) {
    errors.emplace(position.begin(), error.what());
    if (errors.size() == maxErrors || dynamic_cast<const LimitError *>(&error) != nullptr)
      report();
    return false;
  }
}

void Diagnostics::report() const {
  if (errors.empty())
    return;
  std::string text;
  for (const auto &[position, message] : errors)
    text += (text.empty() ? "" : "\n") + message;
  if (errors.size() > 1)
    text += fmt::format("\n{}{} errors", errors.size() == maxErrors ? "stopped after " : "",
                        errors.size());
  throw SourceError(text);
}

} // namespace conepass::detail::dsl
