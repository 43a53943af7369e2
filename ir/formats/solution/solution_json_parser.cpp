// Reading the JSON layout of a solution.
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"

#include <algorithm>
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

  [[nodiscard]] ListedSolution parse(std::optional<Status> usualStatus) const {
    const Json root = parseSyntax();
    ListedSolution listed;
    const Json &word = member(root, "status");
    const std::optional<Status> status =
        word.is_null() ? usualStatus : enumeratorOf(word, Status::Failed);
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
    listed.numHelperColumns = parseHelpers(root, "variables", listed.solution.columns);
    listed.numHelperRows = parseHelpers(root, "constraints", listed.solution.rows);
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

    return parseArrays(part, key, list.size(), names);
  }

  /// Appends the helpers' entries to `named`, and counts them.
  Index parseHelpers(const Json &root, const char *key, SolutionPart &named) const {
    const Json &part = member(member(root, "certificate"), key);
    if (part.is_null())
      return 0;
    const Json &count = member(part, "count");
    if (!count.is_number_unsigned() || count > std::numeric_limits<Index>::max())
      fail(fmt::format("\"certificate.{}.count\" must be a whole number", key));
    const SolutionPart helpers = parseArrays(part, key, count, {});
    const bool hasNames = !member(member(root, key), "name").empty();
    const auto append = [&](auto &to, const auto &from) {
      if (hasNames && to.empty() != from.empty())
        fail(fmt::format("\"certificate.{0}\" must have the same arrays as \"{0}\"", key));
      to.insert(to.end(), from.begin(), from.end());
    };
    append(named.value, helpers.value);
    append(named.dual, helpers.dual);
    append(named.basis, helpers.basis);
    append(named.ray, helpers.ray);
    return count;
  }

  SolutionPart parseArrays(const Json &part, const char *key, std::size_t size,
                           const NameList &names) const {
    const auto parseArray = [&]<class T>(const char *field, std::optional<T> (*read)(const Json &),
                                         std::string_view expected) {
      std::vector<T> result;
      const Json &array = member(part, field);
      if (!array.is_null() && (!array.is_array() || array.size() != size))
        fail(fmt::format("\"{}.{}\" must be an array with an entry for each name", key, field));
      for (const Json &entry : array) {
        const std::optional<T> value = read(entry);
        if (!value)
          fail(fmt::format("\"{}.{}\" of {} must be {}", key, field,
                           names.empty() ? "a helper"
                                         : quote(names[static_cast<Index>(result.size())]),
                           expected));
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

} // namespace

ListedSolution parseJsonSolution(const Source &source, std::optional<Status> usualStatus) {
  return JsonParser(source).parse(usualStatus);
}

} // namespace conepass::detail
