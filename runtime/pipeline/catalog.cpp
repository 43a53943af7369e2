#include "conepass/runtime/pipeline/catalog.hpp"

#include "conepass/ir/support/suggestion.hpp"

#include <fmt/core.h>

namespace conepass::detail {

const PassKind &Catalog::pass(std::string_view name) const {
  Suggestion suggestion(name);
  for (const PassKind &kind : passes) {
    if (kind.info.name == name)
      return kind;
    suggestion.consider(kind.info.name);
  }
  throw Error(fmt::format("there is no pass '{}'{}", name,
                          suggestion.phrase("; the command 'passes' lists them")));
}

} // namespace conepass::detail
