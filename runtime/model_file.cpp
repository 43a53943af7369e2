#include "conepass/runtime/model_file.hpp"

#include "conepass/ir/formats/cir.hpp"
#include "conepass/ir/formats/file.hpp"
#include "conepass/ir/formats/mps.hpp"

#include <fmt/core.h>

namespace conepass::detail {

Problem readModel(const std::filesystem::path &path, std::span<const dsl::Definition> definitions,
                  const WarningHandler &warn) {
  const std::string name = path.string();
  const std::string extension = formatExtension(path);
  if (extension != ".cone" && extension != ".cir" && extension != ".mps")
    throw Error(fmt::format("{}: the extension names no format that can be read; use .cone, .cir "
                            "or .mps, each also with .gz or .bz2",
                            name));
  if (extension != ".cone" && !definitions.empty())
    throw Error(fmt::format("{}: -D sets a parameter of a .cone model, and this is not one", name));

  const std::string text = readTextFile(path, warn);
  const Source source{name, text};
  if (extension == ".cir")
    return parseCir(source);
  if (extension == ".mps")
    return parseMps(source, warn);
  return dsl::compile(source, definitions);
}

ModelPrinter modelPrinterFor(const std::filesystem::path &path) {
  const std::string extension = formatExtension(path);
  if (extension == ".mps")
    return printMps;
  if (extension == ".cir")
    return [](const Problem &problem, const WarningHandler &) { return printCir(problem); };
  throw Error(fmt::format("{}: the extension names no format that can be written; use .mps or "
                          ".cir, each also with .gz or .bz2",
                          path.string()));
}

} // namespace conepass::detail
