add_library(iris_backend STATIC
  calls/buffer_calls.cpp
  calls/checks.cpp
  calls/color_calls.cpp
  calls/curve_calls.cpp
  calls/draw_calls.cpp
  calls/lighting_calls.cpp
  calls/mode_calls.cpp
  calls/picking_calls.cpp
  calls/pixel_calls.cpp
  calls/queries.cpp
  calls/texture_calls.cpp
  calls/transform_calls.cpp
  calls/window_calls.cpp
  default_font.cpp
  geometry/geometry.cpp
  geometry/lighting.cpp
  geometry/mapping.cpp
  iris_gpu.cpp
  linear.cpp
  nurbs/open_surface.cpp
  nurbs/sampling.cpp
  nurbs/spline.cpp
  nurbs/tessellation.cpp
  nurbs/trim.cpp
  painter.cpp
  pixel/kernels.cpp
  pixel/pipeline.cpp
  pixel/pixel.cpp
  pixel/span.cpp
  pixel/texture_unit.cpp
  recreate.cpp
  recreate_definitions.cpp
  recreate_planes.cpp
  scan_out.cpp
  state/color_maps.cpp
  state/machine.cpp
  watched_figure.cpp)
target_link_libraries(iris_backend PUBLIC backend)
if(NOT GLIDETRACE_SANITIZE)
  set_source_files_properties(pixel/kernels.cpp PROPERTIES COMPILE_OPTIONS -O3) # for its vectors
endif()
add_subdirectory(library)
