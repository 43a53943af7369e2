// Watching the rewriter, one transform at a time.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace conepass::detail {

/// Gives what is about to happen and why, as a sentence on each line. It names its subjects as
/// "row 'name'" and "column 'name'".
using Description = std::function<std::string()>;

class TransformObserver {
public:
  virtual void beforeTransform(std::string_view name, const Description &description) = 0;
  virtual void afterTransform() = 0;
  virtual void beforeVerdict(const Description &description) = 0;

protected:
  ~TransformObserver() = default;
};

} // namespace conepass::detail
