// A pass for integer models: a bound that leads to a contradiction moves in by one.
#include "conepass/runtime/tool.hpp"

using namespace conepass;

struct ShaveBounds {
  static constexpr PassInfo info{.name = "shave-bounds",
                                 .summary = "Move in the bounds that no integer point reaches",
                                 .tier = Tier::Expensive,
                                 .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter) {
    Domain domain(rewriter);
    for (const Col col : rewriter.changedColumns())
      for (const Side side : bothSides) {
        Interval bounds = rewriter.bounds(col);
        if (!rewriter.isInteger(col) || !bounds.isFinite(side))
          continue;
        const bool isPossible = domain.assume(col, Interval::point(bounds[side]));
        domain.goBack();
        if (!rewriter.spend(domain.takeWork()))
          return;
        if (!isPossible) {
          bounds[side] -= direction(side);
          rewriter.narrowBounds(col, bounds);
        }
      }
  }
};

int main(int argc, char **argv) { return conepass::main<Builtin::With<ShaveBounds>>(argc, argv); }
