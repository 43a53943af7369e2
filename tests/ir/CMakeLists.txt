conepass_test(ir
  SOURCES check_test.cpp cone_traits_test.cpp inverse_test.cpp rewriter_test.cpp safeguards_test.cpp
  LIBRARIES conepass::ir)
