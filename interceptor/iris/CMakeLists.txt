if(NOT GLIDETRACE_LIBRARIES_ONLY)
  add_subdirectory(headers)
endif()
