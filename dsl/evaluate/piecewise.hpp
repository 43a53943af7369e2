// Piecewise-linear functions. How one is lowered depends on where its value goes, so its rows wait
// until that is known.
#pragma once

#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/dsl/evaluate/emitter.hpp"

#include <map>

namespace conepass::detail::dsl {

enum class Curvature : std::int8_t { Concave = -1, Affine = 0, Convex = 1 };

class PiecewiseFunctions {
public:
  explicit PiecewiseFunctions(Emitter &emitter) : emitter(emitter) {}

  /// The column for the value at `x`, which is affine.
  Affine add(const Affine &x, Breakpoints graph);
  /// Whether the column only bounds the value of such a function.
  [[nodiscard]] bool isBound(Index column) const { return bounding.contains(column); }
  [[nodiscard]] bool empty() const { return bounding.empty(); }
  /// If `column` is such a bound, and not from the side that suits, it becomes the value itself.
  void require(Index column, Curvature wanted);
  /// Adds the rows of the new functions that need no binaries.
  void endStatement();

private:
  struct Function {
    std::string name;
    Affine x;
    Breakpoints graph;
    Curvature curvature;
  };

  void addLines(Index column, const Function &function);
  void addGraph(Index column, const Function &function);

  Emitter &emitter;
  std::map<Index, Function> bounding;
  /// Those before this column have their rows.
  Index firstWaiting = 0;
};

} // namespace conepass::detail::dsl
