# It needs Clang, and is built by the preset `fuzz`. Other builds know of it for the linter's sake.
add_library(fuzz_targets OBJECT calls_target.cpp frames_target.cpp other_call_maker.cpp main.cpp pictures_target.cpp
            side_file_targets.cpp text_targets.cpp trace_targets.cpp words_target.cpp)
# The names of the other APIs clash with those of Glide.
set_source_files_properties(other_call_maker.cpp words_target.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(fuzz_targets PUBLIC interceptor_inputs iris_input inspector_model deps::zstd picture_writer random_iris_calls
                      random_verite_calls)
set(symbol_seeds ${CMAKE_CURRENT_BINARY_DIR}/symbol_seeds)
target_compile_definitions(fuzz_targets PRIVATE KEPT_FOLDER="${PROJECT_SOURCE_DIR}/tests/format/kept"
                           SYMBOL_SEEDS="${symbol_seeds}")
if(NOT GLIDETRACE_SANITIZE MATCHES fuzzer)
  set_target_properties(fuzz_targets PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()

set(seed_files)
foreach(version 2 4 5)
  list(APPEND seed_files ${symbol_seeds}/dwarf${version})
  add_custom_command(OUTPUT ${symbol_seeds}/dwarf${version} DEPENDS symbols_seed.c VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${symbol_seeds}
    COMMAND gcc -O2 -gdwarf-${version} -nostdlib -static -Wl,-N,-e,draw,-Ttext=0x1000,--build-id=none,--no-warn-rwx-segments
            ${CMAKE_CURRENT_SOURCE_DIR}/symbols_seed.c -o ${symbol_seeds}/dwarf${version})
endforeach()

add_custom_target(symbol_seeds DEPENDS ${seed_files})

add_executable(fuzzer)
add_dependencies(fuzzer symbol_seeds)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
