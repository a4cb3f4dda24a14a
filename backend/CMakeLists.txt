add_library(backend STATIC
  geometry/clipper.cpp
  geometry/color_iterators.cpp
  geometry/primitives.cpp
  geometry/triangle.cpp
  geometry/vertex_fetch.cpp
  glide/context.cpp
  glide/control_calls.cpp
  glide/downloads.cpp
  glide/draw_calls.cpp
  glide/lfb_calls.cpp
  glide/lfb_writer.cpp
  glide/mipmap_manager.cpp
  glide/multipass.cpp
  glide/queries.cpp
  glide/rle.cpp
  glide/screen_modes.cpp
  glide/state_calls.cpp
  glide/utilities.cpp
  library/glide_library.cpp
  memory/lfb_format.cpp
  memory/texture_contents.cpp
  memory/texture_memory.cpp
  memory/tmu.cpp
  picture.cpp
  pixel/pipeline.cpp
  pixel/pixel.cpp
  pixel/texture_unit.cpp
  raster/choose.cpp
  raster/fast/band_queue.cpp
  raster/fast/draw_state.cpp
  raster/fast/fast_rasterizer.cpp
  raster/fast/kernel.cpp
  raster/fast/texture_cache.cpp
  raster/rasterizer.cpp
  raster/reference_rasterizer.cpp
  recreate.cpp
  recreate_texels.cpp
  renderer.cpp
  state/saved_state.cpp
  voodoo.cpp)
target_link_libraries(backend PUBLIC format PRIVATE deps::highway)
# The kernels are for vectors of a fixed size.
set_source_files_properties(raster/fast/kernel.cpp PROPERTIES
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_SCALAR);HWY_BROKEN_EMU128=1")
if(GLIDETRACE_LIBRARIES_ONLY OR CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|i.86")
  target_sources(backend PRIVATE raster/fast/supported_targets.cpp)
  target_link_options(backend INTERFACE LINKER:--as-needed)
endif()

if(WIN32)
  target_sources(backend PRIVATE display/display_windows.cpp)
  target_link_libraries(backend PRIVATE gdi32 user32)
else()
  target_sources(backend PRIVATE display/detached_process.cpp display/display_posix.cpp)
endif()
