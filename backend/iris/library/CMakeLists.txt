add_library(iris_library STATIC call_slots.cpp iris_device.cpp iris_library.cpp opengl_beneath.cpp
            portable_calls.cpp screen_reader.cpp)
target_link_libraries(iris_library PUBLIC iris_backend)
optimise_lightly(iris_library)
