#include "conepass/ir/rewrite/rewrite_driver.hpp"
#include "conepass/ir/transforms/builtin.hpp"
#include "conepass/ir/undo/log_file.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

const char *const sample = R"(
var x in [0, 3]
var y in [0, 9]
var w in [-inf, inf]
minimize -2 x - y
row a: x + y + w <= 4
row b: y - w == 1
row c: 2 x <= 5
)";
constexpr Col x{0};
constexpr Col y{1};
constexpr Col w{2};
constexpr Row a{0};
constexpr Row b{1};
constexpr Row c{2};

template <class Id>
std::vector<Id> drain(WorkList<Id> list) {
  std::vector<Id> ids;
  for (const Id id : list)
    ids.push_back(id);
  return ids;
}

template <class... Transforms>
std::vector<const TransformKind *> kindsOf(TypeList<Transforms...> /*list*/) {
  return {&kindOf<Transforms>...};
}

} // namespace

TEST_CASE("A huge term leaves no trace in an activity") {
  Activity activity;
  activity.add({0.1, 0.7});
  activity.add({-1e15, infinity});
  CHECK(activity.rangeWithout({-1e15, infinity}) == Interval{0.1, 0.7});
  activity.remove({-1e15, infinity});
  CHECK(activity.range() == Interval{0.1, 0.7});
}

TEST_CASE("The linked matrix follows a dense one through random edits") {
  constexpr Index order = 12;
  LinkedMatrix matrix({.start = std::vector<Index>(order + 1)}, order);
  std::array<std::array<double, order>, order> dense{};
  std::mt19937 random(1);
  for (int step = 1; step <= 3000; ++step) {
    const auto i = static_cast<Index>(random() % order);
    const auto j = static_cast<Index>(random() % order);
    const LinkedMatrix::Handle entry = matrix.find(Row{i}, Col{j});
    REQUIRE((entry == LinkedMatrix::Handle::None ? 0 : matrix.value(entry)) == dense[i][j]);
    if (step % 50 == 0) {
      matrix.clear(Row{i});
      dense[i] = {};
    } else if (dense[i][j] == 0) {
      matrix.insert(Row{i}, Col{j}, dense[i][j] = step);
    } else if (step % 3 == 0) {
      matrix.erase(entry);
      dense[i][j] = 0;
    } else {
      matrix.assign(matrix.promote(entry), dense[i][j] = -step);
    }
    REQUIRE(matrix.isConsistent());
  }
}

TEST_CASE("Each pass sees everything once, and then only what changed") {
  const Problem problem = fromCir(sample);
  RewriteDriver driver(problem, false);
  driver.beginPass(0, 100);
  CHECK(drain(driver.changedRows()) == std::vector{a, b, c});
  CHECK(drain(driver.changedColumns()) == std::vector{x, y, w});
  driver.moveIntoBounds(c);
  CHECK(drain(driver.changedRows()) == std::vector{a});
  CHECK(drain(driver.changedColumns()) == std::vector{x});

  driver.beginPass(1, 100);
  CHECK(drain(driver.changedRows()) == std::vector{b, a});
  driver.beginPass(0, 100);
  CHECK(drain(driver.changedRows()).empty());
  driver.beginPass(2, 1);
  CHECK(drain(driver.changedColumns()) == std::vector{y});
}

TEST_CASE("A loop over the rows skips those that it removes on the way") {
  const Problem problem = fromCir(sample);
  RewriteDriver driver(problem, false);
  std::vector<Row> visited;
  for (const Row row : driver.rows()) {
    visited.push_back(row);
    if (row == a)
      driver.dropRow(b);
  }
  CHECK(visited == std::vector{a, c});

  driver.fixColumn(x, 0);
  CHECK(std::ranges::equal(driver.columns(), std::array{y, w}));
  CHECK(driver.cones().begin() == driver.cones().end());
}

TEST_CASE("A chain of substitutions multiplies the growth of errors") {
  const Problem problem = fromCir("var x in [-inf, inf]\nvar y in [-inf, inf]\nvar w in [0, 1]\n"
                                  "row a: x - 8 y == 0\nrow b: y - 4 w == 0\n");
  RewriteDriver driver(problem, false);
  driver.substitute(x, a);
  driver.substitute(y, b);
  CHECK(driver.growth(w) == 32);
}

TEST_CASE("The rewriter refuses a call that plainly does not apply") {
  const Problem problem = fromCir(sample);
  RewriteDriver driver(problem, true);
  CHECK_THROWS_WITH(driver.fixColumn(x, 7), mentions("fixColumn does not apply to 'x'"));
  CHECK_THROWS_AS(driver.substitute(w, c), std::logic_error);
  CHECK_THROWS_AS(driver.moveIntoBounds(a), std::logic_error);
  CHECK_THROWS_AS(driver.driveToInfinity(w, Side::Upper), std::logic_error);
  CHECK_FALSE(driver.addEquation(a, b, 1));
  CHECK_FALSE(driver.tightenBounds(b, Side::Upper, driver.entries(b)));
  CHECK(driver.numTransforms() == 0);
  driver.dropRow(c);
  CHECK_THROWS_AS(driver.dropRow(c), std::logic_error);
}

TEST_CASE("A false verdict is never passed on") {
  const Problem problem = fromCir(sample);
  RewriteDriver driver(problem, false);
  const Entry multiplier{a, -1};
  driver.proveInfeasible({&multiplier, 1});
  CHECK(driver.rejectedVerdict());
  const Reduction reduction = std::move(driver).finish();
  CHECK_FALSE(reduction.verdict);
  CHECK(reduction.reduced == problem);
}

TEST_CASE("A log file holds a whole reduction, and a bad one is refused") {
  const Problem problem = fromCir(sample);
  RewriteDriver driver(problem, true);
  driver.moveIntoBounds(c);
  driver.substitute(w, b);
  const Reduction reduction = std::move(driver).finish();
  const std::string bytes = encodeLog(problem, reduction);
  const auto kinds = kindsOf(BuiltinTransforms{});

  const StoredReduction stored = decodeLog(bytes, "u.log", kinds);
  CHECK(stored.original == problem);
  CHECK(encodeLog(stored.original, stored.reduction) == bytes);
  const Solution small{.status = Status::Optimal, .columns = {.value = {2.5, 1.25}}};
  CHECK(postsolve(problem, stored.reduction, small).columns.value == std::vector{2.5, 1.25, 0.25});

  const auto decode = [&](const std::string &text) { decodeLog(text, "u.log", kinds); };
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    REQUIRE_THROWS_AS(decode(bytes.substr(0, size)), Error);
    std::string altered = bytes;
    altered[size] ^= 1;
    REQUIRE_THROWS_AS(decode(altered), Error);
  }
  CHECK_THROWS_WITH(decode(bytes.substr(0, 99)),
                    mentions("u.log: cannot use this log: it is trunc"));
  CHECK_THROWS_WITH(decode(edited(bytes, "log 1", "log 9")), mentions("has version 9"));
  CHECK_THROWS_WITH(decode("NAME afiro\n"), mentions("not a conepass log"));
  CHECK_THROWS_WITH(decodeLog(bytes, "u.log", {}), mentions("the transform 'tighten-bounds'"));
}

TEST_CASE("A log with a right checksum cannot claim more memory than its problem needs") {
  const Problem problem = fromCir(sample);
  Reduction reduction = identityReduction(problem, false);
  reduction.ids.columns = 2'000'000'000;
  CHECK_THROWS_WITH(decodeLog(encodeLog(problem, reduction), "u.log", {}), mentions("do not fit"));

  Postsolve state({.cones = 1}, Postsolve::Kind::Point, 3);
  CHECK(state.matrix(Cone{0}, 3).size() == 6);
  CHECK_THROWS_WITH(state.matrix(Cone{0}, 60'000), mentions("a larger matrix than the problem"));
}
