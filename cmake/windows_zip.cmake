# A script that makes BUILD/packages/NAME.zip.
set(folder ${BUILD}/packages/${NAME})
file(REMOVE_RECURSE ${folder})
file(COPY ${BUILD}/win32 ${BUILD}/win64 DESTINATION ${folder} FILES_MATCHING PATTERN *.exe PATTERN *.dll)
file(COPY ${SOURCE}/docs DESTINATION ${folder} FILES_MATCHING PATTERN *.md PATTERN *.png)
file(COPY ${SOURCE}/README.md ${SOURCE}/LICENSE ${SOURCE}/format/trace.proto ${BUILD}/licences DESTINATION ${folder})

file(COPY ${BUILD}/include/verite.h ${BUILD}/include/redline.h ${BUILD}/include/rlex.h DESTINATION ${folder}/include)

file(GLOB packages RELATIVE ${SOURCES} ${SOURCES}/[a-z]*)
foreach(package IN LISTS packages)
  if(EXISTS ${SOURCES}/${package}/debian/copyright)
    file(COPY_FILE ${SOURCES}/${package}/debian/copyright ${folder}/licences/${package}.txt)
  endif()
endforeach()
file(COPY_FILE ${SOURCES}/dwarfutils/libdwarf/LGPL.txt ${folder}/licences/LGPL-2.1.txt)

execute_process(COMMAND ${CMAKE_COMMAND} -E tar cf ${NAME}.zip --format=zip ${NAME} WORKING_DIRECTORY ${BUILD}/packages
                COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE_RECURSE ${folder})
