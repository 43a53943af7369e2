find_package(Boost 1.74 CONFIG REQUIRED)

conepass_layer(dsl
  checker.cpp
  compile.cpp
  evaluator.cpp
  grammar.cpp
  index_set.cpp
  lowering.cpp
  tree_builder.cpp
  value.cpp)
target_link_libraries(conepass_dsl PUBLIC conepass::ir PRIVATE Boost::headers)
