conepass_test(passes
  SOURCES conic_test.cpp geometry_test.cpp golden_test.cpp property_test.cpp
          random_conic_problem.cpp
  LIBRARIES conepass::conepass)
