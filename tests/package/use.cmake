# Copies the project in SOURCE to COPY, builds it there with the OPTIONS, and runs its program.
get_filename_component(name ${SOURCE} NAME)
file(REMOVE_RECURSE ${COPY})
file(COPY ${SOURCE}/ DESTINATION ${COPY} PATTERN build EXCLUDE)
set(in_copy WORKING_DIRECTORY ${COPY} COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} -B build ${OPTIONS} ${in_copy})
execute_process(COMMAND ${CMAKE_COMMAND} --build build ${in_copy})
execute_process(COMMAND build/${name} ${in_copy})
