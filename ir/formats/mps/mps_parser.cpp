#include "conepass/ir/formats/common/discrete.hpp"
#include "conepass/ir/formats/common/spaces.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/common/warning_list.hpp"
#include "conepass/ir/formats/mps/mps.hpp"
#include "conepass/ir/formats/mps/mps_column_runs.hpp"
#include "conepass/ir/formats/mps/mps_comments.hpp"
#include "conepass/ir/formats/mps/mps_lexer.hpp"
#include "conepass/ir/formats/mps/mps_outline.hpp"
#include "conepass/ir/formats/mps/mps_quadratics.hpp"
#include "conepass/ir/support/name_index.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <utility>

namespace conepass::detail {
namespace {

using enum MpsSection;

enum class Layout : std::uint8_t { Free, Fixed };

/// Stand-ins for the position of an N row, which is no row of the problem.
constexpr Index objectiveRow = mpsObjectiveRow;
constexpr Index droppedRow = -2;

/// What the file has said of a row or a column.
struct RowState {
  char type;
  bool hasRhs = false;
  bool hasRange = false;
  double rhs = 0;
  double range = 0;
};
struct ColumnState {
  std::size_t offset; ///< of its first entry
  bool hasLower = false;
  bool hasUpper = false;
};

class MpsParser {
public:
  MpsParser(const Source &source, Layout layout, bool relaxes)
      : source(source), layout(layout), relaxes(relaxes), line(source) {}

  Problem parse(const WarningHandler &warn, bool keepsQ, std::optional<Sense> sense) {
    // Memory that stays untouched costs nothing.
    problem.matrix.index.reserve(source.text.size() / mpsBytesPerEntry);
    problem.matrix.value.reserve(source.text.size() / mpsBytesPerEntry);
    while (outline.nextDataLine())
      parseData();
    indexColumns();
    if (const std::string_view name = outline.objectiveName();
        !name.empty() && !freeRows.find(name))
      line.fail(name, "OBJNAME names no N row");
    if (sense)
      problem.sense = *sense;
    else
      outline.heedSenseComment();
    finishColumns();
    std::vector<QuadraticPart> parts = std::move(quadratics).finish();
    for (const QuadraticPart &part : parts)
      if (!relaxes &&
          std::ranges::count(discrete.indicators, part.row, &DiscreteFeatures::Indicator::row) > 0)
        source.fail(part.offset, "an indicator constraint must be linear");
    lowerDiscreteFeatures(problem, std::move(discrete), relaxes, source, warnings);
    addQuadratics(problem, std::move(parts), keepsQ, source);
    warnings.report(source, warn);
    return std::move(problem);
  }

  [[nodiscard]] std::size_t progress() const { return line.progress(); }

private:
  [[nodiscard]] MpsSection section() const { return outline.section(); }

  void parseData() {
    if (section() >= Bounds)
      indexColumns();
    if (line[0][0] == '$' && isDollarCommentLine(line, isName))
      return;
    if (section() == OrderedSets)
      return relaxes ? void() : parseOrderedSetLine();
    if (layout == Layout::Fixed)
      line.splitByColumns(isName);
    else
      dropDollarComment(line, isName, warnings);
    if (section() == Columns)
      parseColumnLine();
    else if (section() == Rows)
      parseRow();
    else if (section() == Bounds)
      parseBound();
    else if (section() == Quadratic)
      parseQuadratic();
    else if (section() == Indicators)
      parseIndicator();
    else
      parseSides();
  }

  void parseRow() {
    if (line.size() == 6 && equalsIgnoringCase(line[0], "N"))
      line.fail(line[2], "several objectives with priorities are not supported");
    if (line.size() != 2)
      line.fail(line[0], "expected a row type and a name");
    const std::string_view name = line[1];
    const char type = line[0].size() == 1 ? lowerCase(line[0][0]) : '?';
    if (type != 'n' && type != 'l' && type != 'g' && type != 'e')
      line.fail(line[0], "expected the row type N, L, G or E");
    const bool isFree = type == 'n';
    NameList &names = isFree ? freeRowNames : problem.rowNames;
    checkCount(names.size());
    names.append(name);
    if (!(isFree ? freeRows : rows).insert(names.size() - 1) ||
        (isFree ? rows : freeRows).find(name))
      line.fail(name, fmt::format("row {} is declared twice", quote(name)));

    if (!isFree) {
      rowStates.push_back({type});
      lastColumnOfRow.push_back(-1);
      problem.rowLower.push_back(type == 'l' ? -infinity : 0);
      problem.rowUpper.push_back(type == 'g' ? infinity : 0);
    } else if (problem.objectiveName.empty()) {
      problem.objectiveName = name;
    } else if (name != problem.objectiveName) {
      warnAt(name, "N row {} is not the objective, and is dropped");
    }
  }

  void parseColumnLine() {
    if (line.size() >= 3 && parseMarker())
      return;
    if (line.size() != 3 && line.size() != 5)
      line.fail(line[0], "expected a column, then one or two pairs of a row and a number");
    if (line[0] != currentColumn) {
      if (takeRun())
        return;
      beginColumn(line[0], line.offsetOf(line[0]));
    }
    const Index j = problem.numColumns() - 1;
    for (std::size_t k = 1; k < line.size(); k += 2) {
      const Index i = rowOf(line[k]);
      const double value = finiteNumber(line[k + 1]);
      if (i == droppedRow)
        continue;
      if (std::exchange(lastColumnOfRow[i - objectiveRow], j) == j) {
        warnAt(line[k], "this column has a second entry in row {}; the values add up");
        hasRepeats = true;
      }
      if (i == objectiveRow) {
        problem.cost[j] += value;
      } else if (value != 0) {
        checkCount(problem.numNonzeros());
        problem.matrix.index.push_back(i);
        problem.matrix.value.push_back(value);
        ++problem.matrix.start.back();
      }
    }
  }

  bool parseMarker() {
    const std::string_view marker = line[line.size() - 2];
    const std::string_view kind = line[line.size() - 1];
    if (marker[0] != '\'' || !equalsIgnoringCase(marker, "'MARKER'"))
      return false;
    if (equalsIgnoringCase(kind, "'SOSORG'") || equalsIgnoringCase(kind, "'SOSEND'")) {
      if (!relaxes)
        line.fail(kind,
                  fmt::format("marker {} (special ordered sets) is not supported; --relax drops it",
                              kind));
      warnAt(kind, "the special ordered sets are dropped, which relaxes the problem");
      return true;
    }
    inIntegers = equalsIgnoringCase(kind, "'INTORG'");
    if (!inIntegers && !equalsIgnoringCase(kind, "'INTEND'"))
      line.fail(kind, "expected the marker 'INTORG' or 'INTEND'");
    return true;
  }

  /// Takes the columns that the threads have read, if some begin with this line.
  bool takeRun() {
    const std::size_t here = line.offsetOf(line[0]);
    if (layout == Layout::Free && problem.numColumns() == 0)
      runs = readColumnRuns(source, here, rows, problem.objectiveName);
    while (!runs.empty() && runs.back().offsets.front() < here)
      runs.pop_back();
    if (runs.empty() || runs.back().offsets.front() != here)
      return false;

    const MpsColumnRun &run = runs.back();
    SparseMatrix &matrix = problem.matrix;
    checkCount(matrix.index.size() + run.matrix.index.size());
    for (Index j = 0; j < run.names.size(); ++j) {
      beginColumn(run.names[j], run.offsets[j]);
      problem.cost.back() = run.cost[j];
      matrix.start.back() += run.matrix.start[j + 1] - run.matrix.start[j];
    }
    matrix.index.insert(matrix.index.end(), run.matrix.index.begin(), run.matrix.index.end());
    matrix.value.insert(matrix.value.end(), run.matrix.value.begin(), run.matrix.value.end());
    line.skipTo(run.end);
    return true;
  }

  void beginColumn(std::string_view name, std::size_t offset) {
    checkCount(problem.numColumns());
    currentColumn = source.text.substr(offset, name.size());
    problem.columnNames.append(name);
    problem.cost.push_back(0);
    problem.columnLower.push_back(0);
    problem.columnUpper.push_back(infinity);
    problem.integer.push_back(inIntegers ? 1 : 0);
    problem.matrix.start.push_back(problem.matrix.start.back());
    columnStates.push_back({offset});
  }

  /// Indexing the columns all at once is several times faster than one by one.
  void indexColumns() {
    if (columns.size() == problem.numColumns())
      return;
    columns = NameIndex(problem.columnNames);
    for (Index j = 0; columns.size() < problem.numColumns(); ++j)
      if (const std::string_view name = problem.columnNames[j]; columns.find(name) != j)
        source.fail(
            columnStates[j].offset,
            fmt::format("column {} appears again; its entries must be together", quote(name)));
  }

  /// A line of RHS or RANGES. The name of the set may be missing.
  void parseSides() {
    if (line.size() < 2 || line.size() > 5)
      line.fail(line[0], "expected a set, then one or two pairs of a row and a number");
    const bool hasSet = line.size() % 2 == 1;
    for (std::size_t k = hasSet ? 1 : 0; k < line.size(); k += 2) {
      const double value = number(line[k + 1]);
      const Index i = rowOf(line[k]);
      if (!counts(hasSet ? line[0] : "") || i == droppedRow)
        continue;
      RowState &row = i == objectiveRow ? objectiveState : rowStates[i];
      if (std::exchange(section() == Rhs ? row.hasRhs : row.hasRange, true))
        line.fail(line[k], fmt::format("row {} has a second entry in {}", quote(line[k]),
                                       section() == Rhs ? "RHS" : "RANGES"));
      (section() == Rhs ? row.rhs : row.range) = value;
      if (i != objectiveRow)
        updateSides(i, line[k + 1]);
      else if (section() == Rhs)
        problem.offset -= finiteNumber(line[k + 1]);
      else
        warnAt(line[k], "the range on the objective {} is ignored");
    }
  }

  void updateSides(Index i, std::string_view blamed) {
    const RowState &row = rowStates[i];
    const double width = row.hasRange || row.type == 'e' ? std::abs(row.range) : infinity;
    const bool downward = row.type == 'l' || (row.type == 'e' && row.range < 0);
    double &near = downward ? problem.rowUpper[i] : problem.rowLower[i];
    double &far = downward ? problem.rowLower[i] : problem.rowUpper[i];
    const double step = downward ? -width : width;
    near = row.rhs;
    far = std::isinf(step) ? step : row.rhs + step;
    checkBounds(problem.rowLower[i], problem.rowUpper[i], blamed);
  }

  void parseBound() {
    const MpsBoundType *type = findMpsBoundType(line[0]);
    if (type == nullptr)
      line.fail(line[0], "expected the bound type UP, LO, FX, FR, MI, PL, BV, LI or UI");
    const bool needsValue = type->takesValue() && !type->semiContinuous;
    if (line.size() < (needsValue ? 3 : 2) || line.size() > 4)
      line.fail(line[0], needsValue ? "expected a bound type, a set, a column and a number"
                                    : "expected a bound type, a set and a column");
    // The name of the set may be missing, and a type that needs no value may have one.
    const bool hasValue =
        needsValue || line.size() == 4 ||
        (line.size() == 3 && !std::isnan(parseNumber(line[2])) && !columns.find(line[2]));
    const std::size_t at = line.size() - (hasValue ? 2 : 1);
    const double value = hasValue ? number(line[at + 1]) : 0;
    const Index j = columnOf(line[at]);
    if (!counts(at == 2 ? line[1] : ""))
      return;
    if (type->semiContinuous)
      discrete.semis.push_back({j, line[at]});
    // For some programs a semi-continuous bound of 0 is none, which is the wider reading.
    applyBound(*type, j, type->semiContinuous && value == 0 ? infinity : value, line[at]);
  }

  void applyBound(const MpsBoundType &type, Index j, double value, std::string_view name) {
    ColumnState &column = columnStates[j];
    const auto set = [&](MpsBoundType::Effect effect, bool &given, double &bound, double constant) {
      if (effect == MpsBoundType::Keep)
        return;
      // Gurobi writes a fixed binary column as FX, and then BV.
      if (given && type.isBinary() && 0 <= bound && bound <= 1)
        return;
      if (std::exchange(given, true))
        warnAt(name, "this bound on column {} replaces an earlier one");
      bound = effect == MpsBoundType::Value ? value : constant;
    };
    set(type.lower, column.hasLower, problem.columnLower[j], type.integer ? 0 : -infinity);
    set(type.upper, column.hasUpper, problem.columnUpper[j], type.integer ? 1 : infinity);
    checkBounds(problem.columnLower[j], problem.columnUpper[j], line[line.size() - 1]);
    if (type.integer)
      problem.integer[j] = 1;
    if (problem.columnUpper[j] < 0 && !column.hasLower)
      negativeUppers.emplace_back(j, name);
  }

  void parseQuadratic() {
    if (line.size() != 3 && line.size() != 5)
      line.fail(line[0], "expected a column, then one or two pairs of a column and a number");
    const auto [header, owner] = outline.quadraticHeader();
    const Index i = owner.empty() ? objectiveRow : rowOf(owner);
    for (std::size_t k = 1; k < line.size() && i != droppedRow; k += 2)
      quadratics.add(header, i, {columnOf(line[0]), columnOf(line[k]), finiteNumber(line[k + 1])});
  }

  void parseIndicator() {
    if (line.size() != 4 || !equalsIgnoringCase(line[0], "IF") || rowOf(line[1]) < 0)
      line.fail(line[0], "expected IF, a constraint, a column and a number");
    discrete.indicators.push_back({rowOf(line[1]), knownColumn(line[2]), number(line[3]), line[1]});
  }

  [[nodiscard]] Index knownColumn(std::string_view name) const {
    const std::optional<Index> j = columns.find(name);
    if (!j)
      line.fail(name, "unknown column " + quote(name));
    return *j;
  }

  /// A head is `S1 [SOS] [name] [priority]`. A member is `[set] column weight`, or has a colon for
  /// that blank.
  void parseOrderedSetLine() {
    const bool isType = equalsIgnoringCase(line[0], "S1") || equalsIgnoringCase(line[0], "S2");
    const std::string_view last = line[line.size() - 1];
    const std::size_t colon = last.rfind(':');
    const bool isMember =
        colon != std::string_view::npos ||
        (line.size() > 1 && columns.find(line[line.size() - 2]) && !std::isnan(parseNumber(last)));
    if (isType && (!isMember || (line.size() > 1 && line[1] == "SOS"))) {
      const std::size_t named = line.size() > 2 && line[1] == "SOS" ? 2 : line.size() > 1 ? 1 : 0;
      discrete.sets.push_back({line[named], line[0][1] - '0'});
    } else if (discrete.sets.empty() || line.size() > 3 || (line.size() < 2 && !isMember)) {
      line.fail(line[0], "expected S1 or S2, or after that a column and a weight");
    } else if (colon != std::string_view::npos && colon + 1 < last.size()) {
      discrete.sets.back().members.emplace_back(number(last.substr(colon + 1)),
                                                knownColumn(last.substr(0, colon)));
    } else {
      discrete.sets.back().members.emplace_back(
          number(last), knownColumn(line[line.size() > 1 ? line.size() - 2 : 0]));
    }
  }

  /// Of several right-hand sides or ranges the first counts. Bounds of all sets count, as in HiGHS.
  bool counts(std::string_view set) {
    if (std::exchange(sectionOfSet, section()) != section())
      firstSet = set;
    if (set == firstSet)
      return true;
    warnings.add(line.offsetOf(line[0]),
                 section() == Rhs      ? "a second RHS set is ignored: {}"
                 : section() == Ranges ? "a second RANGES set is ignored: {}"
                                       : "a second BOUNDS set is applied on top of the first: {}",
                 set);
    return section() == Bounds;
  }

  void finishColumns() {
    for (const auto &[j, name] : negativeUppers)
      if (!columnStates[j].hasLower && problem.columnUpper[j] < 0) {
        problem.columnLower[j] = -infinity;
        warnAt(name, "column {} has a negative upper bound and no lower bound, which is "
                     "therefore taken to be minus infinity");
      }
    for (Index j = 0; j < problem.numColumns(); ++j)
      if (problem.integer[j] != 0 && !columnStates[j].hasLower && !columnStates[j].hasUpper)
        problem.columnUpper[j] = 1;
    sortColumns(problem.matrix);
    if (hasRepeats)
      addUpRepeats(problem.matrix);
  }

  static void addUpRepeats(SparseMatrix &sorted) {
    SparseMatrix sums;
    for (std::size_t j = 0; j + 1 < sorted.start.size(); ++j) {
      for (Index k = sorted.start[j]; k < sorted.start[j + 1];) {
        const Index i = sorted.index[k];
        double sum = 0;
        while (k < sorted.start[j + 1] && sorted.index[k] == i)
          sum += sorted.value[k++];
        if (sum != 0) {
          sums.index.push_back(i);
          sums.value.push_back(sum);
        }
      }
      sums.start.push_back(static_cast<Index>(sums.index.size()));
    }
    sorted = std::move(sums);
  }

  static void sortColumns(SparseMatrix &matrix) {
    std::vector<std::pair<Index, double>> entries;
    for (std::size_t j = 0; j + 1 < matrix.start.size(); ++j) {
      const Index begin = matrix.start[j];
      const Index end = matrix.start[j + 1];
      if (std::is_sorted(matrix.index.begin() + begin, matrix.index.begin() + end))
        continue;
      entries.clear();
      for (Index k = begin; k < end; ++k)
        entries.emplace_back(matrix.index[k], matrix.value[k]);
      std::ranges::sort(entries, {}, &std::pair<Index, double>::first);
      for (Index k = begin; k < end; ++k)
        std::tie(matrix.index[k], matrix.value[k]) = entries[k - begin];
    }
  }

  [[nodiscard]] Index rowOf(std::string_view name) const {
    if (const std::optional<Index> i = rows.find(name))
      return *i;
    if (name == problem.objectiveName)
      return objectiveRow;
    if (!freeRows.find(name))
      line.fail(name, "unknown row " + quote(name));
    return droppedRow;
  }

  /// Bounds usually come in the order of the columns. Some programs leave a column without a cost
  /// or an entry out of COLUMNS.
  Index columnOf(std::string_view name) {
    if (lastBounded + 1 < problem.numColumns() && problem.columnNames[lastBounded + 1] == name)
      return ++lastBounded;
    if (const std::optional<Index> j = columns.find(name))
      return lastBounded = *j;
    // The name of the set stands here if that of the column is missing.
    if (!outline.hasSeen(Columns) || name == firstSet)
      line.fail(name, "unknown column " + quote(name));
    warnAt(name, "COLUMNS does not list {}, so it is a new column that no row has");
    inIntegers = false;
    beginColumn(name, line.offsetOf(name));
    columns.insert(problem.numColumns() - 1);
    return lastBounded = problem.numColumns() - 1;
  }

  [[nodiscard]] double number(std::string_view field) const {
    const double value = parseNumber(field);
    if (std::isnan(value))
      line.fail(field, quote(field) + " is not a number");
    return std::abs(value) < mpsInfinity ? value : value * infinity;
  }

  [[nodiscard]] double finiteNumber(std::string_view field) const {
    const double value = number(field);
    if (std::isinf(value))
      line.fail(field, "a coefficient must be finite, which in MPS is below 1e20");
    return value;
  }

  void checkBounds(double lower, double upper, std::string_view blamed) const {
    if (lower == infinity || upper == -infinity)
      line.fail(blamed, "this makes a lower bound infinity or an upper bound minus infinity");
  }

  void checkCount(std::size_t count) const {
    if (count >= std::numeric_limits<Index>::max() - 1)
      line.fail(line[0], "a problem is limited to 2147483646 rows, columns and nonzeros each");
  }

  void warnAt(std::string_view field, std::string_view message) {
    warnings.add(line.offsetOf(field), message, field);
  }

  const Source &source;
  const Layout layout;
  const bool relaxes;
  MpsLexer line;
  WarningList warnings;

  Problem problem;
  MpsOutline outline{source, line, problem, warnings, relaxes};
  MpsQuadratics quadratics{line, warnings};
  NameList freeRowNames;
  NameIndex rows{problem.rowNames};
  NameIndex freeRows{freeRowNames};
  NameIndex columns{problem.columnNames};
  const MpsNameTest isName = [this](std::string_view name) {
    return section() != Rows && (rows.find(name) || freeRows.find(name) || columns.find(name));
  };
  RowState objectiveState{'n'};
  std::vector<RowState> rowStates;
  std::vector<Index> lastColumnOfRow{-1}; ///< the objective comes first
  std::vector<ColumnState> columnStates;
  std::vector<std::pair<Index, std::string_view>> negativeUppers;
  DiscreteFeatures discrete;
  std::vector<MpsColumnRun> runs;

  MpsSection sectionOfSet = None;
  std::string_view firstSet;
  std::string_view currentColumn;
  Index lastBounded = -1;
  bool inIntegers = false;
  bool hasRepeats = false;
};

/// A fixed file is a free one too, unless a name holds a space; then the free reading fails. If
/// both fail, the one that got further has found the real fault.
Problem parseEitherLayout(const Source &source, const WarningHandler &warn, bool relaxes,
                          bool keepsQ, std::optional<Sense> sense) {
  std::exception_ptr fault;
  std::size_t furthest = 0;
  for (const Layout layout : {Layout::Free, Layout::Fixed}) {
    MpsParser parser(source, layout, relaxes);
    try {
      return parser.parse(warn, keepsQ, sense);
    } catch (const SourceError &) {
      if (!fault || parser.progress() > furthest)
        fault = std::current_exception();
      furthest = parser.progress();
    }
  }
  std::rethrow_exception(fault);
}

} // namespace

Problem parseMps(const Source &source, const WarningHandler &warn, bool relaxes, bool keepsQ,
                 std::optional<Sense> sense) {
  return parseSpacesAsBlanksFirst(source, [&](const Source &plain) {
    return parseEitherLayout(plain, warn, relaxes, keepsQ, sense);
  });
}

} // namespace conepass::detail
