#include "conepass/ir/formats/common/quadratic_cone.hpp"

#include "conepass/ir/formats/common/text.hpp"

#include <cmath>
#include <fmt/core.h>
#include <map>

namespace conepass::detail {
namespace {

using QuadraticTerms = std::vector<QuadraticTerm>;

/// Each pair of columns once, and none with a zero.
QuadraticTerms collectTerms(const QuadraticTerms &terms, double factor) {
  std::map<std::pair<Index, Index>, double> sums;
  for (const auto &[i, j, value] : terms)
    sums[std::minmax(i, j)] += factor * value;
  QuadraticTerms collected;
  for (const auto &[place, value] : sums)
    if (value != 0)
      collected.push_back({place.first, place.second, value});
  return collected;
}

/// Removes a negative square or a product that shares no column with another term. Terms that have
/// one are not convex.
std::optional<QuadraticTerm> takeHeadTerm(QuadraticTerms &terms) {
  std::map<Index, int> uses;
  for (const auto &[i, j, value] : terms) {
    ++uses[i];
    uses[j] += static_cast<int>(i != j);
  }
  const auto found = std::ranges::find_if(terms, [&](const QuadraticTerm &term) {
    return uses[term.i] == 1 && uses[term.j] == 1 && (term.i != term.j || term.value < 0);
  });
  if (found == terms.end())
    return std::nullopt;
  const QuadraticTerm head = *found;
  terms.erase(found);
  return head;
}

/// Throws an Error that ends the sentence "the terms are non-convex".
double signOfHead(const Problem &problem, Index j) {
  if (problem.columnLower[j] < 0 && problem.columnUpper[j] > 0)
    throw Error(
        fmt::format("a cone needs a bound that gives {} a sign", quote(problem.columnNames[j])));
  return problem.columnLower[j] >= 0 ? 1 : -1;
}

/// The heads of the cone that says: a sum of squares + `head` <= `side`.
QuadraticCone headsOf(const Problem &problem, QuadraticTerm head, double side) {
  const double first = signOfHead(problem, head.i);
  const double second = signOfHead(problem, head.j);
  const double weight = -head.value * first * second;
  if (weight < 0 || side > 0)
    throw Error("a cone has squares and a constant on its smaller side");

  QuadraticCone cone{head.i == head.j ? ConeKind::SecondOrder : ConeKind::Rotated, {}, true};
  const double root = std::sqrt(head.i == head.j ? weight : weight / 2);
  cone.members.push_back({{Entry{Col{head.i}, first * root}}});
  if (head.i != head.j)
    cone.members.push_back({{Entry{Col{head.j}, second * root}}});
  if (side < 0)
    cone.members.push_back({.constant = std::sqrt(-side)});
  return cone;
}

} // namespace

QuadraticCone coneOf(const Problem &problem, const QuadraticPart &part, double direction,
                     bool hasLinearTerms, const Source &source) {
  const std::string nonConvex =
      fmt::format("the quadratic terms of {} are non-convex, which is not supported",
                  part.row < 0 ? "the objective" : "row " + quote(problem.rowNames[part.row]));
  QuadraticTerms terms = collectTerms(part.terms, direction);
  // 2 t (1/2) >= the sum of the squares
  QuadraticCone cone{ConeKind::Rotated, {{}, {.constant = 0.5}}};
  try {
    if (const std::optional<QuadraticTerm> head =
            part.row < 0 ? std::nullopt : takeHeadTerm(terms)) {
      if (hasLinearTerms)
        throw Error("a cone has no linear terms");
      const Side side = Side::Upper * direction;
      cone = headsOf(problem, *head, direction * problem.rowBounds(part.row)[side]);
    }
  } catch (const Error &error) {
    source.fail(part.offset, fmt::format("{}; {}", nonConvex, error.what()));
  }

  std::optional<std::vector<std::vector<Entry<Col>>>> squares;
  try {
    squares = factorQuadratic(terms);
  } catch (const Error &error) {
    source.fail(part.offset, error.what());
  }
  if (!squares)
    source.fail(part.offset, nonConvex);
  for (std::vector<Entry<Col>> &square : *squares)
    cone.members.push_back({std::move(square)});
  return cone;
}

} // namespace conepass::detail
