target_sources(replayer PRIVATE formulas.cpp history.cpp lint.cpp stages.cpp state_slots.cpp state_values.cpp stats.cpp
               timeline.cpp ../export/c_program.cpp ../export/gltf.cpp ../export/sampled_textures.cpp)
target_sources(glidetrace PRIVATE ../cli/analysis_commands.cpp ../cli/export_command.cpp ../cli/history_command.cpp
               ../cli/lint_command.cpp ../cli/state_command.cpp ../cli/stats_command.cpp)
