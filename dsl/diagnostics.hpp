// Collecting a model's errors, one for each statement at most.
#pragma once

#include "conepass/ir/support/error.hpp"

#include <map>

namespace conepass::detail::dsl {

/// A model that is too large. Going on would only take time.
class LimitError : public SourceError {
public:
  using SourceError::SourceError;
};

/// Thrown at a use of a name whose declaration has an error of its own.
struct FollowOnError : std::exception {};

class Diagnostics {
public:
  /// Runs `step`, which works on the statement at `position`, and says whether it succeeded.
  bool attempt(std::string_view position, const std::function<void()> &step);

  /// Throws a SourceError with all errors so far in the order of the source, if there are any.
  void report() const;

private:
  std::multimap<std::string_view::iterator, std::string> errors;
};

} // namespace conepass::detail::dsl
