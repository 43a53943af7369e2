// The problem under construction, with the helper rows and columns that atoms add to it.
#pragma once

#include "conepass/dsl/syntax.hpp"
#include "conepass/ir/formulas.hpp"
#include "conepass/ir/problem_builder.hpp"

namespace conepass::detail::dsl {

using Term = Affine::Term;

/// While a model is lowered, the column of a term may stand for something else. A negative one is a
/// deferred atom. From `firstDual` on they are the duals of the rows, and from `firstMonomial` on
/// the terms of polynomials. So sums, multiples and matrices of all these need no code of their
/// own.
inline constexpr Index firstDual = Index{1} << 29;
inline constexpr Index firstMonomial = Index{1} << 30;

inline Affine columnValue(Index column) {
  Affine value;
  value.terms.push_back({column, 1});
  return value;
}

/// The column that stands for an atom's value. It only bounds that value, from the side that the
/// curvature tells, which is why a model must be convex.
struct AtomColumn {
  Index column;
  const Atom *atom;
  std::string_view position;
};

/// An atom in a named expression. It gets its column when a constraint or the objective first uses
/// it, so one that is only to be shown costs nothing and restricts nothing. Until then the k-th
/// stands in terms as `Formulas::flip(k)`.
struct DeferredAtom {
  const Atom *atom;
  std::string_view position;
  std::vector<AffineMatrix> arguments;
  /// What stands for it, once it is expanded.
  std::optional<Affine> value;
};

/// A helper is named after its statement and its atom, as in `risk.norm2.1`. No name in a model
/// has that form. Its rows wait until the statement ends, to keep the modeller's rows together.
class Emitter final : public AtomBuilder {
public:
  ProblemBuilder builder;
  std::vector<DeferredAtom> deferred;
  /// Set while a named expression is declared.
  bool defersAtoms = false;
  /// How often a column that bounds an atom has been handed out.
  std::int64_t numAtomUses = 0;

  void beginStatement(std::string_view name);
  void endStatement();

  /// Expands the template, and returns the column that bounds the atom.
  Affine expand(const Atom &atom, std::string_view position, Atom::Arguments arguments);
  Affine defer(const Atom &atom, std::string_view position, Atom::Arguments arguments);
  /// Names the helpers that follow after `kind`, and gives their stem.
  const std::string &beginHelpers(std::string_view kind);
  /// Goes on with the stem of earlier helpers.
  void resumeHelpers(std::string name);
  [[nodiscard]] const AtomColumn *atomAt(Index column) const;
  [[nodiscard]] Index numAtoms() const { return static_cast<Index>(atomColumns.size()); }

  /// Adds the row  lower <= value <= upper.
  Index addRow(std::string_view name, const Affine &value, double lower, double upper);

  Affine variable(Interval bounds, bool isInteger = false);
  Affine binary() { return variable({0, 1}, true); }
  void zero(Affine value) { wait(std::move(value), 0); }

  Affine variable() override { return variable({-infinity, infinity}); }
  void nonnegative(Affine value) override;
  void cone(ConeKind kind, std::vector<Affine> entries, double exponent) override;
  void semidefinite(const AffineMatrix &matrix) override;

private:
  struct WaitingRow {
    std::string name;
    Affine value;
    double upper;
  };

  std::string nextName();
  Index wait(Affine value, double upper);

  std::string_view owner;
  std::string stem;
  Index numStems = 0;
  Index numNamed = 0;
  std::vector<AtomColumn> atomColumns;
  std::vector<WaitingRow> rows;
  /// Their members are positions in `rows`.
  std::vector<ConeBlock> cones;
};

/// Whether it is zero whatever the variables are, as far as can be seen without merging terms.
inline bool isZero(const Affine &value) { return value.isConstant() && value.constant == 0; }

/// Leaves one term for each column, in their order.
void mergeTerms(Affine &value);
/// Likewise, and without those that cancel.
Affine simplified(Affine value);

/// If the magnitudes have a finite sum, so do the terms that merge on one column.
bool hasFiniteTerms(std::span<const Term> terms);

} // namespace conepass::detail::dsl
