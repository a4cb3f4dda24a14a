# The notices of the libraries that are compiled into our programs, as far as this system has them, for the packages.
set(licence_folder ${PROJECT_BINARY_DIR}/licences)
file(MAKE_DIRECTORY ${licence_folder})
foreach(package libcli11-dev libfmt-dev libhwy-dev libimgui-dev libprotozero-dev libspdlog-dev libstb-dev libxxhash-dev
        libzstd-dev nlohmann-json3-dev libz-mingw-w64-dev mingw-w64-common)
  if(EXISTS /usr/share/doc/${package}/copyright)
    configure_file(/usr/share/doc/${package}/copyright ${licence_folder}/${package}.txt COPYONLY)
  endif()
endforeach()
