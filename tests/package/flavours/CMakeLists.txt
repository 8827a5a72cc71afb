# A program that asks for the flavour of deal.II that eave does not use. It must not configure.
cmake_minimum_required(VERSION 3.21)
project(flavours LANGUAGES CXX)

find_package(eave REQUIRED)
set(other ${DEAL_II_BUILD_TYPES})
list(REMOVE_ITEM other ${EAVE_DEAL_II_FLAVOUR})

file(WRITE ${PROJECT_BINARY_DIR}/main.cc "int main() {}\n")
add_executable(mixed ${PROJECT_BINARY_DIR}/main.cc)
deal_ii_setup_target(mixed ${other})
target_link_libraries(mixed eave::eave)
