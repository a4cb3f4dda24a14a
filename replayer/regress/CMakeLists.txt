target_sources(replayer PRIVATE
  baseline.cpp
  bisect.cpp
  bisect_report.cpp
  blame.cpp
  buffer_image.cpp
  check.cpp
  driver_player.cpp
  host_process.cpp
  junit.cpp
  pixel_mismatch.cpp)
target_link_libraries(replayer PRIVATE deps::xxhash)
target_sources(glidetrace PRIVATE
  ../cli/bisect_command.cpp
  ../cli/check_command.cpp
  ../cli/driver_flags.cpp
  ../cli/regress_commands.cpp)

add_executable(driver-host call_slots.cpp driver_device.cpp driver_host.cpp)
target_link_libraries(driver-host PRIVATE backend)
set_target_properties(driver-host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER})
add_dependencies(glidetrace driver-host)
