add_library(verite STATIC
  blits.cpp
  figure.cpp
  job_queue.cpp
  machine.cpp
  memory/range_set.cpp
  memory/texture_list.cpp
  painter.cpp
  pixel/kernel.cpp
  pixel/pipeline.cpp
  pixel/pixel.cpp
  pixel/texture_unit.cpp
  primitives.cpp
  reach.cpp
  recreate.cpp
  texture_use.cpp
  verite_gpu.cpp
  watched_figure.cpp)
target_link_libraries(verite PUBLIC backend PRIVATE deps::highway)
set_source_files_properties(pixel/kernel.cpp PROPERTIES COMPILE_DEFINITIONS "${kernel_targets}")
