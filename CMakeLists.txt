cmake_minimum_required(VERSION 3.21)
project(adversary VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "A search engine for lower bounds in online scheduling")

option(ADVERSARY_WERROR "Treat warnings as errors" OFF)
option(ADVERSARY_MPI "Run on several machines through Open MPI" OFF)
set(ADVERSARY_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET gmp jansson inih lua5.4 liblzma zlib)
find_library(GLPK_LIBRARY glpk REQUIRED)

add_compile_definitions(_GNU_SOURCE ADVERSARY_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat=2 -Wvla -Wundef -Wwrite-strings -Wno-unused-parameter
                    $<$<BOOL:${ADVERSARY_WERROR}>:-Werror>)
if(ADVERSARY_SANITIZE)
  add_compile_options(-fsanitize=${ADVERSARY_SANITIZE} -fno-sanitize-recover=all -g
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${ADVERSARY_SANITIZE})
endif()

# Everything but main, for the tests too. scripts/layers.py says what may include what.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
list(FILTER sources EXCLUDE REGEX "/src/cli/main\\.c$")
add_library(engine STATIC ${sources})
target_include_directories(engine PUBLIC src)
target_link_libraries(engine PUBLIC PkgConfig::LIBRARIES OpenMP::OpenMP_C ${GLPK_LIBRARY} m)

add_executable(adversary src/cli/main.c)
# The whole archive makes a name that two files define a link error, not a silent choice.
target_link_libraries(adversary PRIVATE -Wl,--whole-archive engine -Wl,--no-whole-archive)

enable_testing()
file(GLOB modules CONFIGURE_DEPENDS cmake/*.cmake)
foreach(module ${modules})
  include(${module})
endforeach()
