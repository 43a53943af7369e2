conepass_test(passes
  SOURCES chordal_test.cpp conic_test.cpp geometry_test.cpp golden_test.cpp property_test.cpp
          quadratic_test.cpp random_conic_problem.cpp random_squares.cpp small_qp_solver.cpp
          planted_cones.cpp random_sparse_sdp.cpp symmetric_sdp.cpp symmetry_test.cpp
          vector_cones_test.cpp integer_test.cpp random_integer_model.cpp
  LIBRARIES conepass::conepass
  ARGUMENTS "~Vertices*")
# The longest case runs beside the others.
add_test(NAME passes-vertices COMMAND test-passes "Vertices*")
