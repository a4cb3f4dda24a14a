# The program that shows the live window and replay's. One serves the libraries of both sizes.
add_executable(glidetrace-window canvas.cpp connection.cpp input_relay.cpp input_reporter.cpp main.cpp presenter.cpp
               title_finder.cpp)
target_link_libraries(glidetrace-window PRIVATE format deps::x11)
set_target_properties(glidetrace-window PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER})
add_dependencies(glide2x glidetrace-window)
add_dependencies(glide3x glidetrace-window)
