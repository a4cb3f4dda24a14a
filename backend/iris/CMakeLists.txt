add_library(iris_backend STATIC
  default_font.cpp nurbs/open_surface.cpp nurbs/sampling.cpp nurbs/spline.cpp nurbs/tessellation.cpp nurbs/trim.cpp
  linear.cpp)
target_link_libraries(iris_backend PUBLIC backend)
add_subdirectory(library)
