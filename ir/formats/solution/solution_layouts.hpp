// The layouts behind solution_file.hpp.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/formats/solution/sensitivity.hpp"
#include "conepass/ir/outline.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/error.hpp"

#include <map>

namespace conepass::detail {

/// A solution in the order of its file. Each vector is empty, or has an entry for each name
/// and then one for each helper.
struct ListedSolution {
  Solution solution;
  NameList columns;
  NameList rows;
  Index numHelperColumns = 0;
  Index numHelperRows = 0;
  /// HiGHS writes a fixed number of decimals.
  bool mayBeRounded = false;
};

/// A file without a status has `usualStatus`, or is refused.
ListedSolution parseJsonSolution(const Source &source, std::optional<Status> usualStatus = {});
std::string printJsonSolution(const Problem &problem, const Outline &outline,
                              const Solution &solution, const CheckReport &report = {},
                              const Sensitivity &sensitivity = {});
std::string printCsvSolution(const Problem &problem, const Outline &outline,
                             const Solution &solution, const CheckReport &report,
                             const Sensitivity &sensitivity = {});

/// The name of the table of `declaration`. The matrix inequalities of one statement share theirs.
std::string tableNameOf(const Declaration &declaration);
/// A CSV table for each name of a model with an outline, by that name.
std::map<std::string, std::string> printCsvTables(const Problem &problem, const Outline &outline,
                                                  const Solution &solution);

/// HiGHS gives no answer for a problem without columns, so that is worked out from `problem`.
ListedSolution parseHighsSolution(const Source &source, const Problem &problem);
std::string printHighsSolution(const Problem &problem, const Solution &solution);

} // namespace conepass::detail
