#include "conepass/runtime/pipeline/catalog.hpp"

#include "conepass/ir/support/suggestion.hpp"

#include <fmt/core.h>

namespace conepass::detail {

void Catalog::add(const PassKind &kind) {
  std::erase_if(passes, [&](const PassKind &old) { return old.info.name == kind.info.name; });
  passes.push_back(kind);
}

void Catalog::add(const Solver &solver) {
  std::erase_if(solvers, [&](const Solver &old) { return old.name == solver.name; });
  solvers.push_back(solver);
}

void Catalog::addAll(const Catalog &other) {
  for (const Solver &solver : other.solvers)
    add(solver);
  for (const PassKind &kind : other.passes)
    add(kind);
  // A transform whose name is taken stays, since the rewriter may still apply it.
  transforms.insert(transforms.end(), other.transforms.begin(), other.transforms.end());
  atoms.insert(atoms.end(), other.atoms.begin(), other.atoms.end());
}

const PassKind &Catalog::pass(std::string_view name) const {
  for (const PassKind &kind : passes)
    if (kind.info.name == name)
      return kind;
  Suggestion suggestion(name);
  for (const PassKind &kind : passes)
    suggestion.consider(kind.info.name);
  throw Error(fmt::format("there is no pass '{}'{}", name,
                          suggestion.phrase("; the command 'passes' lists them")));
}

} // namespace conepass::detail
