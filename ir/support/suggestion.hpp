// "Did you mean".
#pragma once

#include <string>
#include <string_view>

namespace conepass::detail {

/// Finds, among the names that it is shown, the one that a misspelt name was meant to be.
class Suggestion {
public:
  explicit Suggestion(std::string_view misspelt);

  void consider(std::string_view candidate);

  /// "; did you mean 'name'?", or `otherwise` if no name was near enough.
  [[nodiscard]] std::string phrase(std::string_view otherwise = "") const;

private:
  std::string misspelt;
  std::string nearest;
  /// A candidate must be nearer than this.
  std::size_t bound;
};

} // namespace conepass::detail
