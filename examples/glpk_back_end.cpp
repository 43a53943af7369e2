// The conepass command with one more back end: glpk-back-end solve MODEL --solver glpk
#include <conepass/runtime/tool.hpp>
#include <glpk.h>

using namespace conepass;

struct Glpk {
  static constexpr BackEndInfo info{.name = "glpk", .takesIntegers = true};
  static double cost(const Problem & /*problem*/) { return infinity; } // only by its name

  SolveResult solve(const Problem &problem, const SolveRequest &request) {
    load(problem);
    glp_term_out(request.verbose ? GLP_ON : GLP_OFF);
    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.tol_bnd = simplex.tol_dj = request.tolerance;
    simplex.tm_lim = 200; // milliseconds, after which it can go on from its basis
    int code = GLP_ETMLIM;
    while (code == GLP_ETMLIM && !request.isStopped())
      code = glp_simplex(lp.get(), &simplex);
    if (code != 0 || glp_get_status(lp.get()) != GLP_OPT)
      return {{code == GLP_ETMLIM ? Status::Limit : statusOf(glp_get_status(lp.get()))}};
    if (problem.hasIntegers())
      return branchAndCut(problem, request);

    Solution optimum{.status = Status::Optimal};
    for (const Index j : problem.columns()) {
      optimum.columns.value.push_back(glp_get_col_prim(lp.get(), j + 1));
      optimum.columns.dual.push_back(glp_get_col_dual(lp.get(), j + 1));
    }
    for (const Index i : problem.rows())
      optimum.rows.dual.push_back(glp_get_row_dual(lp.get(), i + 1));
    return {optimum};
  }

private:
  static Status statusOf(int status) {
    if (status == GLP_NOFEAS || status == GLP_UNBND)
      return status == GLP_NOFEAS ? Status::Infeasible : Status::InfeasibleOrUnbounded;
    return status == GLP_OPT || status == GLP_FEAS ? Status::Optimal : Status::Failed;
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
      glp_set_mat_col(lp.get(), j + 1, problem.matrix[j].size(), rows.data(), values.data());
    }
  }

  SolveResult branchAndCut(const Problem &problem, SolveRequest request) {
    glp_iocp search;
    glp_init_iocp(&search);
    search.mip_gap = request.gap;
    search.cb_info = &request;
    search.cb_func = [](glp_tree *tree, void *asked) {
      if (static_cast<SolveRequest *>(asked)->isStopped())
        glp_ios_terminate(tree);
    };
    const int code = glp_intopt(lp.get(), &search);
    const int status = glp_mip_status(lp.get());
    SolveResult result{{code == GLP_ESTOP ? Status::Limit : statusOf(status)}};
    result.bound = status == GLP_OPT ? glp_mip_obj_val(lp.get()) : glp_get_obj_val(lp.get());
    for (Index j = 0; j < problem.numColumns() && (status == GLP_OPT || status == GLP_FEAS); ++j)
      result.solution.columns.value.push_back(glp_mip_col_val(lp.get(), j + 1));
    return result;
  }

  std::shared_ptr<glp_prob> lp{glp_create_prob(), glp_delete_prob};
};

int main(int argc, char **argv) { return conepass::main<Builtin::With<Glpk>>(argc, argv); }
