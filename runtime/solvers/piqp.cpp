#include "conepass/runtime/solvers/piqp.hpp"

#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"
#include "conepass/runtime/solvers/piqp_call.hpp"

namespace conepass::detail {
namespace {

bool assignPiqpOption(piqp::Settings<double> &s, const SolverOption &option) {
  const auto fields = std::to_array<OptionField>(
      {{"rho_init", &s.rho_init},
       {"delta_init", &s.delta_init},
       {"eps_abs", &s.eps_abs},
       {"eps_rel", &s.eps_rel},
       {"check_duality_gap", &s.check_duality_gap},
       {"eps_duality_gap_abs", &s.eps_duality_gap_abs},
       {"eps_duality_gap_rel", &s.eps_duality_gap_rel},
       {"infeasibility_threshold", &s.infeasibility_threshold},
       {"reg_lower_limit", &s.reg_lower_limit},
       {"max_iter", &s.max_iter},
       {"preconditioner_scale_cost", &s.preconditioner_scale_cost},
       {"preconditioner_iter", &s.preconditioner_iter},
       {"tau", &s.tau},
       {"iterative_refinement_always_enabled", &s.iterative_refinement_always_enabled},
       {"verbose", &s.verbose}});
  return assignOption(fields, option) && s.verify_settings();
}

Eigen::VectorXd asEigen(const std::vector<double> &values) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
}

/// PIQP keeps equations apart from the other rows, and warns of a free one.
class PiqpForm {
public:
  explicit PiqpForm(const Problem &problem) : problem(problem), sense(sign(problem.sense)) {
    for (const Index i : problem.rows())
      if (const Interval sides = problem.rowBounds(i); !sides.isWhole())
        (sides.isPoint() ? equations : inequalities).push_back(i);
  }

  [[nodiscard]] PiqpData data() const {
    const Index n = problem.numColumns();
    PiqpData data{.p = Eigen::SparseMatrix<double>(n, n),
                  .a = rowsAt(equations),
                  .g = rowsAt(inequalities),
                  .c = sense * asEigen(problem.cost),
                  .b = asEigen(problem.rowLower)(equations),
                  .hLower = asEigen(problem.rowLower)(inequalities),
                  .hUpper = asEigen(problem.rowUpper)(inequalities),
                  .xLower = asEigen(problem.columnLower),
                  .xUpper = asEigen(problem.columnUpper)};
    for (const Index j : problem.columns()) {
      data.p.startVec(j);
      for (const auto [k, q] : problem.quadraticTerms(j))
        if (k <= j)
          data.p.insertBack(k, j) = sense * q;
    }
    data.p.finalize();
    return data;
  }

  /// Packs the status, the iterations, x, and the multipliers y and z of the minimisation.
  [[nodiscard]] Parcel pack(const piqp::Result<double> &found) const {
    std::vector<double> y(problem.numRows());
    for (Index k = 0; k < std::ssize(equations); ++k)
      y[equations[k]] = -found.y[k];
    for (Index k = 0; k < std::ssize(inequalities); ++k)
      y[inequalities[k]] = found.z_l[k] - found.z_u[k];
    const Eigen::VectorXd z = found.z_bl - found.z_bu;
    return Parcel::of(found.info.status, std::int64_t{found.info.iter},
                      std::vector(found.x.begin(), found.x.end()), y,
                      std::vector(z.begin(), z.end()));
  }

  [[nodiscard]] Solution pointAt(Status status, std::vector<double> x, std::vector<double> y,
                                 std::vector<double> z) const {
    for (std::vector<double> *part : {&x, &y, &z})
      for (double &value : *part) {
        if (!std::isfinite(value))
          return {};
        value *= part == &x ? 1 : sense;
      }
    Solution solution{status, problem.objectiveAt(x)};
    solution.rows = {problem.multiply(x), std::move(y)};
    solution.columns = {std::move(x), std::move(z)};
    return solution;
  }

private:
  [[nodiscard]] Eigen::SparseMatrix<double> rowsAt(const std::vector<Index> &rows) const {
    std::vector<Index> places(problem.numRows(), -1);
    for (Index k = 0; k < std::ssize(rows); ++k)
      places[rows[k]] = k;
    std::vector<Eigen::Triplet<double>> entries;
    for (const Index j : problem.columns())
      for (const auto [i, a] : problem.matrix[j])
        if (places[i] >= 0)
          entries.emplace_back(places[i], j, a);
    Eigen::SparseMatrix<double> matrix(std::ssize(rows), problem.numColumns());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  const Problem &problem;
  double sense;
  std::vector<Index> equations;
  std::vector<Index> inequalities;
};

} // namespace

double Piqp::cost(const Structure &structure) { return quadraticInteriorCost(structure); }

bool Piqp::takesOption(const SolverOption &option) {
  piqp::Settings<double> settings;
  return assignPiqpOption(settings, option);
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the concept asks for a member
SolveResult Piqp::solve(const Problem &problem, const SolveRequest &request) {
  OptionList options(request);
  options.suggest("verbose", request.verbose);
  for (const std::string_view name : {"eps_abs", "eps_duality_gap_abs"})
    options.setTolerance(name, normTolerance(request));
  for (const std::string_view name : {"eps_rel", "eps_duality_gap_rel"})
    options.setTolerance(name, normTolerance(request) / 10);
  options.spend("max_iter", request.spent.iterations);
  if (options.isSpent())
    return {{Status::Limit}};
  piqp::Settings<double> settings;
  for (const SolverOption &option : options.list())
    assignPiqpOption(settings, option);

  // It asks nobody whether to stop.
  const PiqpForm form(problem);
  const auto work = [&] { return form.pack(runPiqp(form.data(), settings)); };
  ChildEnding ending =
      request.shouldStop && entriesOf(problem) > briefSize && request.expectedSeconds > briefSeconds
          ? computeInChild(work, request.shouldStop)
          : ChildEnding{.answer = work()};
  SolveResult result;
  piqp::Status status = piqp::PIQP_UNSOLVED;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z;
  if (!ending.answer || !ending.answer->unpack(status, result.effort.iterations, x, y, z))
    return ending.withoutAnswer("PIQP");

  if (status == piqp::PIQP_PRIMAL_INFEASIBLE)
    result.solution = {.status = Status::Infeasible, .rows = {.ray = std::move(y)}};
  else if (status == piqp::PIQP_DUAL_INFEASIBLE)
    result.solution = {.status = Status::InfeasibleOrUnbounded, .columns = {.ray = std::move(x)}};
  else
    result.solution = form.pointAt(status == piqp::PIQP_SOLVED ? Status::Optimal : Status::Limit,
                                   std::move(x), std::move(y), std::move(z));
  if (result.solution.status == Status::Limit && status != piqp::PIQP_MAX_ITER_REACHED)
    result.shortfall = Shortfall::NoProgress;
  else if (result.solution.status == Status::Limit && options.users("max_iter") == nullptr)
    result.shortfall = Shortfall::OwnLimit;
  return result;
}

} // namespace conepass::detail
