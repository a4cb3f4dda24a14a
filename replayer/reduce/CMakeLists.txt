target_sources(replayer PRIVATE driver_goal.cpp excerpt.cpp minimize.cpp pixel_goal.cpp texture_use.cpp trace_output.cpp)
