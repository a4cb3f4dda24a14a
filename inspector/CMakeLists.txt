# What the panels show and how it changes, without a window.
add_library(inspector_model STATIC
  model/comparison.cpp
  model/errand.cpp
  model/event_rows.cpp
  model/event_text.cpp
  model/folder_listing.cpp
  model/history_words.cpp
  model/inspection.cpp
  model/outsider.cpp
  model/overview.cpp
  model/preferences.cpp
  model/state_sheet.cpp
  model/texture_list.cpp
  model/texture_pairs.cpp
  model/vertex_table.cpp
  model/worker.cpp)
target_link_libraries(inspector_model PUBLIC replayer)

add_executable(glidetrace-inspector WIN32
  app.cpp
  desk.cpp
  errand_questions.cpp
  main.cpp
  panels/callers_panel.cpp
  panels/compare_panel.cpp
  panels/events_panel.cpp
  panels/file_dialog.cpp
  panels/frame_buffer_panel.cpp
  panels/geometry_panel.cpp
  panels/help_window.cpp
  panels/history_panel.cpp
  panels/lint_panel.cpp
  panels/outsider_history.cpp
  panels/panel_context.cpp
  panels/prompt.cpp
  panels/side_by_side.cpp
  panels/state_panel.cpp
  panels/status_bar.cpp
  panels/texture_viewer.cpp
  panels/textures_panel.cpp
  panels/timeline_panel.cpp
  panels/vertices_panel.cpp
  panels/welcome_panel.cpp
  panels/what_if_panel.cpp
  ui/actions.cpp
  ui/fonts.cpp
  ui/gl_image.cpp
  ui/long_list.cpp
  ui/panes.cpp
  ui/picture_tools.cpp
  ui/picture_view.cpp
  ui/theme.cpp
  ui/widgets.cpp
  ui/window.cpp)
target_link_libraries(glidetrace-inspector PRIVATE inspector_model command_line system_fonts deps::imgui)
optimise_lightly(inspector_model glidetrace-inspector)
ship(glidetrace-inspector "The glidetrace inspector")
add_dependencies(glidetrace glidetrace-inspector)
