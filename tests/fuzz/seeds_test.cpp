// A quick slice of fuzzing, which also keeps the targets and their seeds working.
#include "conepass/ir/support/error.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "fuzz/targets.hpp"
#include "support/catch.hpp"

using namespace conepass;

TEST_CASE("Each target takes its seeds, and takes or refuses their mutations") {
  for (const testing::FuzzTarget &target : testing::fuzzTargets()) {
    INFO(target.name);
    detail::Random random(0);
    const auto survives = [&](const std::string &input) {
      try {
        target.run(input);
        return true;
      } catch (const Error &) {
        return false;
      }
    };
    for (const std::string &seed : target.seeds()) {
      CHECK_NOTHROW(target.run(seed));
      const auto anywhere = [&] { return random.between(0, static_cast<int>(seed.size()) - 1); };
      for (int round = 0; round < 60; ++round) {
        std::string input = seed;
        const int from = anywhere();
        const int to = anywhere();
        input.replace(to, random.between(0, 3), seed.substr(from, 1 + round % 3));
        INFO(input);
        CHECK_NOTHROW(survives(input));
      }
    }
  }
}
