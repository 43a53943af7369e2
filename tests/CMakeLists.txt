find_package(Catch2 REQUIRED)

if(Catch2_VERSION VERSION_LESS 3)
  add_library(conepass_catch STATIC support/catch_main.cpp)
  target_link_libraries(conepass_catch PUBLIC Catch2::Catch2)
  target_compile_options(conepass_catch PRIVATE -O0)
else()
  add_library(conepass_catch INTERFACE)
  target_link_libraries(conepass_catch INTERFACE Catch2::Catch2WithMain)
endif()

# conepass_test(<name> SOURCES ... LIBRARIES ... [ARGUMENTS ...]) makes the Catch2 program test-<name>.
function(conepass_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES;ARGUMENTS" ${ARGN})
  add_executable(test-${name} ${TEST_SOURCES})
  target_link_libraries(test-${name} PRIVATE conepass_catch fmt::fmt ${TEST_LIBRARIES})
  target_include_directories(test-${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test-${name} PRIVATE CONEPASS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Optimising the tests themselves costs more build time than it saves.
  target_compile_options(test-${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND test-${name} ${TEST_ARGUMENTS})
endfunction()

add_subdirectory(bench)
add_subdirectory(dsl)
add_subdirectory(formats)
add_subdirectory(fuzz)
add_subdirectory(ir)
add_subdirectory(passes)
add_subdirectory(runtime)

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  foreach(name IN ITEMS answers choice control diagnosis files language logic polynomials quadratic
                        readers reports tool workbench)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tool)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT CONEPASS_BUILD=${PROJECT_BINARY_DIR})
  endforeach()
  add_test(NAME layers COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layers.py)
  # A sanitized library does not link into a plain program.
  if(PROJECT_IS_TOP_LEVEL AND NOT CONEPASS_SANITIZE)
    add_test(NAME version1 COMMAND Python3::Interpreter -B -m unittest test_version1
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/packages)
    set_tests_properties(version1 PROPERTIES ENVIRONMENT CONEPASS_BUILD=${PROJECT_BINARY_DIR})
  endif()
endif()

if(CONEPASS_PYTHON)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
                               ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;CONEPASS_BUILD=${PROJECT_BINARY_DIR}")
endif()
