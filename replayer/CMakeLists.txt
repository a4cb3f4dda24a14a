add_library(replayer STATIC
  capture/child_process.cpp
  capture/program.cpp
  output/call_json.cpp
  output/call_text.cpp
  output/output_file.cpp
  output/pattern.cpp
  output/png.cpp
  output/terminal.cpp
  playback/window_player.cpp)
target_link_libraries(replayer PUBLIC backend nlohmann_json::nlohmann_json PRIVATE PNG::PNG)

add_executable(glidetrace
  cli/command.cpp
  cli/common.cpp
  cli/dump_command.cpp
  cli/dump_images_command.cpp
  cli/info_command.cpp
  cli/main.cpp
  cli/replay_command.cpp
  cli/trace_command.cpp)
target_link_libraries(glidetrace PRIVATE replayer CLI11::CLI11)
add_dependencies(glidetrace glide2x glide3x)
add_subdirectory(analysis)
add_subdirectory(compare)
add_subdirectory(regress)
