add_executable(inline-definitions inline_definitions.cpp)
target_link_libraries(inline-definitions PRIVATE conepass::conepass)

add_executable(scale-rows scale_rows.cpp)
target_link_libraries(scale-rows PRIVATE conepass::conepass)

add_executable(huber-atom huber_atom.cpp)
target_link_libraries(huber-atom PRIVATE conepass::conepass)
