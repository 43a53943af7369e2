// The back end for HiGHS: its options and its statuses. A derived class supplies the call.
#pragma once

#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"

namespace conepass::detail {

/// A basis in HiGHS's numbers.
struct HighsBasis {
  std::vector<Index> columns;
  std::vector<Index> rows;
};

struct HighsJob {
  const Problem &problem;
  /// One that this version of HiGHS does not have is to be left out.
  std::span<const SolverOption> options;
  /// The last job was an LP with this matrix and sense, so its basis is still of use.
  bool keepsMatrix = false;
  /// Null, or a point for the integer search or the simplex method.
  const Solution *start = nullptr;
  /// To start from, unless it is empty.
  HighsBasis basis;
  /// Whether HiGHS may go on for long without calling back.
  bool isHardToStop = false;
  std::function<bool()> shouldStop;
  std::function<void(double objective, double bound)> onProgress;
};

/// What HiGHS does not have is empty.
struct HighsOutcome {
  /// As in its C interface.
  enum Code : std::uint8_t {
    NotSet = 0,
    Optimal = 7,
    Infeasible,
    UnboundedOrInfeasible,
    Unbounded,
    ObjectiveBound,
    ObjectiveTarget,
    TimeLimit,
    IterationLimit,
    Unknown,
    SolutionLimit,
    Interrupt,
  };

  Code status = NotSet;
  std::vector<double> values;
  std::vector<double> columnDuals;
  std::vector<double> rowDuals;
  HighsBasis basis;
  std::vector<double> ray;
  Effort effort;
  /// Of an integer solve.
  double bound = infinity;
  /// If HiGHS has died.
  std::string cause;
};

class Highs {
public:
  /// The range is that of its options small_matrix_value (at its least), large_matrix_value,
  /// infinite_cost and infinite_bound.
  static constexpr BackEndInfo info{.name = "highs",
                                    .takesIntegers = true,
                                    .takesQuadratic = true,
                                    .range = {1e-12, 1e15, 1e20, 1e20}};
  static double cost(const Structure &structure);

  virtual ~Highs() = default;
  SolveResult solve(const Problem &problem, const SolveRequest &request);

  static HighsBasis basisOf(const Solution &solution);
  static Solution solutionOf(const Problem &problem, HighsOutcome outcome);

protected:
  /// Whether the answer would still be one to the problem that was asked.
  static bool keepsProblem(const SolverOption &option) { return option.name != "solve_relaxation"; }

  virtual HighsOutcome call(const HighsJob &job) = 0;
  [[nodiscard]] virtual Method method() const { return Method::Simplex; }

private:
  void remember(const HighsJob &job, const HighsOutcome &outcome);

  /// Of the last job, if that was an LP.
  SparseMatrix matrix;
  Index numRows = -1;
  Sense sense = Sense::Minimize;
  /// The last one for that matrix, and whether HiGHS has since ended without an optimum.
  HighsBasis optimalBasis;
  bool isAstray = false;
};

/// The interior-point method of a class that is derived from Highs, and then its crossover.
template <class Base>
class InteriorHighs final : public Base {
public:
  static constexpr BackEndInfo info{.name = "highs-ipm",
                                    .method = Method::Interior,
                                    .takesIntegers = true,
                                    .hasCrossover = true,
                                    .range = Highs::info.range};
  static double cost(const Structure &structure) {
    return structure.problem.hasIntegers() ? infinity : iterativeInteriorCost(structure);
  }

private:
  [[nodiscard]] Method method() const override { return Method::Interior; }
};

} // namespace conepass::detail
