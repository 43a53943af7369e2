// The sections of an MPS file and their order.
#pragma once

#include "conepass/ir/formats/common/warning_list.hpp"
#include "conepass/ir/formats/mps/mps_lexer.hpp"
#include "conepass/ir/problem.hpp"

namespace conepass::detail {

/// Steers a lexer from one line of data to the next. On the way it checks the section headers, and
/// stores NAME, OBJSENSE and OBJNAME in the problem.
class MpsOutline {
public:
  MpsOutline(const Source &source, MpsLexer &line, Problem &problem, WarningList &warnings,
             bool relaxes)
      : source(source), line(line), problem(problem), warnings(warnings), relaxes(relaxes) {}

  /// Moves to the next line of data from ROWS on. Returns false at ENDATA.
  bool nextDataLine();

  /// Takes the sense from PuLP's comment, if the file has no OBJSENSE.
  void heedSenseComment();

  [[nodiscard]] MpsSection section() const { return current; }
  [[nodiscard]] bool hasSeen(MpsSection which) const { return seen[static_cast<int>(which)]; }
  /// The text that follows OBJNAME, if any.
  [[nodiscard]] std::string_view objectiveName() const { return namedObjective; }
  /// The keyword of the present quadratic section, and the row that it names, if any.
  [[nodiscard]] std::array<std::string_view, 2> quadraticHeader() const { return quadratic; }

private:
  [[nodiscard]] bool isComment() const;
  const MpsKeyword *header();
  [[nodiscard]] bool isEmptySection() const;
  void beginSection(const MpsKeyword &keyword);
  void parseName(std::string_view name);
  void parseObjectiveSetting(std::string_view value);
  void finish();

  const Source &source;
  MpsLexer &line;
  Problem &problem;
  WarningList &warnings;
  const bool relaxes;

  MpsSection current = MpsSection::None;
  std::array<bool, static_cast<int>(MpsSection::Unsupported)> seen{};
  std::string_view namedObjective;
  std::array<std::string_view, 2> quadratic;
  bool hasSense = false;
};

} // namespace conepass::detail
