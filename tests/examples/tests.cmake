find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME examples
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_LIST_DIR}/known_values.py $<TARGET_FILE:eave_program>)
