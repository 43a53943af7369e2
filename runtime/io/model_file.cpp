#include "conepass/runtime/io/model_file.hpp"

#include "conepass/dsl/squares.hpp"
#include "conepass/ir/conic/cone_form.hpp"
#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/formats/cbf/cbf.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/mps/mps.hpp"
#include "conepass/ir/formats/sdpa/sdpa.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

using Warn = const WarningHandler &;
using Options = const ReadOptions &;

struct Format {
  std::string_view extension;
  /// Null for the modelling language, which gives more than a problem.
  Problem (*parse)(const Source &, Options, Warn);
  /// Null if it cannot be written.
  ModelPrinter print;
};

Problem readMps(const Source &source, Options options, Warn warn) {
  return parseMps(source, warn, options.relax, options.keepsQ, options.sense);
}

constexpr std::array formats{
    Format{".cone"},
    Format{".cir", [](const Source &source, Options, Warn) { return parseCir(source); },
           [](const Problem &problem, Warn) { return printCir(problem); }},
    Format{".mps", readMps, printMps},
    Format{".qps", readMps, printMps},
    Format{".lp",
           [](const Source &source, Options options, Warn warn) {
             return parseLp(source, warn, options.relax, options.keepsQ, options.sense);
           },
           printLp},
    Format{".dat-s",
           [](const Source &source, Options options, Warn warn) {
             return parseSdpa(source, options.sdpaSide, warn, options.relax);
           },
           printSdpa},
    Format{".cbf", [](const Source &source, Options, Warn) { return parseCbf(source); },
           [](const Problem &problem, Warn) { return printCbf(problem); }}};

const Format &formatOf(const std::filesystem::path &path, bool toWrite) {
  const std::string extension = formatExtension(path);
  std::string known;
  for (const Format &format : formats) {
    if (toWrite && format.print == nullptr)
      continue;
    if (format.extension == extension)
      return format;
    known += fmt::format("{}, ", format.extension);
  }
  throw Error(fmt::format(
      "{}: the extension names no format that can be {}; there are {}each also with .gz or .bz2",
      path.string(), toWrite ? "written" : "read", known));
}

} // namespace

OutlinedProblem readModel(const std::filesystem::path &path, const ReadOptions &options) {
  const std::string name = path.string();
  const Format &format = formatOf(path, false);
  const dsl::CompileOptions &language = options.language;
  if (format.parse != nullptr &&
      !(language.definitions.empty() && language.dataFiles.empty() && language.data.empty()))
    throw Error(fmt::format(
        "{}: -D and --data set parameters of a .cone model, and this is not one", name));
  const std::string text = readTextFile(path, language.warn);
  OutlinedProblem model = format.parse == nullptr
                              ? dsl::compile({name, text}, language)
                              : OutlinedProblem{format.parse({name, text}, options, language.warn)};
  if (options.sense && *options.sense != model.problem.sense) {
    // The atoms of a model are lowered for the sense that it states.
    if (format.parse == nullptr)
      throw Error(
          fmt::format("{}: the sense of a .cone model can be changed only in its text", name));
    model.problem.sense = *options.sense;
    if (!hasConvexObjective(model.problem))
      throw Error(fmt::format("{}: in the other sense, {}", name, nonConvexObjective));
  }
  if (!options.keepsQ && model.problem.isQuadratic())
    model.problem = ConeForm(model.problem).problem();
  if (options.relax)
    std::ranges::fill(model.problem.integer, 0);
  if (options.keepsQ && format.parse == nullptr)
    dsl::moveSquaresToObjective(model);
  return model;
}

ModelPrinter modelPrinterFor(const std::filesystem::path &path) {
  return formatOf(path, true).print;
}

} // namespace conepass::detail
