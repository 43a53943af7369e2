// The conepass command with one more back end: glpk-back-end solve MODEL --solver glpk
#include <conepass/runtime/tool.hpp>

#include <glpk.h>

using namespace conepass;

struct Glpk {
  static constexpr BackEndInfo info{.name = "glpk", .takesIntegers = true};

  /// Only --solver chooses it.
  static double cost(const Problem & /*problem*/) { return infinity; }

  SolveResult solve(const Problem &problem, const SolveRequest &request) {
    load(problem);
    glp_term_out(request.verbose ? GLP_ON : GLP_OFF);
    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.tol_bnd = simplex.tol_dj = request.tolerance;
    simplex.tm_lim = static_cast<int>(std::clamp(1000 * request.secondsLeft, 0.0, 2e9));
    const int code = glp_simplex(lp.get(), &simplex);
    if (glp_get_status(lp.get()) != GLP_OPT)
      return {{statusOf(code, glp_get_status(lp.get()))}};
    if (problem.hasIntegers())
      return branchAndCut(problem, request, simplex.tm_lim);

    Solution optimum{.status = Status::Optimal};
    for (const Index j : problem.columns()) {
      optimum.columns.value.push_back(glp_get_col_prim(lp.get(), j + 1));
      optimum.columns.dual.push_back(glp_get_col_dual(lp.get(), j + 1));
    }
    for (const Index i : problem.rows())
      optimum.rows.dual.push_back(glp_get_row_dual(lp.get(), i + 1));
    return {.solution = optimum, .effort = {.iterations = glp_get_it_cnt(lp.get())}};
  }

private:
  /// conepass finds the ray of an LP that has no optimum by itself.
  static Status statusOf(int code, int status) {
    return code == GLP_ETMLIM                     ? Status::Limit
           : status == GLP_OPT || code == GLP_EMIPGAP ? Status::Optimal
           : status == GLP_NOFEAS                 ? Status::Infeasible
           : status == GLP_UNBND                  ? Status::InfeasibleOrUnbounded
                                                  : Status::Failed;
  }

  static int kindOf(Interval bounds) {
    if (bounds.lower == -infinity)
      return bounds.upper == infinity ? GLP_FR : GLP_UP;
    return bounds.upper == infinity ? GLP_LO : bounds.isPoint() ? GLP_FX : GLP_DB;
  }

  void load(const Problem &problem) {
    glp_erase_prob(lp.get());
    glp_set_obj_dir(lp.get(), problem.sense == Sense::Minimize ? GLP_MIN : GLP_MAX);
    glp_set_obj_coef(lp.get(), 0, problem.offset);
    for (const Index i : problem.rows())
      glp_set_row_bnds(lp.get(), glp_add_rows(lp.get(), 1), kindOf(problem.rowBounds(i)),
                       problem.rowLower[i], problem.rowUpper[i]);
    for (const Index j : problem.columns()) {
      glp_set_col_bnds(lp.get(), glp_add_cols(lp.get(), 1), kindOf(problem.columnBounds(j)),
                       problem.columnLower[j], problem.columnUpper[j]);
      glp_set_obj_coef(lp.get(), j + 1, problem.cost[j]);
      glp_set_col_kind(lp.get(), j + 1, problem.integer[j] != 0 ? GLP_IV : GLP_CV);
      std::vector<int> rows(1); // GLPK counts from 1
      std::vector<double> values(1);
      for (const auto [i, value] : problem.matrix[j]) {
        rows.push_back(i + 1);
        values.push_back(value);
      }
      glp_set_mat_col(lp.get(), j + 1, static_cast<int>(rows.size()) - 1, rows.data(), values.data());
    }
  }

  SolveResult branchAndCut(const Problem &problem, const SolveRequest &request, int milliseconds) {
    glp_iocp search;
    glp_init_iocp(&search);
    search.mip_gap = request.gap;
    search.tm_lim = milliseconds;
    const int code = glp_intopt(lp.get(), &search);
    const int status = glp_mip_status(lp.get());
    SolveResult result{{statusOf(code, status)}};
    if (status != GLP_OPT)
      result.bound = glp_get_obj_val(lp.get()); // of the relaxation
    for (Index j = 0; j < problem.numColumns() && (status == GLP_OPT || status == GLP_FEAS); ++j)
      result.solution.columns.value.push_back(glp_mip_col_val(lp.get(), j + 1));
    return result;
  }

  std::shared_ptr<glp_prob> lp{glp_create_prob(), glp_delete_prob};
};

int main(int argc, char **argv) { return conepass::main<Builtin::With<Glpk>>(argc, argv); }
