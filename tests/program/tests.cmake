find_package(Python3 REQUIRED COMPONENTS Interpreter)
target_compile_definitions(test_program PRIVATE EAVE_PROGRAM_TESTS="${CMAKE_CURRENT_LIST_DIR}")

add_test(NAME program_parameter_reference
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/document-parameters --check
    $<TARGET_FILE:eave_program>)

find_program(EAVE_MPIRUN NAMES mpirun mpiexec REQUIRED)
foreach(group Signals Ranks)
  string(TOLOWER ${group} name)
  add_test(NAME program_${name}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_LIST_DIR}/processes.py ${group})
  set_tests_properties(program_${name} PROPERTIES
    ENVIRONMENT "EAVE=$<TARGET_FILE:eave_program>;MPIRUN=${EAVE_MPIRUN}" TIMEOUT 600)
endforeach()

add_test(NAME program_manual_commands
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_LIST_DIR}/manual_commands.py
    $<TARGET_FILE:eave_program> ${PROJECT_SOURCE_DIR})
