# How eave's own targets are compiled.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(EAVE_CCACHE ccache)
if(EAVE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${EAVE_CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold EAVE_HAVE_MOLD)

# Parsing deal.II's headers takes five to ten seconds, and nearly every file needs them, so the files
# of a folder are compiled as one. Names that are local to a file must be unique in its folder.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

function(eave_compile_settings target)
  # Exact predicates, and the symmetry of a flux seen from its two ends, rely on every operation
  # being rounded by itself.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC takes the sources of a joined unit for headers, where this warning would be right.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  if(EAVE_HAVE_MOLD)
    target_link_options(${target} PRIVATE -fuse-ld=mold)
    set_target_properties(${target} PROPERTIES EAVE_OWN_LINKER ON)
  endif()
endfunction()
