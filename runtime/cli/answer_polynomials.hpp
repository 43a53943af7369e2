// Polynomials and sums of squares on the terminal.
#pragma once

#include "conepass/ir/formats/solution/named_answer.hpp"

namespace conepass::detail::cli {

/// A line for each polynomial of `block`, with at most `maxTerms` terms.
void printPolynomials(const NamedBlock &block, std::size_t maxTerms);

/// The squares that add up to m'Qm at the point `x`, the largest first.
void printSquares(const GramMatrix &gram, std::span<const double> x);

} // namespace conepass::detail::cli
