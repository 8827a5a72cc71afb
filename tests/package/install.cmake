# Installs the build in BUILD, moves the result to PREFIX, and runs the program from there.
file(REMOVE_RECURSE ${PREFIX} ${PREFIX}-before)
execute_process(COMMAND ${CMAKE_COMMAND} --install ${BUILD} --prefix ${PREFIX}-before
  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
file(RENAME ${PREFIX}-before ${PREFIX})
execute_process(COMMAND ${PREFIX}/bin/eave --version COMMAND_ERROR_IS_FATAL ANY)

file(READ ${PREFIX}/include/eave/eave.h everything)
file(GLOB headers RELATIVE ${PREFIX}/include ${PREFIX}/include/eave/*/*.h)
foreach(header ${headers})
  if(NOT everything MATCHES "#include <${header}>")
    message(SEND_ERROR "eave/eave.h lacks #include <${header}>.")
  endif()
endforeach()
