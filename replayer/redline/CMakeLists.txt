# A part of the library `replayer`.
add_library(redline_replayer OBJECT c_program.cpp lint.cpp redline_explainer.cpp stages.cpp state.cpp textures.cpp)
target_link_libraries(redline_replayer PUBLIC gpus)
