#include "conepass/dsl/habits.hpp"

#include "conepass/ir/formats/common/text.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

struct Habit {
  std::string_view theirs;
  std::string_view advice;
};

constexpr std::string_view onConstraints = "a constraint begins with 'subject to'";
constexpr std::string_view onComments = "a comment begins with '#'";

constexpr auto foreignStatements = std::to_array<Habit>({
    {"s.t.", onConstraints},
    {"st", onConstraints},
    {"subj", onConstraints},
    {"subto", onConstraints},
    {"constraint", onConstraints},
    {"min", "write 'minimize'"},
    {"max", "write 'maximize'"},
    {"variable", "write 'var'"},
    {"parameter", "write 'param'"},
    {"expression", "write 'let'"},
    {"data", "give values with '=', 'from' or --data"},
    {"solve", "a model needs no such statement"},
    {"end", "a model needs no such statement"},
    {"%", onComments},
});

/// Of two that begin alike, the longer comes first.
constexpr auto foreignTokens = std::to_array<Habit>({
    {"**", "write '^' for a power"},
    {"//", onComments},
    {"/*", onComments},
    {"<>", "write '!='"},
    {"~=", "write '!='"},
    {"=<", "write '<='"},
    {"=>", "write '>=', or '==>' for an implication"},
    {":=", "write '='"},
    {"@", "write '*' for the matrix product"},
    {".T", "write A' for the transpose"},
    {"&", "write 'and'"},
    {"||", "write 'or'"},
    {"%", "write 'mod' for a remainder, or '#' for a comment"},
    {"for", "the indices come first, as in sum(i in I) x[i] and subject to c[i in I]: ..."},
});

constexpr std::string_view onPowers = "write x^p, or A.^p for each entry of a matrix";

constexpr auto foreignFunctions = std::to_array<Habit>({
    {"pow", onPowers},
    {"power", onPowers},
    {"multiply", "write a .* b"},
    {"dot", "write a' * b"},
    {"matmul", "write A * B"},
    {"transpose", "write A'"},
    {"kl_div", "write rel_entr(x, y) - x + y"},
    {"maximum", "did you mean 'max'?"},
    {"minimum", "did you mean 'min'?"},
    {"entropy", "did you mean 'entr'?"},
    {"ln", "did you mean 'log'?"},
    {"log10", "write log(x) / log(10)"},
    {"log2", "write log(x) / log(2)"},
    {"eye", "did you mean 'identity'?"},
    {"len", "did you mean 'card'?"},
    {"pnorm", "did you mean 'norm_p'?"},
    {"diff", "did you mean 'derivative'?"},
    {"differentiate", "did you mean 'derivative'?"},
    {"subs", "did you mean 'substitute'?"},
    {"exists", "write exists(i in I) and then a condition"},
    {"forall", "write forall(i in I) and then a condition"},
    {"range", "write 1..n"},
});

/// By the second argument of `norm`.
constexpr auto foreignNorms = std::to_array<Habit>({
    {"1", "norm1"},
    {"2", "norm2"},
    {"\"fro\"", "norm2"},
    {"\"nuc\"", "norm_nuclear"},
    {"\"inf\"", "norm_inf"},
    {"inf", "norm_inf"},
    {"Inf", "norm_inf"},
    {"infinity", "norm_inf"},
});

std::string_view adviceFor(std::span<const Habit> habits, std::string_view theirs) {
  const auto found = std::ranges::find(habits, theirs, &Habit::theirs);
  return found == habits.end() ? "" : found->advice;
}

/// For the habit that `text` begins with. A word must be whole.
std::string_view adviceAtStart(std::span<const Habit> habits, std::string_view text) {
  const auto found = std::ranges::find_if(habits, [&](const Habit &habit) {
    return text.starts_with(habit.theirs) && leadingWord(text) == leadingWord(habit.theirs);
  });
  return found == habits.end() ? "" : found->advice;
}

std::string asEnding(std::string_view advice) {
  return advice.empty() ? "" : fmt::format("; {}", advice);
}

std::string adviceOnBraces(std::string_view before) {
  before = trim(before);
  const auto start = std::find_if_not(before.rbegin(), before.rend(), isNameCharacter).base();
  const std::string_view word(start, before.end());
  if (word == "sum" || word == "max" || word == "min" || word == "union")
    return fmt::format("; write {}(i in I), with round brackets", word);
  return word.empty() ? "" : fmt::format("; write {}[i in I], with square brackets", word);
}

/// Whether the last line of the statement that `before` ends in begins with `var`.
bool declaresVariable(std::string_view before) {
  return leadingWord(trim(before.substr(before.find_last_of(";\n") + 1))) == "var";
}

} // namespace

std::string adviceOnSyntax(std::string_view expected, std::string_view before,
                           std::string_view rest) {
  if (expected.starts_with("a statement"))
    if (const std::string_view advice = adviceAtStart(foreignStatements, rest); !advice.empty())
      return asEnding(advice);
  if (rest.starts_with(":=") && declaresVariable(before))
    return "; for a start value write 'start' in place of ':=', and to fix a variable give it "
           "two equal bounds";
  if (rest.starts_with("==>"))
    return "; '==>' does not chain, so join the conditions before it with 'and'";
  // The parser may have taken the first character of two, as in `**`.
  if (!before.empty() && !rest.empty())
    if (const std::string_view advice =
            adviceFor(foreignTokens, std::string{before.back(), rest.front()});
        !advice.empty())
      return asEnding(advice);
  if (const std::string_view advice = adviceAtStart(foreignTokens, rest); !advice.empty())
    return asEnding(advice);
  if (rest.starts_with('{'))
    return adviceOnBraces(before);
  if (rest.starts_with(':') && expected.ends_with("']'"))
    return "; a range is written 1..n";
  const bool followsOperand = expected.starts_with('\'') && expected != "':'";
  return followsOperand && rest.starts_with('=') && !rest.starts_with("==")
             ? "; write '==' to say that two things are equal"
             : "";
}

std::string adviceOnCall(const Expr &call) {
  if (call.name() != "norm")
    return asEnding(adviceFor(foreignFunctions, call.name()));
  const bool hasOrder = call.kind == ExprKind::Call && call.operands.size() == 2;
  const std::string_view ours = adviceFor(foreignNorms, hasOrder ? call.operands[1].text : "2");
  return fmt::format("; did you mean '{}'?{}", ours.empty() ? "norm_p" : ours,
                     hasOrder && call.operands[1].text == "2"
                         ? " For the largest singular value, write 'norm_spectral'"
                         : "");
}

std::string adviceOnName(std::string_view name) {
  return equalsIgnoringCase(name, "inf") ? "; did you mean 'infinity'?" : "";
}

} // namespace conepass::detail::dsl
