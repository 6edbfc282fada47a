# Each folder of C files under tests/ is one Criterion program; each tests/cli/test_*.py drives the
# built command as a user would.
pkg_check_modules(CRITERION QUIET IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  message(STATUS "Criterion was not found, so the tests are left out")
  return()
endif()

add_custom_target(tests DEPENDS adversary)
file(GLOB test_files CONFIGURE_DEPENDS tests/*/test_*.c)
list(TRANSFORM test_files REPLACE ".*/([^/]+)/[^/]+$" "\\1" OUTPUT_VARIABLE suites)
list(REMOVE_DUPLICATES suites)
file(GLOB support CONFIGURE_DEPENDS tests/support/*.c)
foreach(suite ${suites})
  file(GLOB sources CONFIGURE_DEPENDS tests/${suite}/*.c)
  add_executable(test_${suite} EXCLUDE_FROM_ALL ${sources} ${support})
  target_include_directories(test_${suite} PRIVATE tests)
  target_link_libraries(test_${suite} PRIVATE engine PkgConfig::CRITERION)
  add_dependencies(tests test_${suite})
  add_test(NAME ${suite} COMMAND test_${suite} --jobs 1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# Debian's interpreter comes first, because it sees the packages that apt installs.
find_program(PYTHON python3 HINTS /usr/bin)
file(GLOB scripts CONFIGURE_DEPENDS tests/cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "cli_" name ${name})
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT ADVERSARY=$<TARGET_FILE:adversary>)
endforeach()

# What cli_failures preloads. A sanitizer has an allocator of its own, so there it is left out.
if(NOT ADVERSARY_SANITIZE)
  add_library(faults MODULE EXCLUDE_FROM_ALL tests/cli/faults.c)
  add_dependencies(tests faults)
endif()
