#include "conepass/runtime/c_api.h"

#include "conepass/ir/formats/common/text.hpp"
#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <cmath>

namespace conepass::detail {
namespace {

static_assert(sizeof(ConeMember) == 3 * sizeof(std::int32_t) && sizeof(BasisStatus) == 1 &&
              sizeof(Interval) == 2 * sizeof(double));
static_assert(CONEPASS_NONNEGATIVE == static_cast<int>(ConeKind::Nonnegative) &&
              CONEPASS_FAILED == static_cast<int>(Status::Failed) &&
              CONEPASS_SOLVERS_WORD == static_cast<int>(Evidence::Solver) &&
              CONEPASS_AT_ZERO == static_cast<int>(BasisStatus::Zero));

template <class T>
T &present(T *pointer) {
  if (pointer == nullptr)
    throw Error("a pointer that is needed is null");
  return *pointer;
}

template <class T>
std::vector<T> copyOf(const T *first, std::int64_t count) {
  if (count < 0)
    throw Error("a count is negative");
  return count == 0 ? std::vector<T>() : std::vector<T>(&present(first), first + count);
}

template <class Enum>
Enum enumerator(int value, Enum last) {
  if (value < 0 || value > static_cast<int>(last))
    throw Error(std::to_string(value) + " is no kind of cone, status or basis status");
  return static_cast<Enum>(value);
}

std::vector<ConeBlock> readCones(const conepass_cone *first, Index count) {
  std::vector<ConeBlock> cones;
  for (const conepass_cone &given : copyOf(first, count)) {
    ConeBlock &cone = cones.emplace_back(
        ConeBlock{enumerator(given.kind, ConeKind::Nonnegative), given.order, given.exponent});
    const std::vector<Index> numbers = copyOf(given.members, std::int64_t{3} * given.num_members);
    for (std::size_t k = 0; k < numbers.size(); k += 3)
      cone.members.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
  }
  return cones;
}

SparseMatrix readMatrix(Index numColumns, const Index *start, const Index *index,
                        const double *value) {
  SparseMatrix matrix;
  if (numColumns < 0)
    throw Error("a count is negative");
  if (numColumns > 0)
    matrix.start = copyOf(start, std::int64_t{numColumns} + 1);
  matrix.index = copyOf(index, matrix.start.back());
  matrix.value = copyOf(value, matrix.start.back());
  return matrix;
}

Problem readProblem(const conepass_problem &given) {
  const Index n = given.num_columns;
  Problem problem{.sense = given.maximize != 0 ? Sense::Maximize : Sense::Minimize,
                  .offset = given.offset,
                  .cost = copyOf(given.cost, n),
                  .columnLower = copyOf(given.column_lower, n),
                  .columnUpper = copyOf(given.column_upper, n),
                  .integer = copyOf(given.integer, given.integer == nullptr ? 0 : n),
                  .rowLower = copyOf(given.row_lower, given.num_rows),
                  .rowUpper = copyOf(given.row_upper, given.num_rows),
                  .columnCones = readCones(given.column_cones, given.num_column_cones),
                  .rowCones = readCones(given.row_cones, given.num_row_cones)};
  problem.matrix = readMatrix(n, given.column_start, given.row_index, given.value);
  return problem;
}

std::vector<std::vector<double>> readMatrices(const double *next,
                                              std::span<const ConeBlock> cones) {
  std::vector<std::vector<double>> matrices;
  for (const ConeBlock &cone : next == nullptr ? cones.first(0) : cones)
    next +=
        matrices.emplace_back(next, next + (cone.isMatrix() ? packedSize(cone.order) : 0)).size();
  return matrices;
}

SolutionPart readPart(const conepass_part &given, Index count, std::span<const ConeBlock> cones) {
  const auto optional = [&](const auto *first) {
    return copyOf(first, first == nullptr ? 0 : count);
  };
  SolutionPart part{optional(given.value),
                    optional(given.dual),
                    {},
                    optional(given.ray),
                    readMatrices(given.matrices, cones),
                    readMatrices(given.ray_matrices, cones)};
  for (const std::uint8_t status : optional(given.basis))
    part.basis.push_back(enumerator(status, BasisStatus::Zero));
  return part;
}

Solution readSolution(const conepass_solution &given, const Problem &problem) {
  return {enumerator(given.status, Status::Failed), std::nullopt,
          readPart(given.columns, problem.numColumns(), problem.columnCones),
          readPart(given.rows, problem.numRows(), problem.rowCones)};
}

template <class T>
const T *dataOrNull(const std::vector<T> &list) {
  return list.empty() ? nullptr : list.data();
}

/// Also joins the part's matrices into one.
conepass_part viewPart(SolutionPart &part) {
  const auto joined = [](std::vector<std::vector<double>> &matrices) {
    std::vector<double> all;
    for (const std::vector<double> &matrix : matrices)
      all.insert(all.end(), matrix.begin(), matrix.end());
    matrices.assign(1, all);
    return dataOrNull(matrices[0]);
  };
  return {dataOrNull(part.value),
          dataOrNull(part.dual),
          reinterpret_cast<const std::uint8_t *>(dataOrNull(part.basis)),
          dataOrNull(part.ray),
          joined(part.matrices),
          joined(part.rayMatrices)};
}

std::vector<conepass_cone> viewCones(std::span<const ConeBlock> cones) {
  std::vector<conepass_cone> views;
  for (const ConeBlock &cone : cones)
    views.push_back({static_cast<std::int32_t>(cone.kind), cone.order, cone.exponent,
                     static_cast<std::int32_t>(cone.members.size()),
                     reinterpret_cast<const std::int32_t *>(cone.members.data())});
  return views;
}

void applySetting(PresolveSettings &settings, SolveSettings &solving, const std::string &name,
                  const std::string &value) {
  const auto number = [&](bool mustBeWhole) {
    const double x = parseNumber(value);
    if (!(x >= 0) || (mustBeWhole && (x != std::floor(x) || x > 1e6)))
      throw Error(quote(name) + " cannot be " + quote(value));
    return x;
  };
  if (name == "passes")
    settings.passes = value;
  else if (name == "disable")
    settings.disabled.push_back(value);
  else if (name == "level")
    settings.level = static_cast<int>(number(true));
  else if (name == "basis")
    settings.basis = number(true) != 0;
  else if (name == "quadratic")
    settings.quadratic = number(true) != 0;
  else if (name == "threads")
    settings.threads = static_cast<int>(number(true));
  else if (name == "time_limit")
    settings.timeLimit = number(false);
  else if (name == "target")
    settings.target = value;
  else if (name == "solver")
    solving.solver = value;
  else if (name == "gap")
    solving.gap = number(false);
  else if (name == "verbose")
    solving.verbose = number(true) != 0;
  else if (name == "dualize")
    solving.dualize = number(true) != 0;
  else if (name == "polish")
    solving.polish = number(true) != 0;
  else if (name == "solve_time_limit")
    solving.timeLimit = number(false);
  else
    throw Error("there is no setting " + quote(name));
}

} // namespace
} // namespace conepass::detail

using namespace conepass;
using namespace conepass::detail;

// NOLINTBEGIN(readability-identifier-naming)

struct conepass_presolver {
  [[nodiscard]] Presolver &done() {
    if (!presolver)
      throw Error("nothing has been presolved");
    return *presolver;
  }

  void viewReduced() {
    report.reset();
    columnCones = viewCones(done().reduced().columnCones);
    rowCones = viewCones(done().reduced().rowCones);
    rowOrigins = done().rowOrigins();
    columnOrigins = done().columnOrigins();
  }

  conepass_solution lend(Solution solution) {
    answer = std::move(solution);
    return {static_cast<std::int32_t>(answer.status), answer.objective.value_or(NAN),
            viewPart(answer.columns), viewPart(answer.rows)};
  }

  conepass_solution lend(CheckedSolution checked) {
    message = checked.cause.empty() ? checked.report.describeWorst() : checked.cause;
    report = std::move(checked.report);
    objective = checked.solution.objective;
    return lend(std::move(checked.solution));
  }

  PresolveSettings settings{.warn = [this](const std::string &text) { warnings += text + '\n'; }};
  SolveSettings solving;
  SparseMatrix quadratic;
  std::string warnings;
  std::optional<CheckReport> report;
  std::optional<double> objective;
  std::string message;
  std::optional<Presolver> presolver;
  std::vector<conepass_cone> columnCones;
  std::vector<conepass_cone> rowCones;
  std::vector<Index> rowOrigins;
  std::vector<Index> columnOrigins;
  Solution answer;
  std::vector<conepass_member> members;
  std::vector<double> violations;
  Ranging ranging;
  /// Of a fixed size, so that reporting cannot fail.
  std::array<char, 512> error{};
};

namespace {

int guarded(conepass_presolver *handle, const auto &action) noexcept {
  if (handle == nullptr)
    return 1;
  handle->error = {};
  try {
    action();
    return 0;
  } catch (const std::exception &error) {
    const std::string_view message = error.what();
    std::copy_n(message.begin(), std::min(message.size(), handle->error.size() - 1),
                handle->error.begin());
    return 1;
  } catch (...) {
    std::ranges::copy("a solver failed", handle->error.begin());
    return 1;
  }
}

} // namespace

conepass_presolver *conepass_create() { return new (std::nothrow) conepass_presolver(); }

void conepass_free(conepass_presolver *presolver) { delete presolver; }

const char *conepass_error(const conepass_presolver *presolver) {
  return presolver == nullptr ? "the presolver is null" : presolver->error.data();
}

int conepass_set(conepass_presolver *presolver, const char *name, const char *value) {
  return guarded(presolver, [&] {
    applySetting(presolver->settings, presolver->solving, &present(name), &present(value));
  });
}

int conepass_set_solver_option(conepass_presolver *presolver, const char *name, const char *value) {
  return guarded(presolver, [&] {
    const std::string key = &present(name);
    std::vector<SolverOption> &options = presolver->solving.options;
    std::erase_if(options, [&](const SolverOption &option) { return option.name == key; });
    if (value != nullptr)
      options.push_back({key, value});
  });
}

int conepass_set_start(conepass_presolver *presolver, int32_t num_columns, const double *value) {
  return guarded(presolver, [&] {
    presolver->solving.start.reset();
    if (num_columns != 0)
      presolver->solving.start = {.columns = {copyOf(value, num_columns)}};
  });
}

int conepass_protect(conepass_presolver *presolver, int32_t num_rows, const int32_t *rows,
                     int32_t num_columns, const int32_t *columns) {
  return guarded(presolver, [&] {
    presolver->settings.protectedRows = copyOf(rows, num_rows);
    presolver->settings.protectedColumns = copyOf(columns, num_columns);
  });
}

int conepass_set_changing(conepass_presolver *presolver, int32_t num_costs, const int32_t *costs,
                          int32_t num_bounds, const int32_t *bounds, int32_t num_sides,
                          const int32_t *sides) {
  return guarded(presolver, [&] {
    presolver->settings.changing = {copyOf(costs, num_costs), copyOf(bounds, num_bounds),
                                    copyOf(sides, num_sides)};
  });
}

int conepass_set_quadratic(conepass_presolver *presolver, int32_t num_columns,
                           const int32_t *column_start, const int32_t *row_index,
                           const double *value) {
  return guarded(presolver, [&] {
    presolver->quadratic = readMatrix(num_columns, column_start, row_index, value);
  });
}

int conepass_presolve(conepass_presolver *presolver, const conepass_problem *problem) {
  return guarded(presolver, [&] {
    Problem given = readProblem(present(problem));
    given.quadratic = presolver->quadratic;
    presolver->warnings.clear();
    presolver->report.reset();
    PresolveSettings settings = presolver->settings;
    if (settings.target.empty() && targetOf(presolver->solving.solver) != Target::Any)
      settings.target = presolver->solving.solver;
    presolver->presolver.emplace(std::move(given), settings);
    presolver->viewReduced();
  });
}

int conepass_update(conepass_presolver *presolver, const double *cost, const double *column_lower,
                    const double *column_upper, const double *row_lower, const double *row_upper,
                    int32_t *kept) {
  return guarded(presolver, [&] {
    const Index m = presolver->done().original().numRows();
    const Index n = presolver->done().original().numColumns();
    const auto given = [](const double *first, Index count) {
      return copyOf(first, first == nullptr ? 0 : count);
    };
    presolver->warnings.clear();
    const bool isKept =
        presolver->done().update({given(cost, n), given(column_lower, n), given(column_upper, n),
                                  given(row_lower, m), given(row_upper, m)});
    presolver->viewReduced();
    if (kept != nullptr)
      *kept = isKept ? 1 : 0;
  });
}

int conepass_reduced(conepass_presolver *presolver, conepass_problem *reduced) {
  return guarded(presolver, [&] {
    const Problem &small = presolver->done().reduced();
    present(reduced) = {small.numRows(),
                        small.numColumns(),
                        small.sense == Sense::Maximize ? 1 : 0,
                        small.offset,
                        small.cost.data(),
                        small.columnLower.data(),
                        small.columnUpper.data(),
                        small.integer.data(),
                        small.rowLower.data(),
                        small.rowUpper.data(),
                        small.matrix.start.data(),
                        small.matrix.index.data(),
                        small.matrix.value.data(),
                        static_cast<int32_t>(small.columnCones.size()),
                        static_cast<int32_t>(small.rowCones.size()),
                        presolver->columnCones.data(),
                        presolver->rowCones.data()};
  });
}

int conepass_reduced_quadratic(conepass_presolver *presolver, const int32_t **column_start,
                               const int32_t **row_index, const double **value) {
  return guarded(presolver, [&] {
    const Problem &small = presolver->done().reduced();
    present(column_start) = small.isQuadratic() ? small.quadratic.start.data() : nullptr;
    present(row_index) = dataOrNull(small.quadratic.index);
    present(value) = dataOrNull(small.quadratic.value);
  });
}

int conepass_origins(conepass_presolver *presolver, const int32_t **rows, const int32_t **columns) {
  return guarded(presolver, [&] {
    std::ignore = presolver->done();
    present(rows) = presolver->rowOrigins.data();
    present(columns) = presolver->columnOrigins.data();
  });
}

int conepass_verdict(conepass_presolver *presolver, conepass_solution *verdict) {
  return guarded(presolver, [&] {
    present(verdict) =
        presolver->lend(presolver->done().verdict().value_or(Solution{Status::Limit}));
  });
}

int conepass_postsolve(conepass_presolver *presolver, const conepass_solution *reduced,
                       conepass_solution *original) {
  return guarded(presolver, [&] {
    const Presolver &done = presolver->done();
    present(original) =
        presolver->lend(done.postsolveChecked(readSolution(present(reduced), done.reduced())));
  });
}

int conepass_solve(conepass_presolver *presolver, conepass_solution *original) {
  return guarded(presolver, [&] {
    presolver->report.reset();
    present(original) = presolver->lend(presolver->done().solveChecked(presolver->solving));
  });
}

int conepass_last_report(conepass_presolver *presolver, conepass_report *report) {
  return guarded(presolver, [&] {
    if (!presolver->report)
      throw Error("nothing has been solved or postsolved");
    present(report) = {presolver->report->passes() ? 1 : 0, presolver->report->largestError(),
                       presolver->message.c_str()};
  });
}

int conepass_last_evidence(conepass_presolver *presolver, conepass_evidence *evidence) {
  return guarded(presolver, [&] {
    if (!presolver->report)
      throw Error("nothing has been solved or postsolved");
    const std::optional<double> bound = presolver->report->bound();
    present(evidence) = {static_cast<std::int32_t>(presolver->report->evidence()),
                         bound.value_or(NAN),
                         relativeGap(presolver->objective, bound).value_or(NAN)};
  });
}

int conepass_find_conflict(conepass_presolver *presolver, conepass_conflict *conflict) {
  return guarded(presolver, [&] {
    const Conflict found = findConflict(presolver->done(), presolver->solving);
    presolver->members.clear();
    for (const auto &[kind, index, side, shortfall] : found.members)
      presolver->members.push_back({static_cast<std::int32_t>(kind), index,
                                    side == Side::Upper ? 1 : 0, shortfall.value_or(NAN)});
    present(conflict) = {static_cast<std::int32_t>(found.status), found.isIrreducible ? 1 : 0,
                         static_cast<std::int32_t>(found.members.size()),
                         presolver->members.data()};
  });
}

int conepass_solve_elastic(conepass_presolver *presolver, int32_t num_rows, const int32_t *rows,
                           conepass_solution *original, const double **violations) {
  return guarded(presolver, [&] {
    ElasticSolution found = solveElastic(
        presolver->done(), rows == nullptr ? std::nullopt : std::optional(copyOf(rows, num_rows)),
        presolver->solving);
    presolver->violations = std::move(found.violations);
    present(original) = presolver->lend(std::move(found.answer));
    present(violations) = dataOrNull(presolver->violations);
  });
}

int conepass_find_prices(conepass_presolver *presolver, const conepass_solution *point,
                         conepass_solution *priced) {
  return guarded(presolver, [&] {
    const Presolver &done = presolver->done();
    present(priced) = presolver->lend(
        findPrices(done, readSolution(present(point), done.original()), presolver->solving));
  });
}

int conepass_find_ranges(conepass_presolver *presolver, const conepass_solution *optimum,
                         conepass_solution *vertex, const double **costs, const double **sides) {
  return guarded(presolver, [&] {
    const Presolver &done = presolver->done();
    Ranging &ranging = presolver->ranging =
        findRanges(done, readSolution(present(optimum), done.original()), presolver->solving);
    present(vertex) = presolver->lend(std::move(ranging.vertex));
    present(costs) = reinterpret_cast<const double *>(ranging.costs.data());
    present(sides) = reinterpret_cast<const double *>(ranging.sides.data());
  });
}

const char *conepass_warnings(const conepass_presolver *presolver) {
  return presolver == nullptr ? "" : presolver->warnings.c_str();
}

int conepass_warm_start(conepass_presolver *presolver, const conepass_solution *original,
                        conepass_solution *reduced) {
  return guarded(presolver, [&] {
    const Presolver &done = presolver->done();
    present(reduced) =
        presolver->lend(done.warmStart(readSolution(present(original), done.original())));
  });
}

// NOLINTEND(readability-identifier-naming)
