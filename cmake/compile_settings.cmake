# How eave's own targets are compiled.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(EAVE_CCACHE ccache)
if(EAVE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # These settings let ccache work with precompiled headers, and across checkouts.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
    CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1 ${EAVE_CCACHE})
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold EAVE_HAVE_MOLD)

# Parsing deal.II's Point alone takes five seconds, and nearly every file needs it.
set(EAVE_PRECOMPILED_HEADERS
  <deal.II/base/array_view.h> <deal.II/base/function.h> <deal.II/base/point.h>
  <deal.II/lac/vector.h> <filesystem> <fstream> <optional> <random>)

function(eave_compile_settings target)
  # Exact predicates, and the symmetry of a flux seen from its two ends, rely on every operation
  # being rounded by itself.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/source)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
  if(EAVE_HAVE_MOLD)
    target_link_options(${target} PRIVATE -fuse-ld=mold)
  endif()
endfunction()
