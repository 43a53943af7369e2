conepass_layer(ir
  problem.cpp
  problem_builder.cpp
  solution.cpp
  verifier.cpp
  support/error.cpp
  support/name_index.cpp
  support/name_list.cpp)

add_subdirectory(formats)
