// The grammar.
#include "conepass/dsl/parse/combinators.hpp"
#include "conepass/dsl/phases.hpp"

namespace conepass::detail::dsl {
namespace grammar {
namespace {

using enum Operator;

auto node(ExprKind kind, const auto &subject) { return build(subject, &TreeBuilder::node, kind); }
auto chain(ExprKind kind, const auto &subject) { return build(subject, &TreeBuilder::chain, kind); }
auto operand(const auto &subject) { return required("an expression", subject); }
auto punctuation(std::string_view what, const char *text) { return required(what, symbol(text)); }
auto commaSeparated(const auto &item) { return operand(item) >> *(symbol(",") >> operand(item)); }

auto infix(const auto &spelling, Operator joiner, const auto &right) {
  return build(spelling >> operand(right), &TreeBuilder::join, joiner);
}

// Tokens.

const auto name = word([](std::string_view text) { return text[0] > '9' && !isReserved(text); });

const auto digits = +x3::char_('0', '9');
const auto point = x3::lit('.') >> !(x3::lit('.') | '/' | '^');
const auto exponent = (x3::lit('e') | 'E') >> -(x3::lit('+') | '-') >> digits;
const auto number = token(((digits >> -(point >> -digits)) | (point >> digits)) >> -exponent);
const auto inLine = x3::char_ - '\n' - '\r';
const auto string = token('"' >> *(('\\' >> inLine) | (inLine - '"')) >> -x3::lit('"'));

/// Looks ahead for `name in` or `(...) in`, without building anything.
bool startsBinder(Iterator at, Iterator end) {
  if (run(symbol("("), at, end, x3::unused)) {
    for (int depth = 1; depth > 0;) {
      at = skipBlanks(at, end);
      if (at == end || *at == ';')
        return false;
      depth += *at == '(' ? 1 : *at == ')' ? -1 : 0;
      run(string | x3::char_, at, end, x3::unused);
    }
  } else if (!run(name, at, end, x3::unused)) {
    return false;
  }
  return run(keyword("in"), at, end, x3::unused);
}
const auto atBinder =
    Custom([](Iterator &at, Iterator end, const auto &) { return startsBinder(at, end); });

// Expressions, from the loosest binding to the tightest.

const x3::rule<class ExpressionRule> expression = "expression";
const x3::rule<class DisjunctionRule> disjunction = "disjunction";
const x3::rule<class ConjunctionRule> conjunction = "conjunction";
const x3::rule<class NegationRule> negation = "negation";
const x3::rule<class OperandRule> setOrNumber = "set or number";
const x3::rule<class IntersectionRule> intersection = "intersection";
const x3::rule<class CrossRule> cross = "cross";
const x3::rule<class RangeRule> range = "range";
const x3::rule<class SumRule> sum = "sum";
const x3::rule<class ProductRule> product = "product";
const x3::rule<class UnaryRule> unary = "unary";
const x3::rule<class PrimaryRule> primary = "primary";
const x3::rule<class IndexingRule> indexing = "indexing";
const x3::rule<class ArgumentsRule> expressions = "expressions";

// NOLINTBEGIN(readability-identifier-naming): BOOST_SPIRIT_DEFINE looks for <rule>_def.

const auto expression_def =
    chain(ExprKind::Implies, disjunction >> -(symbol("==>") >> operand(disjunction)));

const auto disjunction_def =
    chain(ExprKind::Or, conjunction >> *(keyword("or") >> operand(conjunction)));

const auto conjunction_def =
    chain(ExprKind::And, negation >> *(keyword("and") >> operand(negation)));

auto relation(const auto &spelling, Operator joiner) {
  return infix(spelling, joiner, setOrNumber);
}

const auto comparison = chain(
    ExprKind::Comparison,
    setOrNumber >> *(relation(symbol("<="), LessEqual) | relation(symbol(">="), GreaterEqual) |
                     relation(token(x3::lit("==") >> !x3::lit('>')), Equal) |
                     relation(symbol("!="), NotEqual) | relation(symbol("<<"), MatrixLess) |
                     relation(symbol(">>"), MatrixGreater) | relation(symbol("<"), Less) |
                     relation(symbol(">"), Greater) | relation(keyword("in"), In) |
                     relation(keyword("not") >> keyword("in"), NotIn)));

const auto negation_def =
    node(ExprKind::Not, keyword("not") >> operand(nested(negation))) | comparison;

const auto setOrNumber_def = chain(
    ExprKind::SetOperation, intersection >> *(infix(keyword("union"), Union, intersection) |
                                              infix(keyword("diff"), Difference, intersection)));

const auto intersection_def =
    chain(ExprKind::SetOperation, cross >> *infix(keyword("inter"), Intersection, cross));

const auto cross_def = chain(ExprKind::Cross, range >> *(keyword("cross") >> operand(range)));

const auto range_def = chain(
    ExprKind::Range, sum >> -(symbol("..") >> operand(sum) >> -(keyword("by") >> operand(sum))));

const auto sum_def = chain(ExprKind::Sum, product >> *(infix(symbol("+"), Add, product) |
                                                       infix(symbol("-"), Subtract, product)));

/// An operator that a point before it makes entrywise.
auto dotted(char sign) { return token(-x3::lit('.') >> x3::lit(sign)); }

const auto product_def = chain(ExprKind::Product, unary >> *(infix(dotted('*'), Multiply, unary) |
                                                             infix(dotted('/'), Divide, unary) |
                                                             infix(keyword("mod"), Modulo, unary)));

const auto transposed = build(primary >> -symbol("'"), &TreeBuilder::transpose);
const auto power = chain(ExprKind::Power, transposed >> -infix(dotted('^'), Raise, unary));

const auto unary_def = nested(node(ExprKind::Negate, symbol("-") >> operand(unary)) |
                              (symbol("+") >> operand(unary)) | power);

const auto binder =
    node(ExprKind::Binder, atBinder >> primary >> keyword("in") >> required("a set", setOrNumber)) |
    node(ExprKind::Axis, setOrNumber);

const auto indexing_def =
    node(ExprKind::Indexing, required("an index", binder) >>
                                 *(symbol(",") >> required("an index", binder)) >>
                                 -(symbol(":") >> required("a condition", expression)));

const auto closeParenthesis = punctuation("')'", ")");
const auto closeBracket = punctuation("',' or ']'", "]");
const auto function = keyword("sum") | name;

const auto expressions_def = commaSeparated(expression);

const auto reduction = node(ExprKind::Reduction, function >> symbol("(") >> atBinder >> indexing >>
                                                     closeParenthesis >> operand(product));
auto quantifier(ExprKind kind, std::string_view spelling) {
  return node(kind, keyword(spelling) >> symbol("(") >> atBinder >> indexing >> closeParenthesis >>
                        required("a condition", conjunction));
}
const auto quantified =
    quantifier(ExprKind::Exists, "exists") | quantifier(ExprKind::ForAll, "forall");
const auto call =
    node(ExprKind::Call, ((keyword("sum") >> punctuation("'('", "(")) | (name >> symbol("("))) >>
                             expressions >> closeParenthesis);

const auto subscript = node(ExprKind::Slice, symbol(":")) | expression;
const auto reference =
    node(ExprKind::Name, name >> -(symbol("[") >> commaSeparated(subscript) >> closeBracket));

const auto list =
    node(ExprKind::List, symbol("[") >> (symbol("]") | (expressions >> closeBracket)));
const auto braces =
    node(ExprKind::SetBuilder, symbol("{") >> atBinder >> indexing >> punctuation("'}'", "}")) |
    node(ExprKind::SetLiteral,
         symbol("{") >> (symbol("}") | (expressions >> punctuation("',' or '}'", "}"))));
const auto parentheses = chain(ExprKind::Tuple, symbol("(") >> expressions >> closeParenthesis);

const auto conditional =
    node(ExprKind::If, keyword("if") >> required("a condition", expression) >>
                           required("'then'", keyword("then")) >> operand(setOrNumber) >>
                           -(keyword("else") >> operand(setOrNumber)));

const auto primary_def = build(number | keyword("infinity"), &TreeBuilder::number) |
                         build(string, &TreeBuilder::string) | parentheses | list | braces |
                         conditional | quantified | reduction | call | reference;

BOOST_SPIRIT_DEFINE(expression, disjunction, conjunction, negation, setOrNumber, intersection,
                    cross, range, sum, product, unary, primary, indexing, expressions)

// NOLINTEND(readability-identifier-naming)

// Statements.

auto declare(StatementKind kind) {
  return build(required("a name", name), &TreeBuilder::declare, kind);
}
auto attribute(Attribute::Kind kind, const auto &subject) {
  return build(subject, &TreeBuilder::attribute, kind);
}

const auto indices = -build(symbol("[") >> indexing >> closeBracket, &TreeBuilder::indexing);
const auto value = build(operand(expression), &TreeBuilder::value);
const auto colon = punctuation("':'", ":");

const auto stringLiteral = build(string, &TreeBuilder::string);
const auto column = required("a column's name",
                             stringLiteral | node(ExprKind::Slice, symbol("*")) |
                                 node(ExprKind::Name, word([](std::string_view) { return true; })));
const auto dataSource = node(
    ExprKind::List,
    required("a file's name", stringLiteral | node(ExprKind::Name, name)) >>
        -(symbol("(") >> (symbol(")") | (column >> *(symbol(",") >> column) >> closeParenthesis))));

const auto monomials =
    node(ExprKind::List, punctuation("'('", "(") >> expressions >> closeParenthesis);

/// In `param a, integer` the comma is that before an attribute.
const auto furtherName = word(
    [](std::string_view text) { return text[0] > '9' && !isReserved(text) && !isAttribute(text); });
const auto furtherNames = *(symbol(",") >> build(furtherName, &TreeBuilder::declareAlso));

using Kind = Attribute::Kind;
const auto anyAttribute =
    attribute(Kind::Lower, symbol(">=") >> operand(sum)) |
    attribute(Kind::Upper, symbol("<=") >> operand(sum)) |
    attribute(Kind::Integer, keyword("integer")) | attribute(Kind::Binary, keyword("binary")) |
    attribute(Kind::Symmetric, keyword("symmetric")) |
    attribute(Kind::Semidefinite, keyword("psd")) | attribute(Kind::Text, keyword("text")) |
    attribute(Kind::Default, keyword("default") >> operand(sum)) |
    attribute(Kind::Within, keyword("within") >> required("a set", setOrNumber)) |
    attribute(Kind::From, keyword("from") >> dataSource) |
    attribute(Kind::Start, keyword("start") >> operand(sum)) |
    attribute(Kind::Polynomial, keyword("polynomial") >> monomials) | (symbol("=") >> value);
const auto declaration = ((keyword("set") >> declare(StatementKind::Set)) |
                          (keyword("param") >> declare(StatementKind::Parameter) >> furtherNames) |
                          (keyword("var") >> declare(StatementKind::Variable))) >>
                         indices >>
                         *(anyAttribute |
                           (symbol(",") >> required("a bound or an attribute", anyAttribute)));

const auto symbols = keyword("indeterminate") >>
                     declare(StatementKind::Indeterminate) >> furtherNames >> indices;

const auto definition = keyword("let") >> declare(StatementKind::Let) >> indices >>
                        punctuation("'='", "=") >> value;

const auto objective = ((keyword("minimize") >> declare(StatementKind::Minimize)) |
                        (keyword("maximize") >> declare(StatementKind::Maximize))) >>
                       colon >> value;

/// A lone `=` is the likeliest slip in a constraint.
const auto noAssignment = (!symbol("=")) | &symbol("==>") | punctuation("'<=', '>=' or '=='", "==");
const auto assertion =
    ((keyword("subject") >> required("'to'", keyword("to")) >> declare(StatementKind::Constraint)) |
     build(keyword("check"), &TreeBuilder::declare, StatementKind::Check)) >>
    indices >> colon >> value >> noAssignment;

const auto statement =
    required("a statement (set, param, var, let, minimize, maximize, subject to or check)",
             declaration | symbols | definition | objective | assertion) >>
    build(punctuation("';'", ";"), &TreeBuilder::endStatement);

/// After an error, the next statement begins behind a `;`, or at a line that opens with a keyword.
Iterator skipStatement(Iterator at, Iterator end) {
  const auto opening = keyword("set") | keyword("param") | keyword("var") | keyword("minimize") |
                       keyword("maximize") | keyword("subject") |
                       ((keyword("let") | keyword("indeterminate")) >> name);
  while (at != end && !run(symbol(";"), at, end, x3::unused)) {
    run(string | token(x3::char_), at, end, x3::unused);
    Iterator next = skipBlanks(at, end);
    const bool opensLine = std::find(at, next, '\n') != next;
    at = next;
    if (opensLine && run(opening, next, end, x3::unused))
      break;
  }
  return at;
}

} // namespace
} // namespace grammar

Model parse(const Source &source, Diagnostics &diagnostics) {
  using namespace grammar;
  TreeBuilder builder(source);
  const Iterator end = source.text.data() + source.text.size();
  for (Iterator at = source.text.data(); (at = skipBlanks(at, end)) != end;) {
    const Iterator start = at;
    if (diagnostics.attempt(
            {start, end}, [&] { run(statement, at, end, x3::make_context<TreeBuilder>(builder)); }))
      continue;
    builder.abandon(start);
    at = skipStatement(start, end);
  }
  return std::move(builder).finish();
}

} // namespace conepass::detail::dsl
