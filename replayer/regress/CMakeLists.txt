target_sources(replayer PRIVATE driver_player.cpp host_process.cpp)
target_sources(glidetrace PRIVATE ../cli/regress_commands.cpp)

add_executable(driver-host call_slots.cpp driver_device.cpp driver_host.cpp)
target_link_libraries(driver-host PRIVATE backend)
set_target_properties(driver-host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER})
add_dependencies(glidetrace driver-host)
