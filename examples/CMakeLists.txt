# Built as any Glide program is: against 3dfx's headers, with no path to a library built in.
add_executable(temple temple/geometry.cpp temple/main.cpp temple/overlay.cpp temple/scene.cpp temple/textures.cpp)
link_to_glide3(temple)
set_target_properties(temple PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
