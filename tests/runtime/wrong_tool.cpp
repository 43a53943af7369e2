// A user's tool with passes that are wrong on purpose.
#include "conepass/runtime/tool.hpp"

#include "runtime/wrong_passes.hpp"

int main(int argc, char **argv) {
  using namespace conepass::testing;
  return conepass::main<
      conepass::Builtin::With<GreedyFix, DropInequalities, NegateEquations, NegateRow, FixOutside>>(
      argc, argv);
}
