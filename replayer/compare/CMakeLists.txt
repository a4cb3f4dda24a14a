target_sources(replayer PRIVATE align.cpp argument_diff.cpp call_diff.cpp image_diff.cpp image_report.cpp
                                picture_series.cpp)
target_sources(glidetrace PRIVATE ../cli/compare_commands.cpp ../cli/diff_command.cpp ../cli/diff_images_command.cpp
                                  ../cli/minimize_command.cpp ../cli/trim_command.cpp)
add_subdirectory(../reduce ${CMAKE_CURRENT_BINARY_DIR}/../reduce)
