conepass_test(passes
  SOURCES golden_test.cpp property_test.cpp random_problem.cpp reference_solvers.cpp
  LIBRARIES conepass::conepass)
