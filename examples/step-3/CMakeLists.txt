cmake_minimum_required(VERSION 3.21)
project(step-3 LANGUAGES CXX)

find_package(eave REQUIRED)

add_executable(step-3 step-3.cc)
target_link_libraries(step-3 eave::eave)
