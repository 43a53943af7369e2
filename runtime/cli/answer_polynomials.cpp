#include "conepass/runtime/cli/answer_polynomials.hpp"

#include "conepass/ir/conic/spectrum.hpp"
#include "conepass/runtime/cli/text_table.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

struct ShownTerm {
  std::string_view monomial;
  double coefficient;
};

/// As a model would write it, without the terms that are at most this share of the largest.
std::string spellPolynomial(std::vector<ShownTerm> terms, double negligibleShare,
                            std::size_t maxTerms) {
  double largest = 0;
  for (const ShownTerm &term : terms)
    largest = std::max(largest, std::abs(term.coefficient));
  std::erase_if(terms, [&](const ShownTerm &term) {
    return std::abs(term.coefficient) <= negligibleShare * largest;
  });
  std::string text;
  for (const auto [monomial, coefficient] :
       std::span(terms).first(std::min(terms.size(), maxTerms))) {
    if (text.empty())
      text += coefficient < 0 ? "-" : "";
    else
      text += coefficient < 0 ? " - " : " + ";
    const std::string size = cellFor(std::abs(coefficient));
    if (monomial == "1")
      text += size;
    else
      text += size == "1" ? std::string(monomial) : fmt::format("{}*{}", size, monomial);
  }
  if (terms.size() > maxTerms)
    text += fmt::format(" + ... {} more terms; --show has them all", terms.size() - maxTerms);
  return text.empty() ? "0" : text;
}

std::string polynomialOwning(const NamedEntry &coefficient, std::string_view stem) {
  std::string name(stem);
  for (std::size_t k = 0; k + 1 < coefficient.subscripts.size(); ++k)
    name += (k == 0 ? "[" : ",") + coefficient.subscripts[k].text;
  return coefficient.subscripts.size() > 1 ? name + "]" : name;
}

bool haveSameOwner(const NamedEntry &a, const NamedEntry &b) {
  return std::equal(a.subscripts.begin(), a.subscripts.end() - 1, b.subscripts.begin(),
                    b.subscripts.end() - 1);
}

} // namespace

void printPolynomials(const NamedBlock &block, std::size_t maxTerms) {
  const std::vector<NamedEntry> &entries = block.entries;
  std::size_t numPrinted = 0;
  for (auto next = entries.begin(); next != entries.end();) {
    if (++numPrinted > maxTerms)
      return fmt::print("... more of {}; --show has them all\n", block.name);
    const NamedEntry &first = *next;
    std::vector<ShownTerm> terms;
    bool hasValue = true;
    for (; next != entries.end() && haveSameOwner(*next, first); ++next) {
      hasValue = hasValue && next->value;
      terms.push_back({next->subscripts.back().text, next->value.value_or(0)});
    }
    fmt::print("{} {}\n", polynomialOwning(first, block.name),
               hasValue ? "= " + spellPolynomial(std::move(terms), 0, maxTerms) : "has no value");
  }
}

void printSquares(const GramMatrix &gram, std::span<const double> x) {
  constexpr double negligibleShare = 1e-7;
  const auto order = static_cast<Index>(gram.monomials.size());
  std::vector<double> matrix(static_cast<std::size_t>(order) * order);
  Index column = gram.first;
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j)
      matrix[i * order + j] = matrix[j * order + i] = x[column++];

  const auto [weights, vectors] = spectrumOf(matrix, order);
  fmt::print("\n{} is the sum of\n", gram.name);
  if (weights.back() <= 0)
    fmt::print("  0\n");
  // One large coefficient does not make the others noise.
  const double negligible = negligibleShare * std::clamp(weights.back(), 0.0, 1.0);
  for (Index k = order - 1; k >= 0 && weights[k] > negligible; --k) {
    std::vector<ShownTerm> terms;
    terms.reserve(order);
    for (Index i = 0; i < order; ++i)
      terms.push_back({gram.monomials[i], std::sqrt(weights[k]) * vectors[k * order + i]});
    fmt::print("  ({})^2\n", spellPolynomial(std::move(terms), negligible / weights[k], order));
  }
}

} // namespace conepass::detail::cli
