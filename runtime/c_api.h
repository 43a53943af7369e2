// The C interface, in libconepass. It is stable: its structures and functions never change,
// though functions are added.
//
// A function that returns int gives 0, or else 1 and a message in conepass_error. No exception
// leaves it. Separate presolvers may be used on separate threads.
#pragma once

// NOLINTBEGIN(readability-identifier-naming, modernize-use-using)

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum {
  CONEPASS_SECOND_ORDER,
  CONEPASS_ROTATED,
  CONEPASS_SEMIDEFINITE,
  CONEPASS_EXPONENTIAL,
  CONEPASS_POWER,
  CONEPASS_NONNEGATIVE
};
enum {
  CONEPASS_OPTIMAL,
  CONEPASS_INFEASIBLE,
  CONEPASS_UNBOUNDED,
  CONEPASS_INFEASIBLE_OR_UNBOUNDED,
  CONEPASS_LIMIT,
  CONEPASS_FAILED
};
enum { CONEPASS_PROVED, CONEPASS_FEASIBLE, CONEPASS_SOLVERS_WORD };
enum { CONEPASS_BASIC, CONEPASS_AT_LOWER, CONEPASS_AT_UPPER, CONEPASS_AT_ZERO };

/// As conepass::ConeBlock. Each member is three numbers: its row or column, i and j.
typedef struct conepass_cone {
  int32_t kind;
  int32_t order;
  double exponent;
  int32_t num_members;
  const int32_t *members;
} conepass_cone;

/// As conepass::Problem, with the matrix in compressed columns. `integer` may be null.
typedef struct conepass_problem {
  int32_t num_rows;
  int32_t num_columns;
  int32_t maximize;
  double offset;
  const double *cost;
  const double *column_lower;
  const double *column_upper;
  const uint8_t *integer;
  const double *row_lower;
  const double *row_upper;
  const int32_t *column_start;
  const int32_t *row_index;
  const double *value;
  int32_t num_column_cones;
  int32_t num_row_cones;
  const conepass_cone *column_cones;
  const conepass_cone *row_cones;
} conepass_problem;

/// As conepass::SolutionPart: what is unknown is null. The packed matrices of the semidefinite
/// cones follow one another, and are needed only if a block leaves entries unlisted.
typedef struct conepass_part {
  const double *value;
  const double *dual;
  const uint8_t *basis;
  const double *ray;
  const double *matrices;
  const double *ray_matrices;
} conepass_part;

typedef struct conepass_solution {
  int32_t status;
  /// NaN if it is unknown. It is never read.
  double objective;
  conepass_part columns;
  conepass_part rows;
} conepass_solution;

typedef struct conepass_presolver conepass_presolver;

/// Null if there is no memory.
conepass_presolver *conepass_create(void);
void conepass_free(conepass_presolver *presolver);
/// Why the last call failed.
const char *conepass_error(const conepass_presolver *presolver);

/// For the next presolve: "level", "passes", "disable" (one pass more), "basis" (0 or 1),
/// "time_limit", "threads", "target" or "quadratic" (1 if the caller takes a Q in the reduced
/// problem). For the next solve: "solver", which implies the target, "polish" (0 or 1),
/// "solve_time_limit", "gap", "dualize" (0 or 1) or "verbose" (1 for the solver's log).
int conepass_set(conepass_presolver *presolver, const char *name, const char *value);
/// For each later solve, in the solver's own terms. A null value takes the option back. The solve
/// fails if the solver does not have it.
int conepass_set_solver_option(conepass_presolver *presolver, const char *name, const char *value);
/// For each later solve: a point of the original problem, which is copied. No columns stand for
/// none.
int conepass_set_start(conepass_presolver *presolver, int32_t num_columns, const double *value);
int conepass_protect(conepass_presolver *presolver, int32_t num_rows, const int32_t *rows,
                     int32_t num_columns, const int32_t *columns);

/// For the next presolve: the columns whose costs, the columns whose bounds, and the rows whose
/// sides conepass_update will change.
int conepass_set_changing(conepass_presolver *presolver, int32_t num_costs, const int32_t *costs,
                          int32_t num_bounds, const int32_t *bounds, int32_t num_sides,
                          const int32_t *sides);

/// Adds x'Qx / 2 to the objective of each later presolve. Q has both triangles, in compressed
/// columns, and is copied. No columns stand for no Q.
int conepass_set_quadratic(conepass_presolver *presolver, int32_t num_columns,
                           const int32_t *column_start, const int32_t *row_index,
                           const double *value);

/// Copies the problem.
int conepass_presolve(conepass_presolver *presolver, const conepass_problem *problem);

/// Gives the presolved problem new values. Each array is whole, or null to stay as it is. `kept`,
/// if not null, gets 1 if the reduction still holds, and 0 if an undeclared change presolved again.
int conepass_update(conepass_presolver *presolver, const double *cost, const double *column_lower,
                    const double *column_upper, const double *row_lower, const double *row_upper,
                    int32_t *kept);

// What the next three point to lasts until the next presolve or update.

int conepass_reduced(conepass_presolver *presolver, conepass_problem *reduced);
/// The Q of the reduced problem, or three nulls. There is one only if a Q or "quadratic" was set.
int conepass_reduced_quadratic(conepass_presolver *presolver, const int32_t **column_start,
                               const int32_t **row_index, const double **value);
/// For each reduced row and column its place in the original, or -1.
int conepass_origins(conepass_presolver *presolver, const int32_t **rows, const int32_t **columns);

// What these four point to lasts until the next call of any of them.

/// The status is CONEPASS_LIMIT unless presolve has settled the problem.
int conepass_verdict(conepass_presolver *presolver, conepass_solution *verdict);
int conepass_postsolve(conepass_presolver *presolver, const conepass_solution *reduced,
                       conepass_solution *original);
/// Solves with a built-in back end, postsolves and checks. The status is CONEPASS_FAILED unless the
/// answer passes the check on the original.
int conepass_solve(conepass_presolver *presolver, conepass_solution *original);
/// Reads the columns' values and the rows' duals.
int conepass_warm_start(conepass_presolver *presolver, const conepass_solution *original,
                        conepass_solution *reduced);

/// What the check said of the last answer of conepass_postsolve or conepass_solve.
typedef struct conepass_report {
  int32_t passes;
  double largest_error;
  /// Why a solve has no answer; otherwise the largest error, as a phrase.
  const char *message;
} conepass_report;

int conepass_last_report(conepass_presolver *presolver, conepass_report *report);

/// What that answer rests on: a certificate, a feasible point alone, or the solver's word.
typedef struct conepass_evidence {
  int32_t kind;
  /// The best bound on the optimum, and its distance from the objective as a share of that. Each is
  /// NaN if it is unknown.
  double bound;
  double gap;
} conepass_evidence;

int conepass_last_evidence(conepass_presolver *presolver, conepass_evidence *evidence);

// docs/infeasible.md and docs/prices.md describe these four. What they point to lasts until the
// next call of any of them, or of conepass_solve.

/// As conepass::Conflict::Member. `kind` is 0 for a row, 1 for a bound, 2 for a cone on rows and 3
/// for one on columns. A shortfall that is unknown is NaN.
typedef struct conepass_member {
  int32_t kind;
  int32_t index;
  int32_t is_upper;
  double shortfall;
} conepass_member;

/// The status is CONEPASS_INFEASIBLE if there are members, and CONEPASS_OPTIMAL if the problem is
/// feasible.
typedef struct conepass_conflict {
  int32_t status;
  int32_t is_irreducible;
  int32_t num_members;
  const conepass_member *members;
} conepass_conflict;

int conepass_find_conflict(conepass_presolver *presolver, conepass_conflict *conflict);
/// With null for `rows`, all may give. `violations` has an entry for each row, or is null.
int conepass_solve_elastic(conepass_presolver *presolver, int32_t num_rows, const int32_t *rows,
                           conepass_solution *original, const double **violations);
/// `priced` gets `point` with duals.
int conepass_find_prices(conepass_presolver *presolver, const conepass_solution *point,
                         conepass_solution *priced);
/// The ranges are pairs, low and high, for each column and for each row.
int conepass_find_ranges(conepass_presolver *presolver, const conepass_solution *optimum,
                         conepass_solution *vertex, const double **costs, const double **sides);

/// The warnings of the last presolve, a line each; often empty.
const char *conepass_warnings(const conepass_presolver *presolver);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

// NOLINTEND(readability-identifier-naming, modernize-use-using)
