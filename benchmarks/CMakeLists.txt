# These are built on request: cmake --build build --target ranges
add_executable(ranges EXCLUDE_FROM_ALL ranges.cc)
target_link_libraries(ranges PRIVATE eave)
eave_compile_settings(ranges)

add_executable(deal_ii_supg EXCLUDE_FROM_ALL peers/supg.cc)
target_link_libraries(deal_ii_supg PRIVATE eave::deal_ii)
eave_compile_settings(deal_ii_supg)
