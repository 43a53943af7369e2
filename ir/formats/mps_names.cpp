#include "conepass/ir/formats/mps_names.hpp"

#include "conepass/ir/formats/encoding.hpp"
#include "conepass/ir/formats/mps_lexer.hpp"
#include "conepass/ir/formats/text.hpp"
#include "conepass/ir/support/name_index.hpp"

#include <algorithm>

namespace conepass::detail {
namespace {

/// Clp's fields hold 159 bytes. A replacement leaves room for a suffix.
constexpr std::size_t maxLength = 159;
constexpr std::size_t maxStemLength = 128;

bool isUnprintable(char c) { return isBlank(c) || c == '\x7f'; }

/// Clp looks for a marker anywhere in a line.
bool holdsMarker(std::string_view name) { return name.find("'MARKER'") != std::string_view::npos; }

/// Words that some reader takes for a comment, a number's sign, a section or a set.
bool isReserved(std::string_view name) {
  return name[0] == '$' || name[0] == '*' || name == "+" || name == "-" || name == mpsRangeSet ||
         name == mpsBoundSet || findMpsKeyword(name) != nullptr;
}

bool isLegal(std::string_view name) {
  return name.size() <= maxLength && std::ranges::none_of(name, isUnprintable) &&
         !isReserved(name) && !holdsMarker(name) && isUtf8(name);
}

/// A legal name that looks like `name`.
std::string legalize(std::string_view name) {
  if (isLegal(name))
    return std::string(name);
  std::string stem(name.substr(0, maxStemLength));
  std::ranges::replace_if(stem, isUnprintable, '_');
  if (holdsMarker(stem))
    std::ranges::replace(stem, '\'', '_');
  if (!isUtf8(stem))
    std::ranges::replace_if(stem, [](unsigned char c) { return c >= 0x80; }, '_');
  return isReserved(stem) ? '_' + stem : stem;
}

/// The names in use among the rows or among the columns.
class Scope {
public:
  explicit Scope(const NameList &originals) : originals(originals) {}

  /// A legal name like `name` that is not in use, until now.
  std::string invent(std::string_view name) {
    const std::string stem = legalize(name);
    std::string result = stem;
    if (!taken)
      taken.emplace(originals);
    while (taken->find(result) || inventedIndex.find(result))
      result = legalize(stem.substr(0, maxStemLength)) + '_' + std::to_string(++suffix);
    invented.append(result);
    inventedIndex.insert(invented.size() - 1);
    return result;
  }

  NameList legalNames() {
    Index legal = 0;
    while (legal < originals.size() && isLegal(originals[legal]))
      ++legal;
    if (legal == originals.size())
      return originals;
    NameList result;
    for (Index i = 0; i < originals.size(); ++i)
      result.append(isLegal(originals[i]) ? std::string(originals[i]) : invent(originals[i]));
    return result;
  }

private:
  const NameList &originals;
  std::optional<NameIndex> taken;
  NameList invented;
  NameIndex inventedIndex{invented};
  std::size_t suffix = 0; ///< shared by all stems, so that many equal ones take linear time
};

} // namespace

MpsNames mpsNames(const Problem &problem) {
  Scope columns(problem.columnNames);
  Scope rows(problem.rowNames);
  MpsNames names{.columns = columns.legalNames(), .rows = rows.legalNames()};
  names.problem = problem.name.empty() ? "unnamed" : legalize(problem.name);
  names.objective = rows.invent(problem.objectiveName.empty() ? "obj" : problem.objectiveName);
  return names;
}

} // namespace conepass::detail
