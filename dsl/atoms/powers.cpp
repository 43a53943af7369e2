// The atoms that become power cones. Such a cone (a, b, c) says that a^e b^(1 - e) >= |c|.
#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/dsl/atoms/families.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl::atoms {
namespace {

void powerCone(AtomBuilder &builder, Affine a, Affine b, Affine c, double e) {
  if (!(0 < e && e < 1))
    throw Error("its exponent is too large, or too near to 0");
  if (e == 0.5)
    builder.cone(ConeKind::Rotated, {std::move(a), 0.5 * b, std::move(c)});
  else
    builder.cone(ConeKind::Power, {std::move(a), std::move(b), std::move(c)}, e);
}

bool isEven(double exponent) { return std::fmod(exponent, 2) == 0; }

double powerValue(Arguments arguments) { return std::pow(number(arguments), number(arguments, 1)); }
/// Unless the exponent is even, x cannot be negative.
void steepPower(AtomBuilder &builder, const Affine &t, Arguments arguments) {
  powerCone(builder, t, 1, scalar(arguments), 1 / number(arguments, 1));
  if (!isEven(number(arguments, 1)))
    builder.nonnegative(scalar(arguments));
}
void root(AtomBuilder &builder, const Affine &t, Arguments arguments) {
  powerCone(builder, scalar(arguments), 1, t, number(arguments, 1));
}
void negativePower(AtomBuilder &builder, const Affine &t, Arguments arguments) {
  powerCone(builder, t, scalar(arguments), 1, 1 / (1 - number(arguments, 1)));
}

/// The norm without power cones for this p, or null.
const Atom *simplerNorm(double p) {
  if (p < 1)
    throw Error(fmt::format("a norm needs a p of at least 1, not {}", p));
  if (p == 1 || p == 2)
    return &named(p == 1 ? "norm1" : "norm2");
  return p == infinity ? &named("norm_inf") : nullptr;
}
double normPValue(Arguments arguments) {
  const double p = number(arguments, 1);
  if (const Atom *norm = simplerNorm(p))
    return norm->evaluate(arguments);
  const double largest = named("norm_inf").evaluate(arguments);
  if (largest == 0)
    return 0;
  const auto add = [&](double sum, double x) { return sum + std::pow(std::abs(x) / largest, p); };
  return largest * std::pow(fold(arguments, 0, add), 1 / p);
}
/// Each |x|^p is at most r t^(p - 1), and the r add up to at most t.
void normP(AtomBuilder &builder, const Affine &t, Arguments arguments) {
  const double p = number(arguments, 1);
  if (const Atom *norm = simplerNorm(p))
    return norm->expand(builder, t, arguments);
  Affine rest = t;
  for (const Affine &x : arguments[0].entries) {
    const Affine r = builder.variable();
    powerCone(builder, r, t, x, 1 / p);
    rest -= r;
  }
  builder.nonnegative(std::move(rest));
}

/// Each entry whose weight is not zero, with its share of all weights.
std::vector<std::pair<Affine, double>> sharesOf(Arguments arguments) {
  const std::vector<double> weights = constantsOf(arguments[1]);
  if (std::ssize(weights) != arguments[0].size())
    throw Error(
        fmt::format("it has {} entries, but {} weights", arguments[0].size(), weights.size()));
  const double total = fold(arguments.subspan(1), 0, std::plus());
  if (!(0 < total && total < infinity) || std::ranges::min(weights) < 0)
    throw Error("its weights must be finite and not negative, and one must be positive");
  std::vector<std::pair<Affine, double>> shares;
  for (std::size_t k = 0; k < weights.size(); ++k)
    if (weights[k] > 0)
      shares.emplace_back(arguments[0].entries[k], weights[k] / total);
  return shares;
}
double weightedMeanValue(Arguments arguments) {
  double logarithm = 0;
  for (const auto &[x, share] : sharesOf(arguments))
    logarithm += share * std::log(x.constant);
  return std::exp(logarithm);
}
/// The mean of the first two, then that of this mean and the third, and so on.
void weightedMean(AtomBuilder &builder, const Affine &t, Arguments arguments) {
  auto shares = sharesOf(arguments);
  if (shares.size() == 1)
    shares.push_back(shares[0]);
  auto [mean, weight] = shares[0];
  for (std::size_t k = 1; k < shares.size(); ++k) {
    const auto &[x, share] = shares[k];
    const Affine next = k + 1 == shares.size() ? t : builder.variable();
    weight += share;
    powerCone(builder, x, mean, next, share / weight);
    mean = next;
  }
}

} // namespace

std::span<const Atom> powers() {
  static constexpr auto table = std::to_array<Atom>({
      {"norm_p", {{magnitudes, {Number, Monotonicity::Constant}}}, normPValue, normP, Convex, true},
      {"weighted_geo_mean",
       {{increasing, {Entries, Monotonicity::Constant}}},
       weightedMeanValue,
       weightedMean,
       Concave,
       true},
  });
  return table;
}

} // namespace conepass::detail::dsl::atoms

namespace conepass::detail::dsl {

const Atom &powerAtom(double exponent) {
  using namespace atoms;
  static constexpr auto byExponent = std::to_array<Atom>({
      {"power", {eachDecreasing, eachConstant}, powerValue, negativePower, Convex, true},
      {"power", {eachIncreasing, eachConstant}, powerValue, root, Concave, true},
      {"power", {magnitude, eachConstant}, powerValue, steepPower, Convex, true},
  });
  return exponent == 2 ? named("square") : byExponent.at(exponent < 0 ? 0 : exponent < 1 ? 1 : 2);
}

} // namespace conepass::detail::dsl
