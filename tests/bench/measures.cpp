// bench-measures MODEL prints what the estimates of time are made from.
#include "conepass/runtime/backend/structure.hpp"
#include "conepass/runtime/presolver.hpp"

#include <iostream>

int main(int argc, char **argv) try {
  using namespace conepass::detail;
  const conepass::Problem problem = conepass::readProblem(argc > 1 ? argv[1] : "", {}, true);
  const Structure structure(problem);
  structure.analyse();
  for (const auto &[name, measure] : allMeasures)
    std::cout << name << ' ' << structure.measures().*measure << '\n';
  return 0;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}
