find_package(benchmark REQUIRED)

add_library(bench_workload STATIC workload.cpp)
target_link_libraries(bench_workload PUBLIC world_geometry)

add_executable(bench_title shooter.cpp title.cpp)
target_link_libraries(bench_title PRIVATE bench_workload glide3_client title_scene)

add_library(null_driver MODULE null_driver.cpp)

# Only `./run bench` asks for it, so the tests do without OSMesa.
add_executable(llvmpipe_title EXCLUDE_FROM_ALL llvmpipe_title.cpp)
target_link_libraries(llvmpipe_title PRIVATE bench_workload title_scene OSMesa)

add_executable(bench bench.cpp)
set_target_properties(bench PROPERTIES OUTPUT_NAME benchmarks)
target_link_libraries(bench PRIVATE format benchmark::benchmark)
target_compile_definitions(bench PRIVATE GLIDETRACE="$<TARGET_FILE:glidetrace>" TITLE="$<TARGET_FILE:bench_title>"
                           TEMPLE="$<TARGET_FILE:temple>" LIBRARY="$<TARGET_FILE:glide3x>"
                           LLVMPIPE_TITLE="$<TARGET_FILE:llvmpipe_title>" NULL_DRIVER="$<TARGET_FILE:null_driver>"
                           ORRERY="$<TARGET_FILE:orrery>" FJORD="$<TARGET_FILE:fjord>"
                           BUILD_COMMIT="${CMAKE_CURRENT_SOURCE_DIR}/build_commit"
                           UNDER_WINE="${PROJECT_BINARY_DIR}/tests/under_wine/glidetrace")
add_dependencies(bench glidetrace bench_title null_driver fjord orrery temple)
set_target_properties(bench bench_title llvmpipe_title PROPERTIES SKIP_BUILD_RPATH ON
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
