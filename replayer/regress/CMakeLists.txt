target_sources(glidetrace PRIVATE ../cli/regress_commands.cpp)
