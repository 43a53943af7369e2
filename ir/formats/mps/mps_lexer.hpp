// Splitting MPS text into lines and fields, without copying it.
#pragma once

#include "conepass/ir/support/error.hpp"

#include <array>
#include <cstdint>

namespace conepass::detail {

/// A little less than the text of a typical entry.
inline constexpr std::size_t mpsBytesPerEntry = 24;

enum class MpsSection : std::uint8_t {
  None,
  Name,
  ObjectiveSense,
  ObjectiveName,
  Rows,
  MoreRows, ///< lazy constraints or user cuts, which go on with `Rows`
  Columns,
  Rhs,
  Ranges,
  Bounds,
  Quadratic,
  OrderedSets,
  Indicators,
  End,
  Unsupported,
};

struct MpsKeyword {
  std::string_view spelling;
  MpsSection section;
  bool takesArguments = false;
  std::string_view feature = {}; ///< what the section adds that the IR cannot hold
};

/// The section header that `word` spells in either case, or null.
const MpsKeyword *findMpsKeyword(std::string_view word);

struct MpsBoundType {
  /// `Limit` is 0 or 1 for an integer type, and otherwise infinite.
  enum Effect : std::uint8_t { Keep, Value, Limit };

  std::string_view spelling;
  Effect lower;
  Effect upper;
  bool integer = false;
  bool semiContinuous = false;

  [[nodiscard]] bool takesValue() const { return lower == Value || upper == Value; }
  [[nodiscard]] bool isBinary() const { return integer && !takesValue(); }
};

/// The supported bound type that `word` spells in either case, or null.
const MpsBoundType *findMpsBoundType(std::string_view word);

/// A cursor over the lines that are neither blank nor comments.
class MpsLexer {
public:
  explicit MpsLexer(const Source &source) : source(source), next(source.text.data()) {}

  /// Moves to the next line and splits it at blanks. Returns false at the end of the text.
  bool nextLine();
  /// Has the next line begin at `offset`.
  void skipTo(std::size_t offset) { next = source.text.data() + offset; }
  /// Splits the line again by the columns of fixed MPS, where a name may hold spaces. A `$` begins
  /// a comment, except in a field that declares a name or for which `isName` holds.
  void splitByColumns(const std::function<bool(std::string_view)> &isName);

  [[nodiscard]] std::size_t size() const { return count; }
  [[nodiscard]] std::string_view operator[](std::size_t k) const { return fields[k]; }
  /// Drops all of the line from field `k` on.
  void truncate(std::size_t k) {
    line = line.substr(0, fields[k].data() - line.data());
    count = k;
  }

  [[nodiscard]] bool isIndented() const { return fields[0].data() != line.data(); }
  /// The line with its indentation, and without.
  [[nodiscard]] std::string_view whole() const { return line; }
  [[nodiscard]] std::string_view text() const;
  /// All of the line after its first field.
  [[nodiscard]] std::string_view arguments() const;
  /// How much of the text has been split.
  [[nodiscard]] std::size_t progress() const { return next - source.text.data(); }

  [[nodiscard]] std::size_t offsetOf(std::string_view field) const {
    return field.data() - source.text.data();
  }
  [[noreturn]] void fail(std::string_view field, std::string_view message) const {
    source.fail(offsetOf(field), message);
  }

private:
  void splitAtBlanks();

  const Source &source;
  const char *next;
  std::string_view line;
  /// More than any valid line has, so that dropping the rest hides no error.
  std::array<std::string_view, 8> fields;
  std::size_t count = 0;
};

} // namespace conepass::detail
