// The tokens of the LP format. What a word means depends on where it stands, so the parser asks for
// the kind of token that it could use.
#pragma once

#include "conepass/ir/support/error.hpp"

#include <cstdint>
#include <optional>

namespace conepass::detail {

enum class LpSection : std::uint8_t {
  Minimize,
  Maximize,
  Constraints,
  Bounds,
  Generals,
  Binaries,
  SemiContinuous,
  SemiIntegers,
  OrderedSets,
  End,
  Unsupported
};

struct LpKeyword {
  /// A space stands for any blanks.
  std::string_view spelling;
  LpSection section;
  std::string_view feature = {}; ///< what an unsupported section would add to the model
  /// Only some programs know this spelling, and for the others it is a name like any other.
  bool isRare = false;
};

/// Whether some reader could take `word` for the beginning of a keyword.
bool beginsLpKeyword(std::string_view word);

enum class LpRelation : std::int8_t { Less = -1, Equal = 0, Greater = 1 };

/// It always rests on the beginning of a token. Each `take` moves on only if it finds one.
class LpLexer {
public:
  explicit LpLexer(const Source &source) : source(source) { skipBlanks(); }

  [[nodiscard]] std::size_t offset() const { return at; }
  [[nodiscard]] bool atEnd() const { return at == source.text.size(); }
  [[nodiscard]] bool beginsLine() const { return isFirstOnLine; }
  [[nodiscard]] bool isIndented() const {
    return at > 0 && source.text[at - 1] != '\n' && source.text[at - 1] != '\r';
  }
  [[nodiscard]] bool sees(std::string_view symbol) const { return rest().starts_with(symbol); }

  bool take(std::string_view symbol);
  /// In either case.
  bool takeWord(std::string_view word);
  const LpKeyword *takeKeyword();
  /// Passes over all up to the next blank.
  void skipWord();
  /// Empty if there is none.
  std::string_view takeName();
  /// A name and its colon.
  std::string_view takeLabel();
  /// Without a sign.
  std::optional<double> takeNumber();
  /// The product of the signs in a row, or zero if there are none.
  double takeSigns();
  /// A number or an infinity, with any signs.
  std::optional<double> takeBound();
  std::optional<LpRelation> takeRelation();

  [[noreturn]] void fail(std::string_view message) const { source.fail(at, message); }
  [[noreturn]] void expected(std::string_view what) const;

  /// To look ahead with a copy.
  void resumeFrom(const LpLexer &other);

private:
  [[nodiscard]] std::string_view rest() const { return source.text.substr(at); }
  [[nodiscard]] std::string_view name() const;
  std::string_view advance(std::size_t length);
  void skipBlanks();

  const Source &source;
  std::size_t at = 0;
  bool isFirstOnLine = true;
};

} // namespace conepass::detail
