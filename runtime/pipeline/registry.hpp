// What a tool is built with: a type list, checked at compile time.
#pragma once

#include "conepass/runtime/pipeline/catalog.hpp"

namespace conepass {
namespace detail {

// Each failure names the type at fault, in the line that says what was being instantiated.
template <class T>
constexpr bool checkMember() {
  constexpr bool hasInfo = requires { T::info; };
  constexpr bool hasRun = requires(T pass, Rewriter &rewriter) { pass.run(rewriter); };
  if constexpr (requires { T::info.method; }) {
    static_assert(BackEnd<T>, "a back end needs a default constructor, 'static double cost(const "
                              "Problem &)' and 'SolveResult solve(const Problem &, const "
                              "SolveRequest &)'");
  } else if constexpr (hasInfo || hasRun) {
    static_assert(hasInfo, "a pass needs 'static constexpr PassInfo info'");
    static_assert(hasRun, "a pass needs 'void run(Rewriter &)'");
    static_assert(Pass<T> || !hasInfo || !hasRun,
                  "a pass needs a default constructor, and its 'info' must be a PassInfo");
    if constexpr (Pass<T>)
      static_assert(isPassName(T::info.name),
                    "a pass's name is lower-case letters, digits and hyphens, and not 'fixpoint'");
  } else if constexpr (HoldsAtom<T>) {
    static_assert(T::atom.arity() > 0 && T::atom.evaluate != nullptr && T::atom.expand != nullptr,
                  "an atom needs a parameter, 'evaluate' and 'expand'");
  } else if constexpr (!HoldsCatalog<T>) {
    static_assert(Transform<T>, "this type is neither a pass (info, run), nor a transform (name, "
                                "fields, const apply, const undo), nor does it hold an 'atom'");
  }
  return true;
}

template <class T, class U>
constexpr bool shareName() {
  if constexpr ((Pass<T> && Pass<U>) || (BackEnd<T> && BackEnd<U>))
    return T::info.name == U::info.name;
  else if constexpr (Transform<T> && Transform<U>)
    return T::name == U::name;
  else
    return false;
}

template <class... Members>
constexpr bool checkNames(TypeList<Members...> /*members*/) {
  return true;
}

template <class First, class Second, class... Rest>
constexpr bool checkNames(TypeList<First, Second, Rest...> /*members*/) {
  static_assert(!(shareName<First, Second>() || ... || shareName<First, Rest>()),
                "two passes, two transforms or two back ends have the same name");
  return checkNames(TypeList<Second, Rest...>{});
}

} // namespace detail

/// Each member is a Pass, a Transform, a BackEnd, or a type with a `static constexpr Atom atom`.
template <class... Members>
struct Registry {
  static_assert((detail::checkMember<Members>() && ...) &&
                detail::checkNames(TypeList<Members...>{}));

  template <class... More>
  using With = Registry<Members..., More...>;

  /// The members with their types erased.
  static detail::Catalog catalog() {
    detail::Catalog catalog;
    (catalog.add<Members>(), ...);
    return catalog;
  }
};

} // namespace conepass
