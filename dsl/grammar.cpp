// The grammar. It also knows calls, slices and matrix inequalities, so that the checker can refuse
// them by name.
#include "conepass/dsl/combinators.hpp"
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
const auto point = x3::lit('.') >> !x3::lit('.');
const auto exponent = (x3::lit('e') | 'E') >> -(x3::lit('+') | '-') >> digits;
const auto number = token(((digits >> -(point >> -digits)) | (point >> digits)) >> -exponent);
const auto string = token('"' >> *(x3::char_ - '"' - '\n' - '\r') >> -x3::lit('"'));

// Expressions, from the loosest binding to the tightest.

const x3::rule<class ExpressionRule> expression = "expression";
const x3::rule<class ConjunctionRule> conjunction = "conjunction";
const x3::rule<class NegationRule> negation = "negation";
const x3::rule<class RangeRule> range = "range";
const x3::rule<class SumRule> sum = "sum";
const x3::rule<class ProductRule> product = "product";
const x3::rule<class UnaryRule> unary = "unary";
const x3::rule<class PrimaryRule> primary = "primary";
const x3::rule<class IndexingRule> indexing = "indexing";

// NOLINTBEGIN(readability-identifier-naming): BOOST_SPIRIT_DEFINE looks for <rule>_def.

const auto expression_def =
    chain(ExprKind::Or, conjunction >> *(keyword("or") >> operand(conjunction)));

const auto conjunction_def =
    chain(ExprKind::And, negation >> *(keyword("and") >> operand(negation)));

const auto comparison = chain(
    ExprKind::Comparison,
    range >> *(infix(symbol("<="), LessEqual, range) | infix(symbol(">="), GreaterEqual, range) |
               infix(symbol("=="), Equal, range) | infix(symbol("!="), NotEqual, range) |
               infix(symbol("<<"), MatrixLess, range) | infix(symbol(">>"), MatrixGreater, range) |
               infix(symbol("<"), Less, range) | infix(symbol(">"), Greater, range)));

const auto negation_def =
    node(ExprKind::Not, keyword("not") >> operand(nested(negation))) | comparison;

const auto range_def = chain(ExprKind::Range, sum >> -(symbol("..") >> operand(sum)));

const auto sum_def = chain(ExprKind::Sum, product >> *(infix(symbol("+"), Add, product) |
                                                       infix(symbol("-"), Subtract, product)));

const auto product_def = chain(ExprKind::Product, unary >> *(infix(symbol("*"), Multiply, unary) |
                                                             infix(symbol("/"), Divide, unary) |
                                                             infix(keyword("mod"), Modulo, unary)));

const auto power = chain(ExprKind::Power, primary >> -infix(symbol("^"), Raise, unary));

const auto unary_def = nested(node(ExprKind::Negate, symbol("-") >> operand(unary)) |
                              (symbol("+") >> operand(unary)) | power);

const auto binder = node(ExprKind::Binder, name >> keyword("in") >> required("a set", range)) |
                    node(ExprKind::Axis, range);

const auto indexing_def =
    node(ExprKind::Indexing, required("an index", binder) >>
                                 *(symbol(",") >> required("an index", binder)) >>
                                 -(symbol(":") >> required("a condition", expression)));

const auto closeParenthesis = punctuation("')'", ")");
const auto closeBracket = punctuation("',' or ']'", "]");
const auto function = keyword("sum") | name;
const auto firstBinder = name >> keyword("in");

const auto reduction =
    node(ExprKind::Reduction, function >> symbol("(") >> &firstBinder >> indexing >>
                                  closeParenthesis >> operand(product));
const auto call =
    node(ExprKind::Call, ((keyword("sum") >> punctuation("'('", "(")) | (name >> symbol("("))) >>
                             commaSeparated(expression) >> closeParenthesis);

const auto subscript = node(ExprKind::Slice, symbol(":")) | expression;
const auto reference =
    node(ExprKind::Name, name >> -(symbol("[") >> commaSeparated(subscript) >> closeBracket));

const auto list = node(ExprKind::List,
                       symbol("[") >> (symbol("]") | (commaSeparated(expression) >> closeBracket)));
const auto setLiteral = node(
    ExprKind::SetLiteral,
    symbol("{") >> (symbol("}") | (commaSeparated(expression) >> punctuation("',' or '}'", "}"))));

const auto primary_def = build(number | keyword("infinity"), &TreeBuilder::number) |
                         build(string, &TreeBuilder::string) |
                         (symbol("(") >> operand(expression) >> closeParenthesis) | list |
                         setLiteral | reduction | call | reference;

BOOST_SPIRIT_DEFINE(expression, conjunction, negation, range, sum, product, unary, primary,
                    indexing)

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

const auto anyAttribute = attribute(Attribute::Kind::Lower, symbol(">=") >> operand(sum)) |
                          attribute(Attribute::Kind::Upper, symbol("<=") >> operand(sum)) |
                          attribute(Attribute::Kind::Integer, keyword("integer")) |
                          attribute(Attribute::Kind::Binary, keyword("binary")) |
                          attribute(Attribute::Kind::Symmetric, keyword("symmetric")) |
                          attribute(Attribute::Kind::Semidefinite, keyword("psd"));
const auto attributes =
    *(anyAttribute | (symbol(",") >> required("a bound, 'integer' or 'binary'", anyAttribute)));

/// A lone `=` is the likeliest slip in a constraint.
const auto noAssignment = (!symbol("=")) | punctuation("'<=', '>=' or '=='", "==");

const auto statement =
    (keyword("set") >> declare(StatementKind::Set) >> punctuation("'='", "=") >> value) |
    (keyword("param") >> declare(StatementKind::Parameter) >> indices >> -(symbol("=") >> value)) |
    (keyword("var") >> declare(StatementKind::Variable) >> indices >> attributes) |
    (keyword("minimize") >> declare(StatementKind::Minimize) >> colon >> value) |
    (keyword("maximize") >> declare(StatementKind::Maximize) >> colon >> value) |
    (keyword("subject") >> required("'to'", keyword("to")) >> declare(StatementKind::Constraint) >>
     indices >> colon >> value >> noAssignment);

const auto model = *(statement >> punctuation("';'", ";")) >>
                   required("a statement (set, param, var, minimize, maximize or subject to)",
                            token(x3::eoi));

} // namespace
} // namespace grammar

Model parse(const Source &source) {
  TreeBuilder builder(source);
  grammar::Iterator at = source.text.data();
  grammar::run(grammar::model, at, at + source.text.size(),
               grammar::x3::make_context<TreeBuilder>(builder));
  return std::move(builder).finish();
}

} // namespace conepass::detail::dsl
