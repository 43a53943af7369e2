conepass_test(dsl SOURCES error_test.cpp lowering_test.cpp LIBRARIES conepass::dsl)
