add_library(replayer STATIC
  analysis/checkpoints.cpp
  analysis/history.cpp
  analysis/lint.cpp
  analysis/provenance.cpp
  analysis/state_arguments.cpp
  analysis/state_origins.cpp
  analysis/stats.cpp
  analysis/timeline.cpp
  apis.cpp
  capture/ledger.cpp
  capture/log_relay.cpp
  capture/stragglers.cpp
  compare/align.cpp
  compare/argument_diff.cpp
  compare/call_diff.cpp
  compare/compared_values.cpp
  compare/image_diff.cpp
  compare/image_report.cpp
  compare/origins.cpp
  compare/pairing.cpp
  compare/picture_source.cpp
  compare/pixel_mismatch.cpp
  compare/structure.cpp
  driver/driver_player.cpp
  driver/host_process.cpp
  explainer.cpp
  export/c_source.cpp
  export/gltf.cpp
  export/sampled_textures.cpp
  export/texture_folder.cpp
  frame/buffer_picture.cpp
  frame/call_store.cpp
  frame/edited_play.cpp
  frame/edits.cpp
  frame/explorer.cpp
  frame/frame_play.cpp
  frame/frame_view.cpp
  frame/free_camera.cpp
  frame/overlay.cpp
  frame/recorded_frame.cpp
  glide/c_program.cpp
  glide/formulas.cpp
  glide/glide_explainer.cpp
  glide/lint.cpp
  glide/lint_extensions.cpp
  glide/stages.cpp
  glide/state_sections.cpp
  glide/state_slots.cpp
  glide/state_values.cpp
  glide/texel_encoder.cpp
  glide/texture_replacement.cpp
  glide/textures.cpp
  output/buffer_image.cpp
  output/call_json.cpp
  output/call_text.cpp
  output/history_text.cpp
  output/image.cpp
  output/image_file.cpp
  output/jpeg_tables.cpp
  output/litter.cpp
  output/netpbm.cpp
  output/output_file.cpp
  output/pattern.cpp
  output/png.cpp
  output/png_writer.cpp
  output/terminal.cpp
  playback/playback.cpp
  playback/player.cpp
  playback/window_player.cpp
  reduce/driver_goal.cpp
  reduce/edited_trace.cpp
  reduce/excerpt.cpp
  reduce/minimize.cpp
  reduce/pixel_goal.cpp
  reduce/trace_output.cpp
  regress/baseline.cpp
  regress/bisect.cpp
  regress/bisect_report.cpp
  regress/blame.cpp
  regress/check.cpp
  regress/check_cases.cpp
  regress/draw_groups.cpp
  regress/draw_pairs.cpp
  regress/frame_walk.cpp
  regress/junit.cpp
  seek/checked_survey.cpp
  seek/seek_cache.cpp
  seek/seeker.cpp
  symbols/caller_names.cpp
  symbols/dwarf.cpp
  symbols/linker_map.cpp
  symbols/symbol_file.cpp)
set_source_files_properties(output/image_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(GLIDETRACE_SANITIZE MATCHES fuzzer)
  set_source_files_properties(output/image_file.cpp PROPERTIES
                              COMPILE_OPTIONS -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/excused.txt)
endif()
add_subdirectory(iris)
add_subdirectory(redline)
target_link_libraries(replayer PUBLIC gpus tool_base deps::json deps::regex
  PRIVATE iris_replayer redline_replayer deps::dwarf deps::png deps::stb)

add_library(command_line STATIC cli/command.cpp cli/common.cpp cli/criteria_flags.cpp cli/driver_flags.cpp
  cli/last_place.cpp cli/manual.cpp)
target_link_libraries(command_line PUBLIC replayer PRIVATE deps::cli11)

add_executable(glidetrace
  cli/bisect_command.cpp
  cli/check_command.cpp
  cli/diff_command.cpp
  cli/diff_images_command.cpp
  cli/dump_command.cpp
  cli/dump_images_command.cpp
  cli/edit_command.cpp
  cli/edit_flags.cpp
  cli/export_command.cpp
  cli/frame_choice.cpp
  cli/history_command.cpp
  cli/info_command.cpp
  cli/inspect_command.cpp
  cli/lint_command.cpp
  cli/main.cpp
  cli/minimize_command.cpp
  cli/repair_command.cpp
  cli/replay_command.cpp
  cli/state_command.cpp
  cli/stats_command.cpp
  cli/textures_command.cpp
  cli/trace_command.cpp
  cli/trim_command.cpp
  cli/view_command.cpp)
target_link_libraries(glidetrace PRIVATE command_line)
set_source_files_properties(cli/command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Plays calls on somebody else's library, in a process of its own.
add_executable(driver-host driver/driver_host.cpp)
target_link_libraries(driver-host PRIVATE gpus tool_base)
ship(driver-host "Plays a trace on a Glide driver for glidetrace")
optimise_lightly(iris_replayer redline_replayer command_line glidetrace)
add_dependencies(glidetrace driver-host glide211x glide2x glide3x)
if(WIN32)
  ship(glidetrace "glidetrace, a frame debugger for 3dfx Glide")
else()
  add_dependencies(glidetrace hooks)
endif()
