find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)

function(eave_test_settings target)
  eave_compile_settings(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  # The tests spend their time in the library, so optimising them only slows the build.
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE eave GTest::gtest_main nlohmann_json::nlohmann_json)
endfunction()

# One executable a folder, run as a whole: loading deal.II costs 0.4 s a process.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cc)
foreach(source ${test_sources})
  get_filename_component(folder ${source} DIRECTORY)
  string(REPLACE "/" "_" name ${folder})
  if(NOT TARGET test_${name})
    add_executable(test_${name})
    eave_test_settings(test_${name})
    add_test(NAME ${name} COMMAND test_${name} --gtest_brief=1
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  endif()
  target_sources(test_${name} PRIVATE ${source})
endforeach()

# Tests that run other programs are declared in a tests.cmake beside them.
file(GLOB declarations CONFIGURE_DEPENDS */tests.cmake)
foreach(declaration ${declarations})
  include(${declaration})
endforeach()
