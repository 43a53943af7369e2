# Installs the documented headers, and those that they include, from `sources` to `destination`.
# It runs when installing, so the list cannot go stale.
cmake_policy(VERSION 3.22)

set(pending
  dsl/atom.hpp
  ir/rewrite/rewriter.hpp
  ir/rewrite/tolerances.hpp
  ir/rewrite/working_problem.hpp
  passes/conic/face_search.hpp
  passes/pass.hpp
  runtime/backend/back_end.hpp
  runtime/builtin.hpp
  runtime/c_api.h
  runtime/cli/run_tool.hpp
  runtime/diagnosis.hpp
  runtime/eigen.hpp
  runtime/presolver.hpp
  runtime/registry.hpp
  runtime/test_kit.hpp
  runtime/tool.hpp)
set(installed)
if(NOT IS_ABSOLUTE "${destination}")
  set(destination "${CMAKE_INSTALL_PREFIX}/${destination}")
endif()

while(pending)
  list(POP_FRONT pending header)
  if(header IN_LIST installed)
    continue()
  endif()
  list(APPEND installed ${header})
  cmake_path(GET header PARENT_PATH folder)
  file(INSTALL "${sources}/${header}" DESTINATION "${destination}/${folder}")

  file(STRINGS "${sources}/${header}" includes REGEX "^#include \"conepass/")
  list(TRANSFORM includes REPLACE "^#include \"conepass/([^\"]+)\".*" "\\1")
  list(APPEND pending ${includes})
endwhile()
