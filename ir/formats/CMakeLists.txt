find_package(BZip2 REQUIRED)
find_package(ZLIB REQUIRED)
# Some distributions package fast_float without its CMake files.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

set(sources
  cbf/cbf_parser.cpp
  cbf/cbf_printer.cpp
  cir/cir_names.cpp
  cir/cir_parser.cpp
  cir/cir_printer.cpp
  common/compression.cpp
  common/encoding.cpp
  common/file.cpp
  common/name_scope.cpp
  common/quadratic.cpp
  common/quadratic_cone.cpp
  common/discrete.cpp
  common/spaces.cpp
  common/text.cpp
  common/warning_list.cpp
  common/word_reader.cpp
  lp/lp_form.cpp
  lp/lp_lexer.cpp
  lp/lp_parser.cpp
  lp/lp_printer.cpp
  mps/mps_column_runs.cpp
  mps/mps_comments.cpp
  mps/mps_lexer.cpp
  mps/mps_names.cpp
  mps/mps_outline.cpp
  mps/mps_parser.cpp
  mps/mps_printer.cpp
  mps/mps_quadratics.cpp
  sdpa/sdpa.cpp
  sdpa/solution_csdp.cpp
  solution/named_answer.cpp
  solution/rounded_solution.cpp
  solution/solution_csv.cpp
  solution/solution_file.cpp
  solution/solution_highs.cpp
  solution/solution_json_parser.cpp
  solution/solution_json_printer.cpp)
target_sources(conepass_ir PRIVATE ${sources})
target_include_directories(conepass_ir SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(conepass_ir
  PRIVATE BZip2::BZip2 ZLIB::ZLIB $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
