add_executable(inline-definitions inline_definitions.cpp)
target_link_libraries(inline-definitions PRIVATE conepass::conepass)

add_executable(scale-rows scale_rows.cpp)
target_link_libraries(scale-rows PRIVATE conepass::conepass)

add_executable(shave-bounds shave_bounds.cpp)
target_link_libraries(shave-bounds PRIVATE conepass::conepass)

add_executable(huber-atom huber_atom.cpp)
target_link_libraries(huber-atom PRIVATE conepass::conepass)

# GLPK is under the GPL, so this program is in no package.
find_path(GLPK_INCLUDE_DIR glpk.h)
find_library(GLPK_LIBRARY glpk)
if(GLPK_INCLUDE_DIR AND GLPK_LIBRARY)
  add_executable(glpk-back-end glpk_back_end.cpp)
  target_include_directories(glpk-back-end SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
  target_link_libraries(glpk-back-end PRIVATE conepass::conepass ${GLPK_LIBRARY})
endif()

add_executable(from-eigen from_eigen.cpp)
target_link_libraries(from-eigen PRIVATE conepass::conepass)
add_test(NAME from-eigen COMMAND from-eigen)
set_tests_properties(from-eigen PROPERTIES PASS_REGULAR_EXPRESSION "^4 0 1")

enable_language(C)
add_executable(from-c from_c.c)
target_link_libraries(from-c PRIVATE conepass::c)
add_test(NAME from-c COMMAND from-c)
set_tests_properties(from-c PROPERTIES
  PASS_REGULAR_EXPRESSION "^0 columns are left, and the optimum is -5")
