add_executable(bench-peer peer.cpp)
target_link_libraries(bench-peer PRIVATE conepass::conepass fmt::fmt PkgConfig::Clp)

add_executable(bench-measures measures.cpp)
target_link_libraries(bench-measures PRIVATE conepass::conepass)
