if(GLIDETRACE_SANITIZE MATCHES fuzzer)
  add_compile_options(-fno-sanitize-coverage=trace-cmp) # Noting what is compared for each pixel would take most of a run.
endif()

add_library(backend STATIC
  glide/calls/clear_calls.cpp
  glide/calls/context.cpp
  glide/calls/control_calls.cpp
  glide/calls/downloads.cpp
  glide/calls/draw_calls.cpp
  glide/calls/lfb_calls.cpp
  glide/calls/lfb_writer.cpp
  glide/calls/mipmap_manager.cpp
  glide/calls/multipass.cpp
  glide/calls/queries.cpp
  glide/calls/rle.cpp
  glide/calls/state_calls.cpp
  glide/calls/utilities.cpp
  glide/canvas.cpp
  glide/derive_formulas.cpp
  glide/derive_pipeline.cpp
  glide/geometry/clipper.cpp
  glide/geometry/primitives.cpp
  glide/geometry/vertex_fetch.cpp
  glide/glide_gpu.cpp
  glide/identity.cpp
  glide/library/ask_board.cpp
  glide/library/call_slots.cpp
  glide/library/driver_device.cpp
  glide/library/glide_library.cpp
  glide/library/other_version.cpp
  glide/machine.cpp
  glide/memory_map.cpp
  glide/recreate.cpp
  glide/recreate_texels.cpp
  glide/renderer.cpp
  glide/screen_modes.cpp
  glide/state/leftovers.cpp
  glide/state/saved_state.cpp
  glide/texture_use.cpp
  library/load_driver.cpp
  picture.cpp
  raster_options.cpp
  scan/polygon.cpp
  surface.cpp
  texture.cpp
  voodoo/memory/lfb_format.cpp
  voodoo/memory/pixel_buffer.cpp
  voodoo/memory/texture_contents.cpp
  voodoo/memory/texture_memory.cpp
  voodoo/memory/tmu.cpp
  voodoo/pixel/compressed_texel.cpp
  voodoo/pixel/pixel.cpp
  voodoo/pixel/texture_unit.cpp
  voodoo/raster/choose.cpp
  voodoo/raster/fast/band_queue.cpp
  voodoo/raster/fast/decoded_texture.cpp
  voodoo/raster/fast/draw_state.cpp
  voodoo/raster/fast/fast_rasterizer.cpp
  voodoo/raster/fast/kernel.cpp
  voodoo/raster/fast/texture_cache.cpp
  voodoo/raster/rasterizer.cpp
  voodoo/raster/reference_rasterizer.cpp
  voodoo/raster/rotating_stipple.cpp
  voodoo/raster/scout.cpp
  voodoo/set_up/color_iterators.cpp
  voodoo/set_up/triangle.cpp
  voodoo/set_up/vertex_format.cpp
  voodoo/watch/one_pixel_rasterizer.cpp
  voodoo/watch/sampled_textures.cpp
  voodoo/watch/tap.cpp
  voodoo/watch/tapped_triangle.cpp
  work_meter.cpp)
target_link_libraries(backend PUBLIC format PRIVATE deps::highway)
# The kernels are for vectors of a fixed size.
set(instruction_sets "HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_SCALAR")
if(GLIDETRACE_SANITIZE MATCHES "thread|fuzzer")
  set(instruction_sets "HWY_AVX2|HWY_NEON|HWY_SCALAR") # Each takes long to instrument, and these runs use only one.
endif()
set(kernel_targets "HWY_DISABLED_TARGETS=~(${instruction_sets});HWY_BROKEN_EMU128=1")
set_source_files_properties(voodoo/raster/fast/kernel.cpp PROPERTIES COMPILE_DEFINITIONS "${kernel_targets}")
target_link_options(backend INTERFACE LINKER:--as-needed)

if(WIN32)
  target_sources(backend PRIVATE window/display_windows.cpp)
  target_link_libraries(backend PRIVATE gdi32 user32)
else()
  target_sources(backend PRIVATE window/detached_process.cpp window/display_posix.cpp)
endif()

add_subdirectory(iris)
add_subdirectory(verite)

# The library of one API links only that API's part.
add_library(gpus STATIC apis.cpp)
target_link_libraries(gpus PUBLIC backend iris_library verite)
