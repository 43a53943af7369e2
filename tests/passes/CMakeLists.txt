conepass_test(passes
  SOURCES property_test.cpp random_problem.cpp reference_solvers.cpp
  LIBRARIES conepass::conepass)
