# Debian's `wine` starts 64-bit programs through a 32-bit one, which not every kernel runs. This starts both widths.
find_program(WINE_LOADER NAMES wine64 wine PATHS /usr/lib/wine REQUIRED)
find_program(WINESERVER wineserver REQUIRED)

# About once in two thousand starts, the kernel would put Wine's heap where Windows keeps its shared data.
set(WINE64 ${PROJECT_BINARY_DIR}/tests/under_wine/steady_wine)
file(GENERATE OUTPUT ${WINE64} CONTENT "#!/bin/sh\nexec setarch -R '${WINE_LOADER}' \"$@\"\n"
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

# With --under-wine, a test program finds this on its PATH in place of glidetrace.
configure_file(${CMAKE_CURRENT_LIST_DIR}/under_wine.in ${PROJECT_BINARY_DIR}/tests/under_wine/glidetrace @ONLY)
add_test(NAME Wine.Starts COMMAND ${PROJECT_BINARY_DIR}/tests/under_wine/glidetrace start-wine)
add_test(NAME Wine.Stops COMMAND ${PROJECT_BINARY_DIR}/tests/under_wine/glidetrace stop-wine)
set_tests_properties(Wine.Starts PROPERTIES FIXTURES_SETUP wine)
set_tests_properties(Wine.Stops PROPERTIES FIXTURES_CLEANUP wine)
