find_package(benchmark REQUIRED)

add_executable(bench_title title.cpp)
target_include_directories(bench_title SYSTEM PRIVATE ${GLIDE3_INCLUDE_DIR})
target_link_libraries(bench_title PRIVATE glide3x)

add_executable(bench bench.cpp)
set_target_properties(bench PROPERTIES OUTPUT_NAME benchmarks)
target_link_libraries(bench PRIVATE format benchmark::benchmark)
target_compile_definitions(bench PRIVATE GLIDETRACE="$<TARGET_FILE:glidetrace>" TITLE="$<TARGET_FILE:bench_title>"
                           TEMPLE="$<TARGET_FILE:temple>" LIBRARY="$<TARGET_FILE:glide3x>")
add_dependencies(bench glidetrace bench_title temple)
set_target_properties(bench bench_title PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
