# What glidetrace's programs need of the system, and the libraries that a title loads do not.
set(parts background_job bare_window child_process console input_libraries interrupt linked_process places process program)
if(NOT WIN32)
  list(APPEND parts descendants loader_hooks)
endif()
list(TRANSFORM parts APPEND _${system}.cpp)
add_library(tool_base STATIC binary_kind.cpp heap.cpp places.cpp process.cpp program.cpp ${parts})
target_link_libraries(tool_base PUBLIC format)
optimise_lightly(tool_base)

if(TARGET deps::imgui)
  add_library(system_fonts STATIC system_fonts_${system}.cpp)
  target_link_libraries(system_fonts PUBLIC format PRIVATE deps::fonts)
endif()
