find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)

function(eave_test_settings target)
  eave_compile_settings(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE EAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The tests spend their time in the library, so optimising them only slows the build.
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE eave GTest::gmock nlohmann_json::nlohmann_json)
endfunction()

add_library(test_main OBJECT main.cc)
eave_test_settings(test_main)
target_precompile_headers(test_main PRIVATE ${EAVE_PRECOMPILED_HEADERS} <gmock/gmock.h>)

# One executable a folder, run as a whole: loading deal.II costs 0.4 s a process.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cc)
foreach(source ${test_sources})
  get_filename_component(folder ${source} DIRECTORY)
  string(REPLACE "/" "_" name ${folder})
  if(NOT TARGET test_${name})
    add_executable(test_${name})
    eave_test_settings(test_${name})
    target_link_libraries(test_${name} PRIVATE test_main)
    target_precompile_headers(test_${name} REUSE_FROM test_main)
    add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1)
  endif()
  target_sources(test_${name} PRIVATE ${source})
endforeach()

# Tests that run other programs are declared in a tests.cmake beside them.
file(GLOB declarations CONFIGURE_DEPENDS */tests.cmake)
foreach(declaration ${declarations})
  include(${declaration})
endforeach()
