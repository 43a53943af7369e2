#include "conepass/ir/formats/common/discrete.hpp"
#include "conepass/ir/formats/common/name_scope.hpp"
#include "conepass/ir/formats/common/quadratic.hpp"
#include "conepass/ir/formats/common/spaces.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/common/warning_list.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/lp/lp_lexer.hpp"
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/support/interval.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

LpRelation flipped(LpRelation relation) {
  return static_cast<LpRelation>(-static_cast<int>(relation));
}

class LpParser {
public:
  LpParser(const Source &source, bool relaxes) : source(source), relaxes(relaxes), lexer(source) {}

  Problem parse(const WarningHandler &warn, bool keepsQ, std::optional<Sense> sense) && {
    parseObjective();
    problem.sense = sense.value_or(problem.sense);
    for (LpSection section{}; (section = takeSection()) != LpSection::End;)
      while (!seesSection(section))
        if (section == LpSection::Constraints)
          parseConstraint();
        else if (section == LpSection::Bounds)
          parseBound();
        else if (section == LpSection::OrderedSets)
          parseOrderedSetItem();
        else
          parseColumnType(section);
    if (!lexer.atEnd())
      warnings.add(lexer.offset(), "the text after End is ignored");

    finishColumns();
    nameRows();
    Problem result = std::move(builder).finish();
    for (const QuadraticPart &part : quadratics)
      if (!relaxes &&
          std::ranges::count(discrete.indicators, part.row, &DiscreteFeatures::Indicator::row) > 0)
        source.fail(part.offset, "an indicator constraint must be linear");
    lowerDiscreteFeatures(result, std::move(discrete), relaxes, source, warnings);
    addQuadratics(result, std::move(quadratics), keepsQ, source);
    warnings.report(source, warn);
    return result;
  }

private:
  // Sections.

  /// A keyword may also be a name, or a label. What follows it on its line tells.
  [[nodiscard]] bool seesSection(LpSection within) const {
    LpLexer ahead = lexer;
    const LpKeyword *keyword = ahead.takeKeyword();
    if (keyword == nullptr)
      return lexer.atEnd();
    const bool isKnownName = columns.find(LpLexer(lexer).takeName()).has_value();
    if (keyword->isRare && (isKnownName || within == LpSection::Minimize))
      return false;
    if (within == LpSection::OrderedSets)
      return lexer.beginsLine() && !ahead.sees(":") &&
             (!isKnownName || ahead.beginsLine() || ahead.atEnd());
    if (within >= LpSection::Generals)
      return !isKnownName || (!lexer.isIndented() && (ahead.beginsLine() || ahead.atEnd()));
    if (ahead.beginsLine() || ahead.atEnd())
      return true;
    if (ahead.sees(":"))
      return false;
    const bool goesOn = ahead.takeWord("free") || ahead.takeRelation() || ahead.takeSigns() != 0;
    return !goesOn || (keyword->section > within && !keyword->isRare && !isKnownName &&
                       keyword->spelling.size() > 3);
  }

  LpSection takeSection() {
    const std::size_t offset = lexer.offset();
    const LpKeyword *keyword = lexer.takeKeyword();
    if (keyword == nullptr)
      lexer.expected("'+', '-' or a section such as Subject To");
    // Some programs write every header, whether or not anything follows it.
    if (keyword->section != LpSection::End && keyword->section >= LpSection::OrderedSets &&
        seesSection(LpSection::OrderedSets))
      return LpSection::OrderedSets;
    if (keyword->spelling == "lazy constraints")
      skipLaziness();
    if (keyword->section == LpSection::Unsupported)
      source.fail(offset, fmt::format("section {} ({}) is not supported",
                                      quote(source.text.substr(offset, keyword->spelling.size())),
                                      keyword->feature));
    if (keyword->section == LpSection::OrderedSets && relaxes)
      warnings.add(offset, "the special ordered sets are dropped, which relaxes the problem");
    if (keyword->section < LpSection::Constraints)
      source.fail(offset, "several objectives are not supported");
    return keyword->section;
  }

  /// Gurobi ends the header with a number that says how lazy the constraints are.
  void skipLaziness() {
    if (LpLexer ahead = lexer; !ahead.beginsLine() && ahead.takeNumber() && ahead.beginsLine())
      lexer.resumeFrom(ahead);
  }

  void parseObjective() {
    const std::size_t offset = lexer.offset();
    const LpKeyword *keyword = lexer.takeKeyword();
    if (keyword == nullptr || keyword->section > LpSection::Maximize)
      source.fail(offset, lexer.atEnd() && keyword == nullptr ? "the file holds no LP model"
                                                              : "expected Minimize or Maximize");
    if (lexer.sees(":"))
      lexer.fail("a colon here belongs to the format of lp_solve; only that of CPLEX is read");
    if (LpLexer(lexer).takeWord("multi-objectives"))
      lexer.fail("multi-objectives (several objectives) are not supported");
    problem.sense = keyword->section == LpSection::Maximize ? Sense::Maximize : Sense::Minimize;
    problem.objectiveName = lexer.takeLabel();
    if (!seesSection(LpSection::Minimize))
      problem.offset = parseSum(-1);
    if (LpLexer ahead = lexer;
        !ahead.takeLabel().empty() && LpLexer(lexer).takeKeyword() == nullptr)
      lexer.fail("several objectives are not supported; is Subject To missing?");
  }

  // Sums.

  Index takeColumn() {
    const std::string_view name = lexer.takeName();
    if (name.empty())
      lexer.expected("a variable");
    if (const std::optional<Index> j = columns.find(name))
      return *j;
    if (equalsIgnoringCase(name, "nan") || equalsIgnoringCase(name, "inf") ||
        equalsIgnoringCase(name, "infinity"))
      source.fail(offsetOf(name), "a coefficient must be a finite number, not " + quote(name));
    checkLookAlikes(name);
    const Index j = builder.addColumn(name, 0, infinity);
    columns.insert(j);
    hasLower.push_back(false);
    return j;
  }

  /// What a word processor makes of a blank or a minus would otherwise begin a new column.
  void checkLookAlikes(std::string_view name) {
    if (std::ranges::none_of(name, continuesCharacter))
      return;
    if (trimUnicode(name) != name)
      source.fail(offsetOf(name), "a name cannot begin or end with a space");
    const std::string_view stem = name.substr(0, name.find_first_of("[("));
    constexpr std::string_view minus = "\u2212";
    for (const std::string_view dash :
         {"\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\u2212"}) {
      const std::size_t at = stem.find(dash);
      if (at == std::string_view::npos)
        continue;
      if (at == 0 || dash == minus)
        source.fail(offsetOf(name) + at, "this is not the minus sign of LP; write '-'");
      warnings.add(offsetOf(name) + at, "this dash is no minus sign, so {} is one name", name);
    }
  }

  [[nodiscard]] std::size_t offsetOf(std::string_view token) const {
    return token.data() - source.text.data();
  }

  std::optional<double> takeCoefficient() {
    const std::size_t offset = lexer.offset();
    const std::optional<double> number = lexer.takeNumber();
    if (number && std::isinf(*number))
      source.fail(offset, "a coefficient must be finite, which in LP is below 1e20");
    return number;
  }

  /// Adds the terms to `row`, or to the objective if that is negative. Returns the constant.
  double parseSum(Index row) {
    double constant = 0;
    for (double sign = lexer.takeSigns() < 0 ? -1 : 1; sign != 0; sign = lexer.takeSigns()) {
      if (lexer.sees("[")) {
        parseQuadratic(row, sign);
        continue;
      }
      const std::optional<double> number = takeCoefficient();
      const bool isProduct = number && lexer.take("*");
      if (number && !isProduct &&
          (LpLexer(lexer).takeName().empty() || (row < 0 && endsObjective()))) {
        constant += sign * *number;
        continue;
      }
      const Index j = takeColumn();
      if (lexer.sees("^") || lexer.sees("*"))
        lexer.fail("quadratic terms go in square brackets");
      if (row < 0)
        problem.cost[j] += sign * number.value_or(1);
      else
        builder.addTerm(j, sign * number.value_or(1));
    }
    return constant;
  }

  /// After a number: whether what follows is the next section, and not that number's variable.
  [[nodiscard]] bool endsObjective() const {
    LpLexer ahead = lexer;
    const LpKeyword *keyword = ahead.takeKeyword();
    return keyword != nullptr &&
           (lexer.beginsLine() ? seesSection(LpSection::Minimize)
                               : keyword->spelling.find(' ') != std::string_view::npos);
  }

  void parseQuadratic(Index row, double outerSign) {
    if (quadratics.empty() || quadratics.back().row != row)
      quadratics.push_back({row, lexer.offset()});
    std::vector<QuadraticTerm> &terms = quadratics.back().terms;
    const std::size_t first = terms.size();
    lexer.take("[");
    for (double sign = lexer.takeSigns() < 0 ? -1 : 1; sign != 0 && !lexer.sees("]");
         sign = lexer.takeSigns()) {
      const double value = outerSign * sign * takeCoefficient().value_or(1);
      const Index i = takeColumn();
      if (lexer.take("*"))
        terms.push_back({i, takeColumn(), value});
      else if (lexer.take("^") && lexer.takeNumber() == 2)
        terms.push_back({i, i, value});
      else
        lexer.expected("a square or a product, as in x ^ 2 or x * y");
    }
    if (!lexer.take("]"))
      lexer.expected("'+', '-' or ']'");
    if (lexer.take("/")) {
      if (lexer.takeNumber() != 2)
        lexer.fail("quadratic terms can only be divided by 2");
      for (QuadraticTerm &term : std::span(terms).subspan(first))
        term.value /= 2;
    } else if (row < 0) {
      lexer.expected("'/ 2' after the objective's quadratic terms");
    }
  }

  // Constraints and bounds.

  void restrict(Interval &bounds, LpRelation relation, double value, std::size_t offset) const {
    if (relation != LpRelation::Less)
      bounds.lower = value;
    if (relation != LpRelation::Greater)
      bounds.upper = value;
    if (bounds.lower == infinity || bounds.upper == -infinity)
      source.fail(offset, "this makes a lower bound infinity or an upper bound minus infinity");
  }

  /// Reads `number relation` before `parseMiddle`, and `relation number` after it; one is enough.
  void parseRelations(const std::function<Interval()> &parseMiddle, Interval &bounds) {
    const std::size_t offset = lexer.offset();
    LpLexer ahead = lexer;
    const std::optional<double> left = ahead.takeBound();
    const std::optional<LpRelation> first = left ? ahead.takeRelation() : std::nullopt;
    // In `0 >= -1` the left is an empty sum.
    LpLexer further = ahead;
    const bool hasLeft =
        first && !(further.takeBound() && (further.beginsLine() || further.atEnd()));
    if (hasLeft)
      lexer.resumeFrom(ahead);
    bounds = parseMiddle();
    if (hasLeft)
      restrict(bounds, flipped(*first), *left, offset);

    const std::optional<LpRelation> second = lexer.takeRelation();
    if (!second && hasLeft)
      return;
    if (!second)
      lexer.expected("'+', '-', '<=', '>=' or '='");
    if (hasLeft && (*first != *second || *first == LpRelation::Equal))
      source.fail(offset, "a range has two '<=' or two '>='");
    const std::optional<double> right = lexer.takeBound();
    if (!right)
      lexer.expected("a number");
    restrict(bounds, *second, *right, offset);
  }

  /// Takes the `b = 1 ->` that makes a constraint conditional, if it is there.
  void takeIndicator() {
    LpLexer ahead = lexer;
    const std::string_view name = ahead.takeName();
    const std::optional<double> value = !name.empty() && ahead.takeRelation() == LpRelation::Equal
                                            ? ahead.takeNumber()
                                            : std::nullopt;
    if (value && !relaxes && ahead.sees("<->"))
      ahead.fail("'<->' is not supported, only '->'; --relax drops the constraint");
    if (!value || !(ahead.take("->") || ahead.take("<->")))
      return;
    discrete.indicators.push_back({problem.numRows(), takeColumn(), *value, name});
    lexer.resumeFrom(ahead);
  }

  void parseConstraint() {
    const std::string_view label = lexer.takeLabel();
    takeIndicator();
    double constant = 0;
    Interval sides{};
    parseRelations(
        [&] {
          if (!LpLexer(lexer).takeRelation())
            constant = parseSum(problem.numRows());
          return Interval::whole();
        },
        sides);
    if (lexer.sees("->") || lexer.sees("<->"))
      lexer.fail("an indicator constraint begins with a binary column, '= 0' or '= 1', and '->'");
    if (!lexer.beginsLine() && !seesSection(LpSection::Constraints) &&
        LpLexer(lexer).takeLabel().empty())
      lexer.fail("a constraint ends with its right side, which is one number");

    const Index i = builder.addRow(label, sides.lower - constant, sides.upper - constant);
    if (!label.empty() && !rows.insert(i))
      source.fail(offsetOf(label), fmt::format("row {} is declared twice", quote(label)));
  }

  void parseBound() {
    const std::size_t offset = lexer.offset();
    if (LpLexer ahead = lexer; !ahead.takeName().empty() && ahead.takeWord("free")) {
      makeFree(takeColumn(), offset);
      lexer.resumeFrom(ahead);
      return;
    }
    Index j = 0;
    Interval given{};
    parseRelations(
        [&] {
          j = takeColumn();
          return Interval{NAN, NAN};
        },
        given);
    if (!std::isnan(given.lower)) {
      problem.columnLower[j] = given.lower;
      hasLower[j] = true;
    }
    if (!std::isnan(given.upper))
      problem.columnUpper[j] = given.upper;
    if (problem.columnLower[j] > problem.columnUpper[j])
      crossed.emplace_back(j, offset);
  }

  /// Clp and Cbc write an upper bound without a lower one as `x <= 3`, and then `x Free`.
  void makeFree(Index j, std::size_t offset) {
    if (!hasLower[j] && problem.columnUpper[j] < infinity) {
      warnings.add(offset, "the upper bound given earlier stays, as Cbc, SCIP and Gurobi read it; "
                           "CPLEX and HiGHS drop it");
    } else {
      if (hasLower[j] && !problem.columnBounds(j).isWhole())
        warnings.add(offset, "this replaces the bounds given earlier");
      problem.columnUpper[j] = infinity;
    }
    problem.columnLower[j] = -infinity;
  }

  /// The head of a set, as in `name: S2::`, or a member, as in `x:1`.
  void parseOrderedSetItem() {
    if (relaxes)
      return lexer.skipWord();
    LpLexer ahead = lexer;
    const std::string_view name = ahead.takeName();
    for (LpLexer head : {lexer, ahead.take(":") ? ahead : lexer})
      if (const std::string_view type = head.takeName(); head.take(":") && head.take(":")) {
        if (!equalsIgnoringCase(type, "s1") && !equalsIgnoringCase(type, "s2"))
          lexer.fail("the type of an ordered set is S1 or S2");
        discrete.sets.push_back({name, type[1] - '0'});
        return lexer.resumeFrom(head);
      }
    if (discrete.sets.empty())
      lexer.expected("the head of an ordered set, such as 's: S1::'");
    if (!columns.find(name))
      lexer.expected("a variable that the model has");
    const Index j = takeColumn();
    const std::optional<double> weight = lexer.take(":") ? lexer.takeBound() : std::nullopt;
    if (!weight)
      lexer.expected("a colon and a weight");
    discrete.sets.back().members.emplace_back(*weight, j);
  }

  void parseColumnType(LpSection section) {
    const std::string_view name = LpLexer(lexer).takeName();
    const bool looksLikeHeader = lexer.beginsLine() && !lexer.isIndented() && !columns.find(name);
    const Index j = takeColumn();
    if (looksLikeHeader && lexer.beginsLine())
      warnings.add(offsetOf(name),
                   "{} is no known section, so it is read as a column that no row has", name);
    if (section == LpSection::SemiContinuous || section == LpSection::SemiIntegers)
      discrete.semis.push_back({j, name});
    if (section != LpSection::SemiContinuous)
      problem.integer[j] = 1;
    if (section == LpSection::Binaries)
      binaries.push_back(j);
  }

  void finishColumns() {
    for (const Index j : binaries) {
      problem.columnLower[j] = std::max(problem.columnLower[j], 0.0);
      problem.columnUpper[j] = std::min(problem.columnUpper[j], 1.0);
    }
    for (const auto &[j, offset] : crossed)
      if (problem.columnLower[j] > problem.columnUpper[j])
        warnings.add(offset, "these bounds cross, which makes the problem infeasible; a lower "
                             "bound is 0 unless it is given");
  }

  void nameRows() {
    if (rows.size() == problem.numRows())
      return;
    NameScope scope(problem.rowNames, anyName);
    NameList names;
    for (Index i = 0; i < problem.numRows(); ++i)
      names.append(problem.rowNames[i].empty() ? scope.invent(fmt::format("c{}", i + 1))
                                               : std::string(problem.rowNames[i]));
    problem.rowNames = std::move(names);
  }

  const Source &source;
  const bool relaxes;
  LpLexer lexer;
  WarningList warnings;
  ProblemBuilder builder;
  Problem &problem = builder.problem();
  NameIndex columns{problem.columnNames};
  NameIndex rows{problem.rowNames};
  std::vector<QuadraticPart> quadratics;
  /// Whether the file has given the column a lower bound.
  std::vector<bool> hasLower;
  std::vector<Index> binaries;
  DiscreteFeatures discrete;
  /// Each with its place in the file.
  std::vector<std::pair<Index, std::size_t>> crossed;
};

} // namespace

Problem parseLp(const Source &source, const WarningHandler &warn, bool relaxes, bool keepsQ,
                std::optional<Sense> sense) {
  return parseSpacesAsBlanksFirst(source, [&](const Source &plain) {
    return LpParser(plain, relaxes).parse(warn, keepsQ, sense);
  });
}

} // namespace conepass::detail
