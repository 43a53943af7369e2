// Products in which neither factor is constant, and the bounds that make one with a binary linear.
#pragma once

#include "conepass/dsl/evaluate/convexity.hpp"
#include "conepass/dsl/evaluate/polynomials.hpp"

#include <set>

namespace conepass::detail::dsl {

class Products {
public:
  Products(Environment &environment, Budget &budget, Emitter &emitter, ConvexityRules &convexity,
           Polynomials &polynomials)
      : environment(environment), budget(budget), emitter(emitter), convexity(convexity),
        polynomials(polynomials) {}

  Affine multiply(const Affine &a, const Affine &b, std::string_view position);
  /// The operation of this name, in a named expression.
  Affine defer(std::string_view name, std::initializer_list<Affine> operands,
               std::string_view position);

  [[nodiscard]] bool isBinary(Index column) const;
  /// The most that `value` can be by the bounds of its columns, each of which occurs once. If there
  /// is no such number, the error says which bound `user` lacks.
  [[nodiscard]] double greatest(const Affine &value, std::string_view position,
                                std::string_view user) const;

private:
  Affine multiplyByBinaries(const Affine &binaries, const Affine &y, std::string_view position);

  Environment &environment;
  Budget &budget;
  Emitter &emitter;
  ConvexityRules &convexity;
  Polynomials &polynomials;
  /// Continuous columns that are 0 or 1 wherever their factors are.
  std::set<Index> productsOfBinaries;
};

} // namespace conepass::detail::dsl
