add_test_program(raster_test differential_test.cpp random_scene.cpp set_up_test.cpp)
target_link_libraries(raster_test PRIVATE backend)
target_compile_options(raster_test PRIVATE -O1) # It compares whole buffers itself.
