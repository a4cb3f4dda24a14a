# Tests of the ports: the tool for Windows under Wine, and the 32-bit Linux libraries.

# The host's tests use this title too.
function(add_callers_title name)
  add_executable(${name} callers.cpp)
  link_to_glide3(${name})
  target_link_libraries(${name} PRIVATE Threads::Threads)
  target_compile_options(${name} PRIVATE -O2 -fno-omit-frame-pointer ${ARGN})
  target_link_options(${name} PRIVATE LINKER:-Map,${PROJECT_BINARY_DIR}/tests/titles/${name}.map)
  set_target_properties(${name} PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/titles)
endfunction()
if(GLIDETRACE_TEST_PORTS OR NOT GLIDETRACE_LIBRARIES_ONLY)
  add_callers_title(callers -gdwarf-5)
endif()
if(NOT GLIDETRACE_LIBRARIES_ONLY)
  add_callers_title(old_callers -gdwarf-2)
  target_link_options(old_callers PRIVATE -no-pie)
endif()

if(NOT GLIDETRACE_TEST_PORTS)
  return()
endif()

# Each port builds this too.
add_executable(title title.cpp)
use_glide_headers(title)
target_link_libraries(title PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(title PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
if(WIN32)
  add_executable(crews crews.cpp)
  target_link_libraries(crews PRIVATE format)
  add_executable(host host.cpp)
  add_executable(launcher launcher.cpp)
  add_library(crashing_driver MODULE crashing_driver.cpp)
  add_library(wrapper_dll MODULE wrapper_dll.cpp)
  add_library(wrecking_dll MODULE wrecking_dll.cpp)
  add_library(locking_dll MODULE locking_dll.cpp)
  target_link_libraries(locking_dll PRIVATE last_thread)
  foreach(target crews host launcher crashing_driver wrapper_dll wrecking_dll locking_dll)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    set_target_properties(${target} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  endforeach()
else()
  add_library(qemu_helper MODULE qemu_helper.cpp)
  set_target_properties(qemu_helper PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
if(GLIDETRACE_LIBRARIES_ONLY)
  return()
endif()

add_executable(port_tests console_test.cpp desktop_test.cpp guest_test.cpp library_test.cpp old_machine_test.cpp
               parity_test.cpp playground.cpp run_test.cpp trace_test.cpp)
target_link_libraries(port_tests PRIVATE test_shell GTest::gtest_main)
target_compile_options(port_tests PRIVATE -O0)
target_compile_definitions(port_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}"
                           WINE_IN_QEMU="${CMAKE_CURRENT_SOURCE_DIR}/wine_in_qemu"
                           SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" WINE64="${WINE64}" WINESERVER="${WINESERVER}")
set_target_properties(port_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
gtest_discover_tests(port_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                     PROPERTIES LABELS ports FIXTURES_REQUIRED wine RESOURCE_LOCK wine_prefix TIMEOUT 600)

add_custom_target(tested_ports ALL)
add_dependencies(tested_ports linux32 windows)
