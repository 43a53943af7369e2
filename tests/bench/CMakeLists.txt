add_executable(bench-peer peer.cpp)
target_link_libraries(bench-peer PRIVATE conepass::conepass fmt::fmt PkgConfig::Clp
                                         $<TARGET_NAME_IF_EXISTS:conepass_highs>)
