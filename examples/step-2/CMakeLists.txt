cmake_minimum_required(VERSION 3.21)
project(step-2 LANGUAGES CXX)

find_package(deal.II 9.4 REQUIRED QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
find_package(eave REQUIRED)

add_executable(step-2 step-2.cc)
# eave and the program must share one flavour of deal.II, debug or release.
deal_ii_setup_target(step-2 ${EAVE_DEAL_II_FLAVOUR})
target_link_libraries(step-2 eave::eave)
