// The functions of the language that are not atoms: they are affine, or take only constants.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace conepass::detail::dsl {

struct Function {
  /// Up to Ord they look at the order of a set. From Derivative to Evaluate they take a
  /// polynomial. From Diag on they give a matrix, and from Identity on they take its size.
  enum class Kind : std::uint8_t {
    First,
    Last,
    Prev,
    Next,
    PrevWrapping,
    NextWrapping,
    Ord,
    Numeric,
    Card,
    Dual,
    SumOfSquares,
    Derivative,
    Substitute,
    Evaluate,
    Sum,
    Prod,
    Trace,
    Inner,
    Diag,
    Vec,
    Identity,
    Zeros,
    Ones
  };

  std::string_view name;
  Kind kind;
  std::size_t arity = 1;
  /// Applies to each entry of a constant.
  double (*numeric)(double) = nullptr;
};

inline constexpr auto functions = [] {
  using enum Function::Kind;
  return std::to_array<Function>({
      {"sum", Sum},
      {"prod", Prod},
      {"dual", Dual},
      {"sos", SumOfSquares},
      {"derivative", Derivative, 2},
      {"substitute", Substitute, 3},
      {"evaluate", Evaluate, 3},
      {"trace", Trace},
      {"inner", Inner, 2},
      {"diag", Diag},
      {"vec", Vec},
      {"identity", Identity},
      {"zeros", Zeros, 2},
      {"ones", Ones, 2},
      {"card", Card},
      {"first", First},
      {"last", Last},
      {"prev", Prev, 2},
      {"next", Next, 2},
      {"prevw", PrevWrapping, 2},
      {"nextw", NextWrapping, 2},
      {"ord", Ord, 2},
      {"sqrt", Numeric, 1, [](double x) { return std::sqrt(x); }},
      {"exp", Numeric, 1, [](double x) { return std::exp(x); }},
      {"log", Numeric, 1, [](double x) { return std::log(x); }},
      {"sin", Numeric, 1, [](double x) { return std::sin(x); }},
      {"cos", Numeric, 1, [](double x) { return std::cos(x); }},
      {"floor", Numeric, 1, [](double x) { return std::floor(x); }},
      {"ceil", Numeric, 1, [](double x) { return std::ceil(x); }},
      {"round", Numeric, 1, [](double x) { return std::round(x); }},
  });
}();

} // namespace conepass::detail::dsl
