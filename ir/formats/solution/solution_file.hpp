// Solution files, by extension: .json, or .sol for the raw solution file of HiGHS or that of CSDP.
// A .csv file is only written.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/formats/solution/sensitivity.hpp"
#include "conepass/ir/outline.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/error.hpp"

#include <filesystem>

namespace conepass::detail {

/// Reads a solution to `problem`, or to a file that is written for it. Entries are matched by
/// name, and a file whose names are not those of `problem` is refused.
Solution readSolution(const std::filesystem::path &path, const Problem &problem,
                      const WarningHandler &warn);
Solution parseSolution(const Source &source, bool isJson, const Problem &problem,
                       const WarningHandler &warn = {});

/// Reads a point to start from. A JSON file needs only the names and values of some columns. The
/// others are as near zero as their bounds allow.
Solution readStart(const std::filesystem::path &path, const Problem &problem,
                   const WarningHandler &warn);

/// In the format that the extension of `path` names.
std::string printSolutionFile(const std::filesystem::path &path, const Problem &problem,
                              const Solution &solution, const Outline &outline = {},
                              const CheckReport &report = {}, const Sensitivity &sensitivity = {});
void writeSolution(const std::filesystem::path &path, const Problem &problem,
                   const Solution &solution, const Outline &outline = {},
                   const CheckReport &report = {});

} // namespace conepass::detail
