// The members of a registry with their types erased, for the code that finds them by name.
#pragma once

#include "conepass/dsl/atom.hpp"
#include "conepass/passes/pass.hpp"
#include "conepass/runtime/backend/solver.hpp"

#include <memory>
#include <variant>

namespace conepass::detail {

constexpr bool isPassName(std::string_view name) {
  return !name.empty() && name != "fixpoint" &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string_view::npos;
}

/// An option of one pass object.
struct BoundOption {
  std::string_view name;
  std::string_view help;
  std::variant<bool *, int *, double *, std::string *> value;
};

class AnyPass {
public:
  virtual ~AnyPass() = default;
  virtual void run(Rewriter &rewriter) = 0;
  virtual std::vector<BoundOption> options() = 0;
};

template <Pass P>
class ErasedPass final : public AnyPass {
public:
  static std::unique_ptr<AnyPass> create() { return std::make_unique<ErasedPass>(); }

  void run(Rewriter &rewriter) override { pass.run(rewriter); }

  std::vector<BoundOption> options() override {
    if constexpr (requires { P::options(); })
      return std::apply(
          [&](auto... option) {
            return std::vector{BoundOption{option.name, option.help, &(pass.*option.member)}...};
          },
          P::options());
    else
      return {};
  }

private:
  P pass{};
};

struct PassKind {
  PassInfo info;
  std::unique_ptr<AnyPass> (*create)();
};

struct Catalog;

template <class T>
concept HoldsCatalog = requires {
  { T::catalog() } -> std::same_as<Catalog>;
};

/// A name means the member that was added last.
struct Catalog {
  std::vector<PassKind> passes;
  std::vector<const TransformKind *> transforms;
  std::vector<Atom> atoms;
  /// Beside those that are linked in.
  std::vector<Solver> solvers;

  template <class T>
  void add() {
    if constexpr (Pass<T>)
      add({T::info, ErasedPass<T>::create});
    else if constexpr (BackEnd<T>)
      add(Solver::of<T>());
    else if constexpr (Transform<T>)
      transforms.push_back(&kindOf<T>);
    else if constexpr (HoldsAtom<T>)
      atoms.push_back(T::atom);
    else if constexpr (HoldsCatalog<T>)
      addAll(T::catalog());
  }
  void add(const PassKind &kind);
  void add(const Solver &solver);
  void addAll(const Catalog &other);

  /// Throws an Error, with the nearest name, if there is no such pass.
  [[nodiscard]] const PassKind &pass(std::string_view name) const;
};

} // namespace conepass::detail
