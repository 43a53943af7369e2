conepass_test(runtime
  SOURCES api_test.cpp back_end_test.cpp diagnosis_test.cpp extension_test.cpp pipeline_test.cpp policy_test.cpp
          strategy_test.cpp test_kit_test.cpp
  LIBRARIES conepass::conepass conepass::c)

add_executable(wrong-tool wrong_tool.cpp)
target_link_libraries(wrong-tool PRIVATE conepass::conepass)
target_include_directories(wrong-tool PRIVATE ${PROJECT_SOURCE_DIR}/tests)

# A faulty registry does not compile, and says why.
function(conepass_registry_test fault message)
  add_test(NAME registry-${fault}
    COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DFAULT=${fault}
            "-I$<JOIN:$<TARGET_PROPERTY:test-runtime,INCLUDE_DIRECTORIES>,;-I>"
            ${CMAKE_CURRENT_SOURCE_DIR}/faulty_registry.cpp
    COMMAND_EXPAND_LISTS)
  set_tests_properties(registry-${fault} PROPERTIES
    PASS_REGULAR_EXPRESSION "error: static[^\n]*${message}"
    FAIL_REGULAR_EXPRESSION "error: .*error: ")
endfunction()

conepass_registry_test(SameName "have the same name")
conepass_registry_test(WithoutRun "a pass needs 'void run")
conepass_registry_test(WithoutCost "a back end needs")
conepass_registry_test(WithoutUndo "neither a pass")

# Without a fault it compiles.
add_library(sound-registry OBJECT faulty_registry.cpp)
target_link_libraries(sound-registry PRIVATE conepass::conepass)
