# The targets that scripts/fuzz runs. Other builds compile them with the tests, so they cannot rot.
file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/fuzz_*.c)
add_library(fuzz_support OBJECT EXCLUDE_FROM_ALL tests/fuzz/support.c tests/fuzz/json_mutator.c)
target_link_libraries(fuzz_support PUBLIC engine)
if(ADVERSARY_SANITIZE MATCHES fuzzer)
  foreach(source ${fuzz_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(${name} PRIVATE fuzz_support -fsanitize=fuzzer)
  endforeach()
else()
  target_sources(fuzz_support PRIVATE ${fuzz_sources})
endif()
# cmake/tests.cmake, which is read later, makes the target `tests` if Criterion is there.
cmake_language(DEFER CALL cmake_language EVAL CODE
               "if(TARGET tests)\nadd_dependencies(tests fuzz_support)\nendif()")
