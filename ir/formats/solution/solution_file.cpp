#include "conepass/ir/formats/solution/solution_file.hpp"

#include "conepass/ir/conic/cone_form.hpp"
#include "conepass/ir/formats/cbf/cbf.hpp"
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/formats/common/spaces.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/mps/mps_names.hpp"
#include "conepass/ir/formats/sdpa/sdpa.hpp"
#include "conepass/ir/formats/solution/rounded_solution.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"
#include "conepass/ir/support/name_index.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

constexpr Index unlisted = -1;

bool isJson(const std::filesystem::path &path) {
  const std::string extension = formatExtension(path);
  if (extension != ".json" && extension != ".sol")
    throw Error(fmt::format("the name of a solution file must end in .json or .sol, unlike '{}'",
                            path.string()));
  return extension == ".json";
}

/// Whether `given` is what a solver calls row `i` of an LP file if that has no label, and `own`
/// what the reader of LP calls it.
bool isUnlabelledRow(std::string_view given, std::string_view own, Index i) {
  const std::string stem = fmt::format("c{}", i + 1);
  if (own != stem && !own.starts_with(stem + '_'))
    return false;
  return std::ranges::any_of(std::array{"HiGHS_R", "R", "r", "r_ekk"}, [&](const char *prefix) {
    return given == fmt::format("{}{}", prefix, i);
  });
}

/// Puts a listed solution into the order of the problem.
class SolutionMatcher {
public:
  SolutionMatcher(std::string_view file, const Problem &problem, const ListedSolution &listed)
      : file(file), problem(problem), listed(listed) {}

  Solution match() {
    const Solution &given = listed.solution;
    Solution result{given.status, given.objective};
    if (!listed.columns.empty() || listed.numHelperColumns > 0 || given.status == Status::Optimal)
      result.columns = matchColumns();
    if (!listed.rows.empty() || listed.numHelperRows > 0 || given.status == Status::Optimal)
      result.rows = matchRows(result.columns);
    if (given.status == Status::Optimal && std::ssize(result.columns.value) != problem.numColumns())
      throw Error(fmt::format("{}: the solution is called optimal, but has no values", file));
    checkMatrices(result.columns, problem.columnCones);
    checkMatrices(result.rows, problem.rowCones);
    return result;
  }

  Solution matchSomeColumns() {
    const std::vector<Index> places =
        locate("column", listed.columns, 0, problem.columnNames, &MpsNames::columns);
    const std::vector<double> &given = listed.solution.columns.value;
    Solution point{Status::Limit};
    for (Index j = 0; j < problem.numColumns() && !given.empty(); ++j)
      point.columns.value.push_back(places[j] == unlisted ? problem.columnBounds(j).clamp(0)
                                                          : given[places[j]]);
    return point;
  }

private:
  void checkMatrices(const SolutionPart &part, const std::vector<ConeBlock> &cones) const {
    const auto fits = [](const std::vector<double> &matrix, const ConeBlock &cone) {
      return matrix.size() == (cone.isMatrix() ? packedSize(cone.order) : 0);
    };
    for (const auto *matrices : {&part.matrices, &part.rayMatrices})
      if (!matrices->empty() && !std::ranges::equal(*matrices, cones, fits))
        refuse("its matrices do not fit the cones");
  }

  SolutionPart matchColumns() {
    const std::vector<Index> places = locate("column", listed.columns, listed.numHelperColumns,
                                             problem.columnNames, &MpsNames::columns);
    for (Index j = 0; j < problem.numColumns(); ++j)
      if (places[j] == unlisted)
        refuse("it lacks column " + quote(problem.columnNames[j]));
    return gather(listed.solution.columns, places);
  }

  /// A row without bounds may be unlisted, because MPS leaves it out. It is basic, with dual 0.
  SolutionPart matchRows(const SolutionPart &columns) {
    const std::vector<Index> places =
        locate("row", listed.rows, listed.numHelperRows, problem.rowNames, &MpsNames::rows);
    SolutionPart rows = gather(listed.solution.rows, places);
    if (listed.rows.empty() && listed.numHelperRows == 0) {
      // Only the columns can tell which parts of the answer are known.
      const auto size = [&](const auto &part) {
        return std::ssize(part) == problem.numColumns() ? places.size() : 0;
      };
      rows.value.resize(size(columns.value));
      rows.dual.resize(size(columns.dual));
      rows.basis.resize(size(columns.basis), BasisStatus::Basic);
    }
    std::vector<double> activity;
    for (Index i = 0; i < problem.numRows(); ++i) {
      if (places[i] != unlisted)
        continue;
      if (problem.rowLower[i] != -infinity || problem.rowUpper[i] != infinity)
        refuse("it lacks row " + quote(problem.rowNames[i]));
      if (rows.value.empty() || columns.value.empty())
        continue;
      if (activity.empty())
        activity = problem.multiply(columns.value);
      rows.value[i] = activity[i];
    }
    return rows;
  }

  /// Where the file lists each of `names`. Its helpers stand for the others, in order.
  std::vector<Index> locate(std::string_view what, const NameList &given, Index numHelpers,
                            const NameList &names, NameList MpsNames::*aliases) {
    std::vector<Index> places(names.size(), unlisted);
    const NameIndex byName(names);
    std::optional<NameIndex> byAlias;
    for (Index k = 0; k < given.size(); ++k) {
      std::optional<Index> i = byName.find(given[k]);
      if (!i) {
        if (!byAlias)
          byAlias.emplace(namesInMps().*aliases);
        i = byAlias->find(given[k]);
      }
      if (!i && &names == &problem.rowNames && k < names.size() &&
          isUnlabelledRow(given[k], names[k], k))
        i = k;
      if (!i)
        refuse(fmt::format("the problem has no {} {}", what, quote(given[k])));
      if (places[*i] != unlisted)
        throw Error(fmt::format("{}: {} {} is listed twice", file, what, quote(given[k])));
      places[*i] = k;
    }
    if (numHelpers == 0)
      return places;
    if (numHelpers != names.size() - given.size())
      refuse(fmt::format("it has another number of {}s", what));
    for (Index next = given.size(); Index & place : places)
      place = place == unlisted ? next++ : place;
    return places;
  }

  static SolutionPart gather(const SolutionPart &part, const std::vector<Index> &places) {
    const auto pick = [&]<class T>(const std::vector<T> &from, T otherwise) {
      std::vector<T> result(from.empty() ? 0 : places.size());
      for (std::size_t i = 0; i < result.size(); ++i)
        result[i] = places[i] == unlisted ? otherwise : from[places[i]];
      return result;
    };
    return {pick(part.value, 0.0), pick(part.dual, 0.0), pick(part.basis, BasisStatus::Basic),
            pick(part.ray, 0.0),   part.matrices,        part.rayMatrices};
  }

  const MpsNames &namesInMps() {
    if (!mps)
      mps = mpsNames(problem);
    return *mps;
  }

  [[noreturn]] void refuse(std::string_view reason) const {
    throw Error(fmt::format("{}: this is a solution to another problem: {}", file, reason));
  }

  std::string_view file;
  const Problem &problem;
  const ListedSolution &listed;
  std::optional<MpsNames> mps;
};

/// CBF and SDPA lose the names, so a solution to such a file has those that their readers make.
std::optional<Solution> matchConicFile(std::string_view file, const Problem &problem,
                                       const auto &tryMatch) {
  const Problem fromCbf = parseCbf({file, printCbf(problem)});
  if (const std::optional<Solution> found = tryMatch(fromCbf))
    return recoverFromCbf(problem, fromCbf, *found);
  if (hasOnlySymmetricCones(problem)) {
    const SdpaForm form(problem, SdpaForm::naturalSide(problem));
    // Files of version 0.1 keep their empty constraints.
    for (const SdpaData &data : {withoutEmptyConstraints(form.data()), form.data()})
      for (const SdpaSide side : {SdpaSide::Y, SdpaSide::X}) {
        const Problem fromSdpa = problemOf(data, side);
        if (const std::optional<Solution> found = tryMatch(fromSdpa))
          return interpret(problem, form, sdpaPointOf(fromSdpa, side, *found));
      }
  }
  return std::nullopt;
}

/// The names may be those of `problem`, or those of any file that is written for it.
Solution matchAnyNames(std::string_view file, const Problem &problem, const ListedSolution &listed,
                       const WarningHandler &warn) {
  const auto match = [&](const Problem &target) {
    Solution solution = SolutionMatcher(file, target, listed).match();
    if (listed.mayBeRounded)
      restoreDigits(file, target, solution, warn);
    return solution;
  };
  const auto tryMatch = [&](const Problem &target) -> std::optional<Solution> {
    try {
      return match(target);
    } catch (const Error &) {
      return std::nullopt;
    }
  };
  if (std::optional<Solution> direct = tryMatch(problem))
    return std::move(*direct);

  if (!problem.hasCones())
    if (std::optional<Solution> found = tryMatch(lpForm(problem)))
      return recoverFromLp(problem, std::move(*found));
  if (!problem.isQuadratic()) {
    if (std::optional<Solution> found = matchConicFile(file, problem, tryMatch))
      return std::move(*found);
  } else if (auto found = matchConicFile(file, ConeForm(problem).problem(), tryMatch)) {
    return ConeForm::recover(problem, std::move(*found));
  }
  return match(problem);
}

void checkSizes(const SolutionPart &part, std::size_t count) {
  for (const std::size_t size :
       {part.value.size(), part.dual.size(), part.basis.size(), part.ray.size()})
    if (size != 0 && size != count)
      throw Error("the solution does not have the dimensions of the problem");
}

} // namespace

Solution readSolution(const std::filesystem::path &path, const Problem &problem,
                      const WarningHandler &warn) {
  const bool json = isJson(path);
  return parseSolution({path.string(), readTextFile(path, warn)}, json, problem, warn);
}

Solution readStart(const std::filesystem::path &path, const Problem &problem,
                   const WarningHandler &warn) {
  const auto read = [&] {
    if (!isJson(path))
      return readSolution(path, problem, warn);
    const std::string name = path.string();
    const ListedSolution listed =
        parseJsonSolution({name, readTextFile(path, warn)}, Status::Limit);
    return listed.rows.empty() && listed.numHelperColumns == 0
               ? SolutionMatcher(name, problem, listed).matchSomeColumns()
               : matchAnyNames(name, problem, listed, warn);
  };
  Solution start = read();
  if (std::ssize(start.columns.value) != problem.numColumns())
    throw Error(fmt::format("{}: there are no values to start from", path.string()));
  return start;
}

Solution parseSolution(const Source &source, bool json, const Problem &problem,
                       const WarningHandler &warn) {
  const std::string_view name = source.name;
  if (json)
    return matchAnyNames(name, problem, parseJsonSolution(source), warn);
  return parseSpacesAsLettersFirst(source, [&](const Source &text) {
    const std::string_view content = trim(text.text);
    if (!content.empty() && !isLetter(content.front()))
      return problem.isQuadratic()
                 ? ConeForm::recover(problem, parseCsdpSolution(text, ConeForm(problem).problem()))
                 : parseCsdpSolution(text, problem);
    return matchAnyNames(name, problem, parseHighsSolution(text, problem), warn);
  });
}

std::string printSolutionFile(const std::filesystem::path &path, const Problem &problem,
                              const Solution &solution, const Outline &outline,
                              const CheckReport &report, const Sensitivity &sensitivity) {
  checkSizes(solution.columns, problem.numColumns());
  checkSizes(solution.rows, problem.numRows());
  if (formatExtension(path) == ".csv")
    return printCsvSolution(problem, outline, solution, report, sensitivity);
  if (isJson(path))
    return printJsonSolution(problem, outline, solution, report, sensitivity);
  if (problem.hasCones() && problem.isQuadratic())
    throw Error("a .sol file cannot hold the solution to a model with both cones and a quadratic "
                "objective; write .json");
  return (problem.hasCones() ? printCsdpSolution : printHighsSolution)(problem, solution);
}

void writeSolution(const std::filesystem::path &path, const Problem &problem,
                   const Solution &solution, const Outline &outline, const CheckReport &report) {
  writeFile(path, printSolutionFile(path, problem, solution, outline, report));
}

} // namespace conepass::detail
