# glidetrace.exe and its driver-host.exe, beside the DLLs.
header_dependency(cli11 CLI/CLI.hpp)
header_dependency(json nlohmann/json.hpp)

add_executable(glidetrace ${portable_sources}
  cli/command.cpp
  cli/common.cpp
  cli/driver_flags.cpp
  cli/dump_images_command.cpp
  cli/last_place.cpp
  cli/main_windows.cpp
  cli/manual.cpp
  cli/replay_command.cpp
  driver/host_process_windows.cpp
  output/png_zlib.cpp)
target_link_libraries(glidetrace PRIVATE backend deps::cli11 deps::json z)

add_executable(driver-host driver/driver_host.cpp driver/host_side_windows.cpp)
target_link_libraries(driver-host PRIVATE backend)

# windows.h defines short names as macros.
set_source_files_properties(driver/host_process_windows.cpp driver/host_side_windows.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(glidetrace driver-host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER}
                      UNITY_BUILD_BATCH_SIZE 0 LINK_OPTIONS "-s;-static;LINKER:--gc-sections;LINKER:--no-insert-timestamp")
