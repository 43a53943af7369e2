// Writing the JSON layout of a solution, with an array on each line.
#include "conepass/ir/formats/common/encoding.hpp"
#include "conepass/ir/formats/mps/mps_names.hpp"
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace conepass::detail {
namespace {

using Json = nlohmann::json;

class ObjectPrinter {
public:
  explicit ObjectPrinter(std::size_t depth) : indent(2 * depth, ' ') {}

  void addText(std::string_view key, std::string_view value) {
    text += fmt::format("{}\n{}  {}: {}", text.empty() ? "" : ",", indent, Json(key).dump(), value);
  }
  void add(std::string_view key, const Json &value) { addText(key, value.dump()); }
  [[nodiscard]] std::string finish() const {
    return text.empty() ? "{}" : "{" + text + "\n" + indent + "}";
  }

private:
  std::string indent;
  std::string text;
};

/// The columns or the rows.
class PartPrinter {
public:
  PartPrinter(const Problem &problem, const Outline &outline, const Solution &solution, bool onRows)
      : problem(problem), onRows(onRows), part(onRows ? solution.rows : solution.columns),
        isOptimal(solution.status == Status::Optimal),
        hasBasis(isOptimal && std::ssize(solution.columns.basis) == problem.numColumns() &&
                 std::ssize(solution.rows.basis) == problem.numRows()) {
    const Index count = onRows ? problem.numRows() : problem.numColumns();
    const std::vector<bool> isHelper =
        outline.empty() ? std::vector<bool>(count)
                        : findHelpers(onRows ? outline.constraints : outline.variables, count);
    for (Index k = 0; k < count; ++k)
      (isHelper[k] ? helpers : named).push_back(k);
  }

  [[nodiscard]] std::string printNamed(const Sensitivity &sensitivity) const {
    ObjectPrinter object(1);
    object.add("name", names());
    addArrays(object, named);
    // JSON spells an infinite end as null.
    addIfKnown(object, onRows ? "side_range" : "cost_range",
               onRows ? sensitivity.sideRanges : sensitivity.costRanges,
               [](Interval range) { return Json::array({range.lower + 0.0, range.upper + 0.0}); });
    if (onRows)
      addIfKnown(object, "violation", sensitivity.violations, std::identity());
    if (!part.matrices.empty())
      object.add("matrices", part.matrices);
    if (!part.rayMatrices.empty())
      object.add("ray_matrices", part.rayMatrices);
    return object.finish();
  }

  void addHelpers(ObjectPrinter &certificate) const {
    ObjectPrinter object(2);
    object.add("count", helpers.size());
    addArrays(object, helpers);
    if (!helpers.empty())
      certificate.addText(onRows ? "constraints" : "variables", object.finish());
  }

private:
  /// JSON is UTF-8, so a name that is not takes its spelling in MPS.
  [[nodiscard]] Json names() const {
    std::optional<MpsNames> mps;
    Json array = Json::array();
    for (const Index k : named) {
      const std::string_view name = (onRows ? problem.rowNames : problem.columnNames)[k];
      const bool valid = isUtf8(name);
      if (!valid && !mps)
        mps = mpsNames(problem);
      array.push_back(valid ? name : (onRows ? mps->rows : mps->columns)[k]);
    }
    return array;
  }

  void addIfKnown(ObjectPrinter &object, std::string_view key, const auto &all,
                  auto convert) const {
    if (all.empty())
      return;
    Json array = Json::array();
    for (const Index k : named)
      array.push_back(convert(all[k]));
    object.add(key, array);
  }

  /// An optimum has its arrays even if they have no entries.
  void addArrays(ObjectPrinter &object, std::span<const Index> chosen) const {
    const auto add = [&](std::string_view key, const auto &all, bool evenOfNone, auto convert) {
      if (all.empty() && !(evenOfNone && named.empty() && helpers.empty()))
        return;
      Json array = Json::array();
      for (const Index k : chosen)
        array.push_back(convert(all[k]));
      object.add(key, array);
    };
    // JSON has no NaN or infinity, and a vector that holds one is no answer.
    const auto addNumbers = [&](std::string_view key, const std::vector<double> &numbers,
                                bool evenOfNone) {
      if (std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); }))
        add(key, numbers, evenOfNone, std::identity());
    };
    addNumbers("value", part.value, isOptimal);
    addNumbers("dual", part.dual, isOptimal);
    add("basis", part.basis, hasBasis, [](BasisStatus status) { return toString(status); });
    addNumbers("ray", part.ray, false);
  }

  const Problem &problem;
  bool onRows;
  const SolutionPart &part;
  bool isOptimal;
  bool hasBasis;
  std::vector<Index> named;
  std::vector<Index> helpers;
};

Json toJson(const Subscript &subscript) {
  return subscript.isNumber ? Json::parse(subscript.text) : Json(subscript.text);
}

/// One subscript stands for itself, and several make a list.
Json memberOf(std::span<const Subscript> subscripts) {
  Json tuple = Json::array();
  for (const Subscript &subscript : subscripts)
    tuple.push_back(toJson(subscript));
  return tuple.size() == 1 ? tuple[0] : tuple;
}

/// A number, a list or a list of rows; null if no entry has this field.
Json fieldOf(const NamedBlock &block, std::optional<double> NamedEntry::*field) {
  if (std::ranges::none_of(block.entries,
                           [&](const NamedEntry &entry) { return (entry.*field).has_value(); }))
    return {};
  Json list = Json::array();
  for (std::size_t k = 0; const NamedEntry &entry : block.entries) {
    if (block.width > 0 && k++ % block.width == 0)
      list.push_back(Json::array());
    (block.width > 0 ? list.back() : list).push_back(entry.*field ? Json(*(entry.*field)) : Json());
  }
  return block.entries[0].subscripts.empty() ? list[0] : list;
}

void addIndices(ObjectPrinter &object, const NamedBlock &block) {
  Json first = Json::array();
  if (block.width > 0) {
    Json second = Json::array();
    for (std::size_t i = 0; i < block.height(); ++i)
      first.push_back(
          memberOf(std::span(block.entries[i * block.width].subscripts).first(block.sideArity())));
    for (std::size_t j = 0; j < block.width; ++j)
      second.push_back(memberOf(std::span(block.entries[j].subscripts).last(block.sideArity())));
    object.add("rows", first);
    object.add("columns", second);
    return;
  }
  for (const NamedEntry &entry : block.entries) {
    if (entry.subscripts.empty())
      return;
    first.push_back(memberOf(entry.subscripts));
  }
  object.add("index", first);
}

std::string printBlocks(std::span<const NamedBlock> blocks) {
  ObjectPrinter all(2);
  for (const NamedBlock &block : blocks) {
    ObjectPrinter object(3);
    object.add("line", block.declaration->line);
    addIndices(object, block);
    for (const auto &[key, field] :
         {std::pair("value", &NamedEntry::value), std::pair("dual", &NamedEntry::dual),
          std::pair("ray", &NamedEntry::ray)})
      if (const Json numbers = fieldOf(block, field); !numbers.is_null())
        object.add(key, numbers);
    all.addText(block.name, object.finish());
  }
  return all.finish();
}

} // namespace

std::string printJsonSolution(const Problem &problem, const Outline &outline,
                              const Solution &solution, const CheckReport &report,
                              const Sensitivity &sensitivity) {
  const PartPrinter columns(problem, outline, solution, false);
  const PartPrinter rows(problem, outline, solution, true);
  ObjectPrinter root(0);
  root.add("status", toString(solution.status));
  const std::optional<double> bound = report.bound();
  for (const auto &[key, number] :
       {std::pair("objective", solution.objective), std::pair("bound", bound),
        std::pair("gap", relativeGap(solution.objective, bound))})
    root.add(key, number ? Json(*number) : Json());
  root.add("evidence", toString(report.evidence()));
  if (!sensitivity.violations.empty())
    root.add("violation", sensitivity.totalViolation());
  root.addText("variables", columns.printNamed(sensitivity));
  root.addText("constraints", rows.printNamed(sensitivity));
  if (!outline.empty()) {
    const NamedAnswer answer(problem, outline, solution);
    ObjectPrinter model(1);
    model.addText("variables", printBlocks(answer.variables));
    if (!answer.expressions.empty())
      model.addText("expressions", printBlocks(answer.expressions));
    model.addText("constraints", printBlocks(answer.constraints));
    root.addText("model", model.finish());
  }
  ObjectPrinter certificate(1);
  columns.addHelpers(certificate);
  rows.addHelpers(certificate);
  if (const std::string text = certificate.finish(); text != "{}")
    root.addText("certificate", text);
  return root.finish() + '\n';
}

} // namespace conepass::detail
