# What needs neither a window nor a session, and so can be tested alone.
add_library(iris_input STATIC cursors.cpp device_calls.cpp devices.cpp keyboard.cpp menus.cpp posted_menu.cpp script.cpp
            stand_in.cpp window_manager.cpp)
target_link_libraries(iris_input PUBLIC interceptor_inputs iris_backend)

add_library(iris_desk STATIC desk.cpp desk_waiting.cpp live_screen.cpp queue_signal.cpp)
target_link_libraries(iris_desk PUBLIC interceptor iris_input)
optimise_lightly(iris_desk)
