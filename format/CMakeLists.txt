add_library(format STATIC
  api/family.cpp
  api/fixed_point.cpp
  api/symbols.cpp
  apis.cpp
  glide/family.cpp
  glide/types.cpp
  glide/extents.cpp
  glide/symbols.cpp
  glide/texture_shape.cpp
  base/crew.cpp
  base/file_${system}.cpp
  base/hash.cpp
  base/host_${system}.cpp
  base/log.cpp
  base/spare_stack.cpp
  base/standard_error_${system}.cpp
  base/text.cpp
  glide/board.cpp
  call.cpp
  call_set.cpp
  caller.cpp
  glide/texture_file.cpp
  trace/batch_source.cpp
  trace/blobs.cpp
  trace/byte_planes.cpp
  trace/call_codec.cpp
  trace/callers.cpp
  trace/compression.cpp
  trace/fate.cpp
  trace/header.cpp
  trace/index.cpp
  trace/journal.cpp
  trace/read_ahead.cpp
  trace/scan.cpp
  trace/segment_writer.cpp
  trace/trace_file.cpp
  trace/trace_reader.cpp
  trace/trace_writer.cpp
  trace/vertex_pool.cpp)
# Apart, since a unity build would let Glide's functions be found for the others' arguments.
add_library(iris_format OBJECT iris/board.cpp iris/declaration.cpp iris/extents.cpp iris/family.cpp iris/types.cpp)
add_library(redline_format OBJECT redline/board.cpp redline/command_words.cpp redline/family.cpp redline/types.cpp)
foreach(part iris_format redline_format)
  target_include_directories(${part} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${part} PRIVATE deps::fmt deps::protozero deps::xxhash)
  target_sources(format PRIVATE $<TARGET_OBJECTS:${part}>)
endforeach()
target_sources(format PRIVATE base/$<IF:$<PLATFORM_ID:Windows>,thread_windows,hidden_descriptor>.cpp)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  target_sources(format PRIVATE base/hash_avx2.cpp)
  set_source_files_properties(base/hash_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-O3;-DXXH_INLINE_ALL")
endif()
target_include_directories(format PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(format
  PUBLIC deps::fmt deps::protozero deps::xxhash Threads::Threads
  PRIVATE deps::spdlog deps::zstd ${CMAKE_DL_LIBS})
if(WIN32 AND CMAKE_SIZEOF_VOID_P EQUAL 4)
  add_library(windows_xp OBJECT base/windows_xp.cpp)
elseif(WIN32)
  target_sources(format PRIVATE base/light_lock_windows.cpp)
endif()
set_source_files_properties(trace/header.cpp PROPERTIES COMPILE_DEFINITIONS GLIDETRACE_VERSION="${PROJECT_VERSION}")
