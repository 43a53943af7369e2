#include "conepass/runtime/cli/paths.hpp"

#include "conepass/ir/formats/common/file.hpp"
#include "conepass/runtime/io/model_file.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

namespace fs = std::filesystem;

bool isSameFile(const fs::path &a, const fs::path &b) {
  std::error_code error;
  if (fs::exists(a, error))
    return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  return fs::weakly_canonical(fs::absolute(a), error) ==
         fs::weakly_canonical(fs::absolute(b), error);
}

} // namespace

void checkOutputs(const Arguments &arguments, std::span<const std::string> dataFiles,
                  std::span<const std::string> moreOutputs) {
  if (!arguments.output.empty())
    modelPrinterFor(arguments.output);
  if (const std::string format = formatExtension(arguments.solution);
      !arguments.solution.empty() && format != ".json" && format != ".csv" && format != ".sol")
    throw Error(
        fmt::format("{}: a solution is written as .json, .csv or .sol", arguments.solution));

  std::vector<std::string> taken{arguments.model, arguments.givenSolution};
  taken.insert(taken.end(), dataFiles.begin(), dataFiles.end());
  std::vector<std::string> outputs{arguments.output, arguments.solution, arguments.stats,
                                   arguments.report};
  (arguments.command == Command::Postsolve ? taken : outputs).push_back(arguments.log);
  outputs.insert(outputs.end(), moreOutputs.begin(), moreOutputs.end());
  std::erase(taken, "");
  std::erase(outputs, "");
  for (const std::string &output : outputs) {
    std::error_code error;
    if (fs::is_directory(output, error))
      throw Error(fmt::format("{}: cannot write this file: it is a folder", output));
    if (!fs::is_directory(fs::absolute(output).parent_path(), error))
      throw Error(fmt::format("{}: cannot write this file: its folder does not exist", output));
    for (const std::string &other : taken)
      if (isSameFile(output, other))
        throw Error(fmt::format("{}: writing this would overwrite {}, which the command also uses",
                                output, other));
    taken.push_back(output);
  }
}

} // namespace conepass::detail::cli
