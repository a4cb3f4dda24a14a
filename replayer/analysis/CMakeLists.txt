target_sources(glidetrace PRIVATE ../cli/analysis_commands.cpp)
