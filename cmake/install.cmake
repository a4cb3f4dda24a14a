# `cmake --install` and CPack. The tree can be moved: glidetrace finds lib/glidetrace from its own place. The loader
# never looks there, so the system's Glide stays the one that programs get.
set(generated ${PROJECT_BINARY_DIR}/share)
set(manuals)
function(install_generated kind name folder)
  add_custom_command(OUTPUT ${generated}/${name} DEPENDS glidetrace VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
    COMMAND glidetrace --generate ${kind} > ${generated}/${name})
  install(FILES ${generated}/${name} DESTINATION ${folder})
  set(manuals ${manuals} ${generated}/${name} PARENT_SCOPE)
endfunction()
install_generated(man glidetrace.1 share/man/man1)
install_generated(bash glidetrace share/bash-completion/completions)
install_generated(zsh _glidetrace share/zsh/vendor-completions)
add_custom_target(manuals DEPENDS ${manuals})
add_custom_target(product ALL)
add_dependencies(product glidetrace manuals iris_headers iris_gl iris_gl_to_install orrery libredline_to_install fjord)

install(TARGETS glidetrace DESTINATION bin)
# With the libraries for 32-bit Linux and for Wine, if they have been built.
install(DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER}/ DESTINATION lib/glidetrace USE_SOURCE_PERMISSIONS
        REGEX "/glidetrace/lib(gl|verite|redline)[.]so$" EXCLUDE)
install(TARGETS iris_gl_to_install libverite_to_install libredline_to_install DESTINATION lib/glidetrace)
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/ DESTINATION include)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/pkgconfig DESTINATION share)
install(FILES format/redline/entry_points.def format/redline/constants.def DESTINATION share/glidetrace/redline)
install(FILES format/iris/entry_points.def format/iris/types.def format/iris/constants.def
        DESTINATION share/glidetrace/iris)
install(FILES format/trace.proto format/glide/entry_points.def DESTINATION share/glidetrace)
install(FILES inspector/desktop/glidetrace.desktop DESTINATION share/applications)
install(FILES inspector/desktop/glidetrace.xml DESTINATION share/mime/packages)
install(FILES inspector/desktop/glidetrace.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES README.md DESTINATION share/doc/glidetrace)
install(FILES LICENSE DESTINATION share/doc/glidetrace RENAME copyright)
install(DIRECTORY docs DESTINATION share/doc/glidetrace FILES_MATCHING PATTERN *.md PATTERN *.png)
install(DIRECTORY ${licence_folder} DESTINATION share/doc/glidetrace)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_FILE_NAME glidetrace-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION
    "Records the calls of a Glide, IRIS GL or RRedline program, replays them on a\nsoftware Voodoo, IRIS or Verite, and explains each pixel.")
set(CPACK_PACKAGE_CONTACT "The glidetrace project" CACHE STRING "The maintainer that the .deb names")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, fonts-wqy-microhei | fonts-noto-cjk, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS wine)
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
