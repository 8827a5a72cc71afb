cmake_minimum_required(VERSION 3.21)
project(step-1 LANGUAGES CXX)

find_package(eave REQUIRED)

add_executable(step-1 step-1.cc)
target_link_libraries(step-1 eave::eave)
