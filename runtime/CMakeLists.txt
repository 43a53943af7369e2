find_package(Boost 1.74 CONFIG REQUIRED)
find_library(CSDP_LIBRARY sdp REQUIRED)
find_library(LAPACK_LIBRARY lapack REQUIRED)
find_library(BLAS_LIBRARY blas REQUIRED)
find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)

conepass_layer(runtime
  arrays.cpp
  parametric.cpp
  presolver.cpp
  presolver_state.cpp
  backend/back_end.cpp
  backend/kkt_graph.cpp
  backend/number_range.cpp
  backend/structure.cpp
  builtin/catalog.cpp
  builtin/levels.cpp
  cli/answer_grid.cpp
  cli/answer_polynomials.cpp
  cli/answer_table.cpp
  cli/arguments.cpp
  cli/commands.cpp
  cli/diagnosis_commands.cpp
  cli/diagnosis_tables.cpp
  cli/ir_dumper.cpp
  cli/job.cpp
  cli/pass_list.cpp
  cli/paths.cpp
  cli/report.cpp
  cli/supervisor.cpp
  cli/text_table.cpp
  cli/workbench_commands.cpp
  diagnosis/basis_ranges.cpp
  diagnosis/conflict.cpp
  diagnosis/elastic.cpp
  diagnosis/families.cpp
  diagnosis/follow_up.cpp
  diagnosis/prices.cpp
  diagnosis/subsystem.cpp
  driver/apart.cpp
  driver/attempt.cpp
  driver/batches.cpp
  driver/big_m.cpp
  driver/checked_postsolve.cpp
  driver/driver.cpp
  driver/integers.cpp
  driver/part_jobs.cpp
  driver/policy.cpp
  driver/race.cpp
  driver/strategy.cpp
  driver/symptom.cpp
  io/model_file.cpp
  io/stats_file.cpp
  pipeline/catalog.cpp
  pipeline/pass_manager.cpp
  pipeline/pipeline.cpp
  presolve/bound_probing.cpp
  presolve/dual_form.cpp
  presolve/gain.cpp
  presolve/presolve.cpp
  reformulation/balance.cpp
  reformulation/balance_squares.cpp
  reformulation/chain.cpp
  reformulation/equilibration.cpp
  reformulation/parts.cpp
  reformulation/reformulation.cpp
  reformulation/shift.cpp
  reformulation/split_ranges.cpp
  reformulation/widen_integer_rows.cpp
  solvers/certify.cpp
  solvers/child_process.cpp
  solvers/choice.cpp
  solvers/clarabel.cpp
  solvers/clarabel_process.cpp
  solvers/clp.cpp
  solvers/conic_form.cpp
  solvers/cost.cpp
  solvers/csdp.cpp
  solvers/csdp_call.cpp
  solvers/highs.cpp
  solvers/options.cpp
  solvers/python_process.cpp
  solvers/scip.cpp
  solvers/scs.cpp
  testing/pass_tester.cpp
  testing/random_problem.cpp
  testing/reference_solvers.cpp
  workbench/change_tracker.cpp
  workbench/excerpt.cpp
  workbench/explainer.cpp
  workbench/fault_finder.cpp
  workbench/html_report.cpp
  workbench/shrinker.cpp)
add_library(conepass::conepass ALIAS conepass_runtime)
target_link_libraries(conepass_runtime
  PUBLIC conepass::passes conepass::dsl Eigen3::Eigen
  PRIVATE PkgConfig::Clp $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
          ${CSDP_LIBRARY} ${LAPACK_LIBRARY} ${BLAS_LIBRARY})
target_include_directories(conepass_runtime SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
target_compile_definitions(conepass_runtime PRIVATE CONEPASS_VERSION="${PROJECT_VERSION}")
# This is large, runs once, and is dear to optimise.
set_source_files_properties(cli/arguments.cpp PROPERTIES COMPILE_OPTIONS -O1)

# HiGHS is found by its files, because the CMake package in its wheel asks for a BLAS that the
# library does not need. Give its prefix in CMAKE_PREFIX_PATH.
option(CONEPASS_HIGHS "Use HiGHS if it is found" ON)
find_path(HIGHS_INCLUDE_DIR interfaces/highs_c_api.h PATH_SUFFIXES highs)
find_library(HIGHS_LIBRARY highs PATH_SUFFIXES ../lib64)
if(CONEPASS_HIGHS AND HIGHS_INCLUDE_DIR AND HIGHS_LIBRARY)
  message(STATUS "Found HiGHS: ${HIGHS_LIBRARY}")
  add_library(conepass_highs INTERFACE)
  target_include_directories(conepass_highs SYSTEM INTERFACE ${HIGHS_INCLUDE_DIR})
  target_link_libraries(conepass_highs INTERFACE ${HIGHS_LIBRARY})
  target_compile_definitions(conepass_highs INTERFACE CONEPASS_HAS_HIGHS)
  target_sources(conepass_runtime PRIVATE solvers/highs_library.cpp solvers/slack_form.cpp)
  target_link_libraries(conepass_runtime
    PRIVATE $<BUILD_INTERFACE:conepass_highs> $<INSTALL_INTERFACE:conepass::highs>)
else()
  message(STATUS "Building without HiGHS: Clp solves LPs, and integer models cannot be solved")
endif()

option(CONEPASS_SCS "Use SCS if it is found" ON)
find_path(SCS_INCLUDE_DIR scs.h PATH_SUFFIXES scs)
find_library(SCS_LIBRARY scsdir PATH_SUFFIXES ../lib64)
if(CONEPASS_SCS AND SCS_INCLUDE_DIR AND SCS_LIBRARY)
  message(STATUS "Found SCS: ${SCS_LIBRARY}")
  add_library(conepass_scs INTERFACE)
  target_include_directories(conepass_scs SYSTEM INTERFACE ${SCS_INCLUDE_DIR})
  target_link_libraries(conepass_scs INTERFACE ${SCS_LIBRARY})
  target_compile_definitions(conepass_scs INTERFACE CONEPASS_HAS_SCS)
  target_sources(conepass_runtime PRIVATE solvers/scs_library.cpp)
  target_link_libraries(conepass_runtime
    PRIVATE $<BUILD_INTERFACE:conepass_scs> $<INSTALL_INTERFACE:conepass::scs>)
else()
  message(STATUS "Building without SCS")
endif()

# PIQP is only headers.
option(CONEPASS_PIQP "Use PIQP if it is found" ON)
find_path(PIQP_INCLUDE_DIR piqp/piqp.hpp)
if(CONEPASS_PIQP AND PIQP_INCLUDE_DIR)
  message(STATUS "Found PIQP: ${PIQP_INCLUDE_DIR}")
  target_sources(conepass_runtime PRIVATE solvers/piqp.cpp solvers/piqp_call.cpp)
  set_source_files_properties(solvers/piqp_call.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(conepass_runtime SYSTEM PRIVATE ${PIQP_INCLUDE_DIR})
  target_compile_definitions(conepass_runtime PRIVATE CONEPASS_HAS_PIQP)
else()
  message(STATUS "Building without PIQP")
endif()

# Clarabel and SCIP run in a Python process, on scripts that are compiled in.
set(CONEPASS_CLARABEL_PYTHON "" CACHE FILEPATH "A Python that has Clarabel and SCIP; else python3 is tried")
foreach(solver IN ITEMS clarabel scip)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/python/conepass/_${solver}.py)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
  file(READ ${script} script_text)
  file(CONFIGURE OUTPUT generated/${solver}_script.inc CONTENT "R\"py(@script_text@)py\"\n" @ONLY)
endforeach()
target_include_directories(conepass_runtime PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_definitions(conepass_runtime
  PRIVATE CONEPASS_CLARABEL_PYTHON="${CONEPASS_CLARABEL_PYTHON}")

add_executable(conepass programs/main.cpp)
target_link_libraries(conepass PRIVATE conepass::conepass)

add_library(conepass_c SHARED c_api.cpp)
add_library(conepass::c ALIAS conepass_c)
set_target_properties(conepass_c PROPERTIES OUTPUT_NAME conepass SOVERSION 1)
target_link_libraries(conepass_c PRIVATE conepass::conepass)
target_include_directories(conepass_c INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/runtime>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(CONEPASS_PYTHON)
  add_subdirectory(python)
endif()

option(CONEPASS_MPI "Also build conepass-mpi, which shares independent parts and the LPs of cone-face among machines" OFF)
if(CONEPASS_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED)
  add_executable(conepass-mpi programs/mpi_main.cpp)
  target_link_libraries(conepass-mpi PRIVATE conepass::conepass MPI::MPI_CXX)
endif()
