// The type of each kind of expression.
#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/dsl/check/checker.hpp"
#include "conepass/dsl/functions.hpp"
#include "conepass/dsl/habits.hpp"
#include "conepass/ir/support/suggestion.hpp"

namespace conepass::detail::dsl {
namespace {

std::string_view describe(Type type) {
  constexpr std::array<std::string_view, 5> phrases{"a constant", "an expression with variables",
                                                    "a condition", "a set", "a tuple"};
  return phrases.at(static_cast<std::size_t>(type));
}

/// The place in `table` of the entry called `name`, or -1.
template <class Entry>
Index placeIn(std::span<const Entry> table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Entry::name);
  return found == table.end() ? -1 : static_cast<Index>(found - table.begin());
}

bool takesAnyNumber(const Atom &atom) {
  return atom.arity() == 1 && atom.parameters[0].shape == Atom::Shape::Entries;
}

} // namespace

Type Checker::check(Expr &expr) {
  trackIndices(expr, [&] { expr.type = infer(expr); });
  if (expr.kind != ExprKind::PolynomialCall)
    for (const Expr &operand : expr.operands) {
      expr.isPolynomial = expr.isPolynomial || operand.isPolynomial;
      expr.hasUnknowns = expr.hasUnknowns || operand.hasUnknowns;
    }
  return expr.type;
}

void Checker::require(Type type, Expr &expr) {
  if (check(expr) != type)
    fail(expr.text, "expected {}, found {}", describe(type),
         expr.isPolynomial ? "a polynomial" : describe(expr.type));
}

Type Checker::arithmetic(Expr &expr) {
  if (check(expr) != Type::Constant && expr.type != Type::Affine)
    fail(expr.text, "expected a number or a variable, found {}", describe(expr.type));
  return expr.type;
}

int Checker::member(Expr &expr) {
  require(expr.kind == ExprKind::Tuple ? Type::Tuple : Type::Constant, expr);
  return expr.kind == ExprKind::Tuple ? expr.arity : 1;
}

void Checker::unify(int &arity, int found, const Expr &expr) const {
  if (arity != 0 && found != 0 && arity != found)
    fail(expr.text, "expected members of {} component{}, found {}", arity, arity == 1 ? "" : "s",
         found);
  arity = std::max(arity, found);
  if (arity > maxIndices)
    fail(expr.text, "a member has more than {} components", maxIndices);
}

Type Checker::infer(Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Name:
    return resolve(expr);
  case ExprKind::Call:
    return inferCall(expr);
  case ExprKind::Reduction:
    return inferReduction(expr);
  case ExprKind::List:
    expr.isArray = true;
    return inferArguments(expr);
  case ExprKind::Transpose:
  case ExprKind::Negate:
  case ExprKind::Power:
  case ExprKind::Product:
  case ExprKind::Sum:
    return inferArithmetic(expr);
  case ExprKind::Range:
  case ExprKind::Cross:
  case ExprKind::SetOperation:
  case ExprKind::SetLiteral:
  case ExprKind::SetBuilder:
    return inferSet(expr);
  case ExprKind::Comparison:
    return inferComparison(expr);
  case ExprKind::If:
    return inferConditional(expr);
  case ExprKind::Exists:
  case ExprKind::ForAll:
    return inferQuantifier(expr);
  case ExprKind::Implies:
  case ExprKind::Not:
  case ExprKind::And:
  case ExprKind::Or:
    for (Expr &operand : expr.operands)
      require(Type::Condition, operand);
    return Type::Condition;
  case ExprKind::Tuple:
    for (Expr &operand : expr.operands)
      require(Type::Constant, operand);
    unify(expr.arity, static_cast<int>(expr.operands.size()), expr);
    return Type::Tuple;
  case ExprKind::Slice:
    fail(expr.text, "a family of sets cannot be sliced");
  default:
    return Type::Constant;
  }
}

Type Checker::inferArithmetic(Expr &chain) {
  chain.isArray = chain.kind == ExprKind::Transpose;
  bool isAffine = false;
  const Expr *unknownFactor = nullptr;
  for (Expr &operand : chain.operands) {
    arithmetic(operand);
    chain.isPolynomial = chain.isPolynomial || operand.isPolynomial;
    checkOperator(chain, unknownFactor, isAffine, operand);
    isAffine = isAffine || operand.type == Type::Affine;
    chain.isArray = chain.isArray || operand.isArray;
    if (operand.hasUnknowns)
      unknownFactor = &operand;
  }
  return isAffine ? Type::Affine : Type::Constant;
}

/// `unknownFactor` and `isAffine` are about what stands to the left of the operand's joiner.
void Checker::checkOperator(Expr &chain, const Expr *unknownFactor, bool isAffine,
                            const Expr &operand) {
  const std::string_view at = operand.joinerText;
  const bool right = operand.type == Type::Affine;
  std::string_view objection;
  if (operand.joiner == Operator::Divide && right)
    objection = "the divisor holds variables, so this need not be convex; quad_over_lin(x, y) "
                "gives x^2 / y, and inv_pos(y) gives 1 / y";
  else if (operand.joiner == Operator::Modulo && (isAffine || right))
    objection = "'mod' of a variable is not convex";
  else if (operand.joiner == Operator::Raise && right)
    objection = "an exponent cannot hold variables; exp(log(a) * x) gives a^x";
  else if (operand.joiner != Operator::Multiply || !isAffine || !right)
    return;

  // The quick way for single numbers knows only constant factors.
  chain.isArray = true;
  if (!objection.empty() && chain.isPolynomial)
    fail(at, "a polynomial has no 'mod', and takes only a constant as a divisor or an exponent");
  if (!objection.empty())
    return allowOnlyShown({at, std::string(objection)});
  if (!chain.isPolynomial || unknownFactor == nullptr || !operand.hasUnknowns)
    return;
  const auto describe = [&](const Expr &factor, const char *severity, const char *message) {
    return source.describe(factor.text.data() - source.text.data(), severity, message);
  };
  throw SourceError(
      describe(operand, "error",
               "both factors hold variables, so the coefficients of their product are not "
               "linear; fix one of the two") +
      "\n" + describe(*unknownFactor, "note", "this is the other factor"));
}

void Checker::allowOnlyShown(Objection objection) {
  if (current->kind != StatementKind::Let)
    failAt(source, objection.position, objection.message);
  if (!current->objection)
    current->objection = std::move(objection);
}

void Checker::refusePolynomials(std::span<const Expr> arguments, std::string_view function) const {
  for (const Expr &argument : arguments)
    if (argument.isPolynomial)
      fail(argument.text, "'{}' does not take a polynomial", function);
}

Type Checker::inferQuantifier(Expr &quantifier) {
  const std::size_t outer = indices.size();
  bind(quantifier.operands[0]);
  require(Type::Condition, quantifier.operands[1]);
  indices.resize(outer);
  return Type::Condition;
}

Type Checker::inferComparison(Expr &comparison) {
  std::vector<Expr> &sides = comparison.operands;
  for (const Expr &side : sides) {
    if (side.joiner == Operator::MatrixLess || side.joiner == Operator::MatrixGreater)
      fail(side.joinerText, "only a constraint can compare matrices");
    if (side.joiner != Operator::In && side.joiner != Operator::NotIn)
      continue;
    if (sides.size() > 2)
      fail(side.joinerText, "'in' does not chain; join the conditions with 'and'");
    const int found = member(sides[0]);
    require(Type::Set, sides[1]);
    int arity = sides[1].arity;
    unify(arity, found, sides[0]);
    return Type::Condition;
  }
  for (Expr &side : sides)
    require(Type::Constant, side);
  return Type::Condition;
}

Type Checker::inferConditional(Expr &conditional) {
  require(Type::Condition, conditional.operands[0]);
  Expr &first = conditional.operands[1];
  Expr *second = conditional.operands.size() > 2 ? &conditional.operands[2] : nullptr;
  if (check(first) == Type::Set) {
    conditional.arity = first.arity;
    if (second) {
      require(Type::Set, *second);
      unify(conditional.arity, second->arity, *second);
    }
    return Type::Set;
  }
  if (first.type != Type::Constant && first.type != Type::Affine)
    fail(first.text, "expected a number, a variable or a set, found {}", describe(first.type));
  const Type type = second ? std::max(first.type, arithmetic(*second)) : first.type;
  conditional.isArray = first.isArray || (second && second->isArray);
  return type;
}

Type Checker::inferSet(Expr &set) {
  if (set.kind == ExprKind::SetBuilder) {
    const std::size_t outer = indices.size();
    bind(set.operands[0]);
    set.arity = set.operands[0].arity;
    indices.resize(outer);
    return Type::Set;
  }
  for (Expr &operand : set.operands) {
    if (set.kind == ExprKind::SetLiteral) {
      unify(set.arity, member(operand), operand);
      continue;
    }
    require(set.kind == ExprKind::Range ? Type::Constant : Type::Set, operand);
    if (set.kind == ExprKind::Cross)
      set.arity += std::max(operand.arity, 1);
    unify(set.arity,
          set.kind == ExprKind::Range   ? 1
          : set.kind == ExprKind::Cross ? 0
                                        : operand.arity,
          operand);
  }
  return Type::Set;
}

Type Checker::inferReduction(Expr &reduction) {
  const std::string_view name = reduction.name();
  const Index atom = placeIn<Atom>(model.atoms, name);
  if (name != "sum" && name != "union" && (name != "prod" || atom >= 0)) {
    if (atom < 0 && placeIn<Function>(functions, name) < 0)
      failToCall(reduction);
    if (atom < 0 || !takesAnyNumber(model.atoms[atom]))
      fail(reduction.text,
           "'{}' cannot run over an index, as sum, prod, union, max, min and the norms can", name);
  }

  const std::size_t outer = indices.size();
  bind(reduction.operands[0]);
  Expr &body = reduction.operands[1];
  if (name == "union") {
    require(Type::Set, body);
    reduction.kind = ExprKind::Union;
    reduction.arity = body.arity;
  } else if (arithmetic(body); name == "sum") {
    reduction.isArray = body.isArray;
  } else if (atom < 0) {
    reduction.kind = ExprKind::ProductOver;
  } else {
    refusePolynomials({&body, 1}, name);
    reduction.kind = ExprKind::AtomCall;
    reduction.slot = atom;
  }
  indices.resize(outer);
  return body.type;
}

Type Checker::inferArguments(Expr &call) {
  Type type = Type::Constant;
  for (Expr &argument : call.operands)
    type = std::max(type, arithmetic(argument));
  return type;
}

/// Of the atoms with the name of `call`, the one that takes as many arguments, or else the first.
Index Checker::findAtom(const Expr &call) const {
  const auto fitting = std::ranges::find_if(model.atoms, [&](const Atom &atom) {
    return atom.name == call.name() && atom.arity() == call.operands.size();
  });
  return fitting == model.atoms.end() ? placeIn<Atom>(model.atoms, call.name())
                                      : static_cast<Index>(fitting - model.atoms.begin());
}

Type Checker::inferCall(Expr &call) {
  using enum Function::Kind;
  const Index atom = findAtom(call);
  call.slot = placeIn<Function>(functions, call.name());
  if (atom < 0 && call.slot < 0)
    failToCall(call);
  if (atom < 0 && functions.at(call.slot).kind <= Ord)
    return inferOrdinal(call);
  const std::size_t arity = atom < 0 ? functions.at(call.slot).arity : model.atoms[atom].arity();
  if (call.operands.size() != arity && (atom < 0 || !takesAnyNumber(model.atoms[atom])))
    fail(call.text, "'{}' takes {} argument{}, not {}", call.name(), arity, arity == 1 ? "" : "s",
         call.operands.size());
  if (atom >= 0)
    return inferAtom(call, atom);

  return inferFunction(call);
}

Type Checker::inferFunction(Expr &call) {
  using enum Function::Kind;
  const Function::Kind kind = functions.at(call.slot).kind;
  if (kind == Card) {
    require(Type::Set, call.operands[0]);
    return Type::Constant;
  }
  if (kind == Dual)
    return inferDual(call);
  if (kind == SumOfSquares)
    fail(call.text, "'sos' is a whole constraint, as in subject to c: sos(p);");
  if (kind >= Derivative && kind <= Evaluate)
    return inferPolynomialCall(call);
  const Type type = inferArguments(call);
  if (type == Type::Affine && (kind == Numeric || kind >= Identity)) {
    refusePolynomials(call.operands, call.name());
    const std::string message = fmt::format("'{}' takes only constants", call.name());
    if (kind != Numeric)
      failAt(source, call.text, message);
    allowOnlyShown({call.text, message});
  }
  if (std::ranges::count(call.operands, true, &Expr::hasUnknowns) == 2 &&
      current->kind != StatementKind::Let)
    fail(call.text, "both arguments hold variables, so this need not be convex");
  call.isArray = kind == Numeric ? call.operands[0].isArray : kind >= Diag;
  return type;
}

Type Checker::inferPolynomialCall(Expr &call) {
  const Function::Kind kind = functions.at(call.slot).kind;
  inferArguments(call);
  call.kind = ExprKind::PolynomialCall;
  const Expr &symbols = call.operands[1];
  if (!symbols.isPolynomial || symbols.hasUnknowns)
    fail(symbols.text, "expected indeterminates");
  if (kind != Function::Kind::Derivative && call.operands[2].hasUnknowns)
    fail(call.operands[2].text, "this argument of '{}' cannot hold variables", call.name());
  call.isArray =
      call.operands[0].isArray || (kind == Function::Kind::Derivative && symbols.isArray);
  call.hasUnknowns = call.operands[0].hasUnknowns;
  call.isPolynomial = kind != Function::Kind::Evaluate;
  return call.isPolynomial || call.hasUnknowns ? Type::Affine : Type::Constant;
}

/// The set comes last. Without one, the member must be an index, whose set is then meant.
Type Checker::inferOrdinal(Expr &call) {
  const bool takesMember = functions.at(call.slot).arity == 2;
  if (call.operands.size() > functions.at(call.slot).arity)
    fail(call.text, "'{}' takes {}", call.name(), takesMember ? "a member and its set" : "a set");
  call.kind = ExprKind::Ordinal;
  if (takesMember)
    require(Type::Constant, call.operands[0]);
  Expr &last = call.operands.back();
  if (!takesMember || call.operands.size() == 2) {
    require(Type::Set, last);
    if (last.arity > 1)
      fail(last.text, "'{}' needs a set of numbers or strings, not of tuples", call.name());
  } else if (last.kind != ExprKind::BoundIndex &&
             (last.kind != ExprKind::Ordinal || last.name() == "ord")) {
    fail(last.text, "this is no index, so name its set, as in {}(m, S)", call.name());
  }
  return Type::Constant;
}

Type Checker::inferAtom(Expr &call, Index slot) {
  const Atom &atom = model.atoms[slot];
  const Type type = inferArguments(call);
  refusePolynomials(call.operands, atom.name);
  // Of a constant, log and its like are plain functions.
  if (type == Type::Affine || call.slot < 0 || !isBuiltin(atom)) {
    call.kind = ExprKind::AtomCall;
    call.slot = slot;
  }
  for (std::size_t k = 0; k < atom.arity(); ++k)
    if (atom.parameters.at(k).trend == Atom::Monotonicity::Constant &&
        call.operands[k].type == Type::Affine)
      fail(call.operands[k].text, "this argument of '{}' cannot hold variables", atom.name);
  call.isArray = atom.parameters[0].shape == Atom::Shape::Each &&
                 std::ranges::any_of(call.operands, &Expr::isArray);
  return type;
}

void Checker::failToCall(const Expr &call) const {
  if (declared.contains(call.name()))
    fail(call.text, "'{}' is not a function; subscripts go in square brackets", call.name());
  Suggestion suggestion(call.name());
  for (const Atom &atom : model.atoms)
    suggestion.consider(atom.name);
  for (const Function &function : functions)
    suggestion.consider(function.name);
  const std::string advice = adviceOnCall(call);
  fail(call.text, "there is no function '{}'{}", call.name(),
       advice.empty() ? suggestion.phrase() : advice);
}

} // namespace conepass::detail::dsl
