target_sources(glidetrace PRIVATE ../cli/compare_commands.cpp)
