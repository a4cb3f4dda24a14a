add_library(iris_backend STATIC
  linear.cpp)
target_link_libraries(iris_backend PUBLIC backend)
