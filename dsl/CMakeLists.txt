find_package(Boost 1.74 CONFIG REQUIRED)

conepass_layer(dsl
  affine.cpp
  atoms.cpp
  compile.cpp
  diagnostics.cpp
  value.cpp
  check/expressions.cpp
  check/scope.cpp
  check/statements.cpp
  data/csv.cpp
  data/json.cpp
  lower/arrays.cpp
  lower/calls.cpp
  lower/constraints.cpp
  lower/data_loader.cpp
  lower/declarations.cpp
  lower/emitter.cpp
  lower/evaluator.cpp
  lower/index_set.cpp
  lower/lowering.cpp
  lower/sets.cpp
  parse/grammar.cpp
  parse/tree_builder.cpp)
target_link_libraries(conepass_dsl
  PUBLIC conepass::ir
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
