#include "conepass/ir/formats/mps/mps_outline.hpp"

#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/mps/mps_comments.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail {
namespace {

using enum MpsSection;

void checkSupported(const MpsLexer &line, const MpsKeyword &keyword) {
  if (keyword.section == Unsupported)
    line.fail(line[0],
              fmt::format("section {} ({}) is not supported", keyword.spelling, keyword.feature));
}

std::string_view withoutComment(MpsLexer &line) {
  if (line.size() > 1 && line[1][0] == '$')
    line.truncate(1);
  return line.text();
}

} // namespace

bool MpsOutline::nextDataLine() {
  while (current != End) {
    if (!line.nextLine())
      source.fail(source.text.size(), current == None
                                          ? "the file holds no MPS model"
                                          : "the file ends before ENDATA; is it truncated?");
    if (isComment())
      continue;
    if (const MpsKeyword *keyword = header())
      beginSection(*keyword);
    else if (current == None || current == Name)
      line.fail(line[0], "expected a section of an MPS file, such as NAME or ROWS");
    else if (current < Rows)
      parseObjectiveSetting(withoutComment(line));
    else if (line.size() == 1 && !line.isIndented())
      line.fail(line[0], "unknown section " + quote(line[0]));
    else
      return true;
  }
  finish();
  return false;
}

/// Where a line of data may begin with a name, only the parser can tell.
bool MpsOutline::isComment() const {
  if (line[0][0] != '$' || (current == ObjectiveName && namedObjective.empty() && line.size() == 1))
    return false;
  return line.size() == 1 || current <= Rows || current == Bounds || current > Quadratic;
}

/// Data need not be indented and may begin with a name such as RHS, so the shape decides too.
const MpsKeyword *MpsOutline::header() {
  if (line.size() > 1 && line.isIndented() && current >= Rows)
    return nullptr;
  const MpsKeyword *keyword = findMpsKeyword(line[0]);
  if (keyword != nullptr)
    dropDollarComment(line, *keyword);
  return keyword != nullptr && (line.size() == 1 || keyword->takesArguments) ? keyword : nullptr;
}

bool MpsOutline::isEmptySection() const {
  MpsLexer ahead = line;
  return ahead.nextLine() && !ahead.isIndented() && findMpsKeyword(ahead[0]) != nullptr &&
         (ahead.size() == 1 || findMpsKeyword(ahead[0])->takesArguments);
}

void MpsOutline::beginSection(const MpsKeyword &keyword) {
  // Some programs write every header, whether or not anything follows it.
  if (!keyword.feature.empty() && isEmptySection())
    return;
  if (keyword.section == MoreRows) {
    if (current != Rows)
      line.fail(line[0], fmt::format("{} must come between ROWS and COLUMNS", keyword.spelling));
    return;
  }
  checkSupported(line, keyword);
  if (current == ObjectiveSense && !hasSense)
    line.fail(line[0], "expected MIN or MAX after OBJSENSE");
  current = keyword.section;
  if (hasSeen(current) && current != Quadratic && current != OrderedSets)
    line.fail(line[0], fmt::format("a second {} section", keyword.spelling));
  if (current > Rows && current != End && !hasSeen(Rows))
    line.fail(line[0], fmt::format("{} must come after ROWS", keyword.spelling));
  if (current == ObjectiveName && hasSeen(Rows))
    line.fail(line[0], "OBJNAME must come before ROWS");
  seen[static_cast<int>(current)] = true;
  if (current == Quadratic) {
    if (!hasSeen(Columns))
      line.fail(line[0], fmt::format("{} must come after COLUMNS", keyword.spelling));
    quadratic = {line[0], line.arguments()};
    return;
  }
  if (current == OrderedSets && relaxes)
    warnings.add(line.offsetOf(line[0]),
                 "the special ordered sets are dropped, which relaxes the problem");
  if (line.size() == 1 || current > Quadratic)
    return;
  if (current == Name)
    parseName(line.arguments());
  else
    parseObjectiveSetting(line.arguments());
}

void MpsOutline::parseName(std::string_view name) {
  // COIN-OR marks free MPS so.
  if (line.size() > 2 && line[line.size() - 1] == "FREE")
    name = trim(name.substr(0, name.rfind("FREE")));
  problem.name = name;
}

void MpsOutline::parseObjectiveSetting(std::string_view value) {
  if (current == ObjectiveName) {
    if (!std::exchange(namedObjective, value).empty())
      line.fail(value, "the objective has a name already");
    problem.objectiveName = value;
    return;
  }
  if (std::exchange(hasSense, true))
    line.fail(value, "the objective has a sense already");
  const std::string word = toLower(value);
  if (word == "max" || word == "maximize" || word == "maximise")
    problem.sense = Sense::Maximize;
  else if (word != "min" && word != "minimize" && word != "minimise")
    line.fail(value, "expected MIN or MAX");
}

void MpsOutline::heedSenseComment() {
  constexpr std::string_view comment = "*SENSE:Max";
  const std::string_view text = trim(source.text);
  if (hasSense || !equalsIgnoringCase(text.substr(0, comment.size()), comment))
    return;
  problem.sense = Sense::Maximize;
  warnings.add(line.offsetOf(text), "the objective is maximised, as this comment says; most "
                                    "solvers would need OBJSENSE MAX");
}

void MpsOutline::finish() {
  do
    if (!line.nextLine())
      return;
  while (isComment());
  warnings.add(line.offsetOf(line[0]), "the text after ENDATA is ignored");
  // Some collections keep a model's quadratic part in a second block there.
  do
    if (const MpsKeyword *keyword = header()) {
      checkSupported(line, *keyword);
      if (keyword->section == Quadratic ||
          (!relaxes && (keyword->section == OrderedSets || keyword->section == Indicators)))
        line.fail(line[0], fmt::format("section {} must come before ENDATA", keyword->spelling));
    }
  while (line.nextLine());
}

} // namespace conepass::detail
