// The JSON layout of a solution.
#include "conepass/ir/formats/encoding.hpp"
#include "conepass/ir/formats/mps_names.hpp"
#include "conepass/ir/formats/solution_layouts.hpp"
#include "conepass/ir/formats/text.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace conepass::detail {
namespace {

using Json = nlohmann::json;

/// The enumerator up to `last` that `json` spells.
template <class Enum>
std::optional<Enum> enumeratorOf(const Json &json, Enum last) {
  for (int k = 0; json.is_string() && k <= static_cast<int>(last); ++k)
    if (json.get_ref<const std::string &>() == toString(static_cast<Enum>(k)))
      return static_cast<Enum>(k);
  return std::nullopt;
}

std::optional<double> numberOf(const Json &json) {
  return json.is_number() ? std::optional(json.get<double>()) : std::nullopt;
}

std::optional<BasisStatus> basisStatusOf(const Json &json) {
  return enumeratorOf(json, BasisStatus::Zero);
}

/// An absent member is null.
const Json &member(const Json &object, const char *key) {
  static const Json null;
  const auto found = object.find(key);
  return found == object.end() ? null : *found;
}

class JsonParser {
public:
  explicit JsonParser(const Source &source) : source(source) {}

  [[nodiscard]] ListedSolution parse() const {
    const Json root = parseSyntax();
    ListedSolution listed;
    const std::optional<Status> status = enumeratorOf(member(root, "status"), Status::Failed);
    if (!status)
      fail("\"status\" must be optimal, infeasible, unbounded, infeasible_or_unbounded, limit or "
           "failed");
    listed.solution.status = *status;
    const Json &objective = member(root, "objective");
    listed.solution.objective = numberOf(objective);
    if (!objective.is_null() && !objective.is_number())
      fail("\"objective\" must be a number or null");
    listed.solution.columns = parsePart(root, "variables", listed.columns);
    listed.solution.rows = parsePart(root, "constraints", listed.rows);
    return listed;
  }

private:
  [[nodiscard]] Json parseSyntax() const {
    // The library's messages begin with an error code and a position of their own.
    const auto after = [](std::string_view message, std::string_view mark) {
      return message.substr(message.find(mark) + mark.size(), 200);
    };
    try {
      return Json::parse(source.text);
    } catch (const Json::parse_error &error) {
      source.fail(error.byte - 1, after(error.what(), ": "));
    } catch (const Json::exception &error) {
      fail(after(error.what(), "] "));
    }
  }

  SolutionPart parsePart(const Json &root, const char *key, NameList &names) const {
    const Json &part = member(root, key);
    if (part.is_null())
      return {};
    const Json &list = member(part, "name");
    if (!list.is_array() || !std::all_of(list.begin(), list.end(), std::mem_fn(&Json::is_string)))
      fail(fmt::format("\"{}.name\" must be an array of strings", key));
    for (const Json &name : list)
      names.append(name.get_ref<const std::string &>());

    const auto parseArray = [&]<class T>(const char *field, std::optional<T> (*read)(const Json &),
                                         std::string_view expected) {
      std::vector<T> result;
      const Json &array = member(part, field);
      if (!array.is_null() && (!array.is_array() || array.size() != list.size()))
        fail(fmt::format("\"{}.{}\" must be an array with an entry for each name", key, field));
      for (const Json &entry : array) {
        const std::optional<T> value = read(entry);
        if (!value)
          fail(fmt::format("\"{}.{}\" of {} must be {}", key, field,
                           quote(names[static_cast<Index>(result.size())]), expected));
        result.push_back(*value);
      }
      return result;
    };
    return {parseArray("value", numberOf, "a number"),
            parseArray("dual", numberOf, "a number"),
            parseArray("basis", basisStatusOf, "basic, lower, upper or zero"),
            parseArray("ray", numberOf, "a number"),
            parseMatrices(part, key, "matrices"),
            parseMatrices(part, key, "ray_matrices")};
  }

  std::vector<std::vector<double>> parseMatrices(const Json &part, const char *key,
                                                 const char *field) const {
    try {
      return part.value(field, std::vector<std::vector<double>>());
    } catch (const Json::exception &) {
      fail(fmt::format("\"{}.{}\" must be an array of arrays of numbers", key, field));
    }
  }

  [[noreturn]] void fail(std::string_view message) const {
    throw Error(fmt::format("{}: {}", source.name, message));
  }

  const Source &source;
};

/// JSON is UTF-8, so a name that is not takes its spelling in MPS.
Json namesOf(const Problem &problem, const NameList &names, NameList MpsNames::*aliases) {
  std::optional<MpsNames> mps;
  Json array = Json::array();
  for (Index i = 0; i < names.size(); ++i) {
    const bool valid = isUtf8(names[i]);
    if (!valid && !mps)
      mps = mpsNames(problem);
    array.push_back(valid ? names[i] : ((*mps).*aliases)[i]);
  }
  return array;
}

/// Prints an array a line. `withValues` and `withBasis` ask for arrays even of no entries.
std::string printPart(const Json &names, const SolutionPart &part, bool withValues,
                      bool withBasis) {
  std::string text = "{\n    \"name\": " + names.dump();
  const auto add = [&](std::string_view key, const Json &array) {
    text += fmt::format(",\n    \"{}\": {}", key, array.dump());
  };
  // JSON has no NaN or infinity, and a vector that holds one is no answer.
  const auto addNumbers = [&](std::string_view key, const std::vector<double> &numbers,
                              bool evenOfNone) {
    if ((!numbers.empty() || (evenOfNone && names.empty())) &&
        std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); }))
      add(key, numbers);
  };
  addNumbers("value", part.value, withValues);
  addNumbers("dual", part.dual, withValues);
  if (!part.basis.empty() || (withBasis && names.empty())) {
    Json basis = Json::array();
    for (const BasisStatus status : part.basis)
      basis.push_back(toString(status));
    add("basis", basis);
  }
  addNumbers("ray", part.ray, false);
  if (!part.matrices.empty())
    add("matrices", part.matrices);
  if (!part.rayMatrices.empty())
    add("ray_matrices", part.rayMatrices);
  return text + "\n  }";
}

} // namespace

ListedSolution parseJsonSolution(const Source &source) { return JsonParser(source).parse(); }

std::string printJsonSolution(const Problem &problem, const Solution &solution) {
  const bool optimal = solution.status == Status::Optimal;
  const bool withBasis = optimal && std::ssize(solution.columns.basis) == problem.numColumns() &&
                         std::ssize(solution.rows.basis) == problem.numRows();
  return fmt::format("{{\n"
                     "  \"status\": \"{}\",\n"
                     "  \"objective\": {},\n"
                     "  \"variables\": {},\n"
                     "  \"constraints\": {}\n"
                     "}}\n",
                     toString(solution.status),
                     (solution.objective ? Json(*solution.objective) : Json()).dump(),
                     printPart(namesOf(problem, problem.columnNames, &MpsNames::columns),
                               solution.columns, optimal, withBasis),
                     printPart(namesOf(problem, problem.rowNames, &MpsNames::rows), solution.rows,
                               optimal, withBasis));
}

} // namespace conepass::detail
