conepass_test(dsl
  SOURCES data_test.cpp error_test.cpp logic_test.cpp lowering_test.cpp pairing_test.cpp
          polynomial_test.cpp shorthand_test.cpp
  LIBRARIES conepass::dsl)
