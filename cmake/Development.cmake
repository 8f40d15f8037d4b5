# Settings for the project's own programs. None of them reaches a project that uses the library.
if(kinmix_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_package(Threads REQUIRED)

option(KINMIX_WARNINGS_AS_ERRORS "Fail on a compiler warning" OFF)
add_library(kinmix_strict INTERFACE)
target_link_libraries(kinmix_strict INTERFACE kinmix::kinmix)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(kinmix_strict INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         $<$<BOOL:${KINMIX_WARNINGS_AS_ERRORS}>:-Werror>)
endif()

# For code whose speed matters less than the time that it takes to compile.
set(kinmix_quick_build $<$<CXX_COMPILER_ID:GNU,Clang>:-Og>)

# The solvers gain nothing from -O3.
set(kinmix_fast_build $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2>)

# The project's programs take the solvers for double from kinmix::compiled, as a user's may. Here there is enough
# else to compile beside it, so its files make one unit.
target_link_libraries(kinmix_compiled PRIVATE kinmix_strict)
target_compile_options(kinmix_compiled PRIVATE ${kinmix_fast_build})
set_target_properties(kinmix_compiled PROPERTIES CXX_STANDARD ${CMAKE_CXX_STANDARD} EXPORT_COMPILE_COMMANDS ON
                      UNITY_BUILD ON)

# Link this to use examples/quad.hpp.
option(KINMIX_SOFTWARE_QUAD "Use Boost's software type for quad precision, even if there is __float128" OFF)
add_library(kinmix_quad INTERFACE)
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles("#include <quadmath.h>\nint main(int n, char**) { return expq(__float128(n)) < 1; }"
                          KINMIX_FOUND_FLOAT128)
unset(CMAKE_REQUIRED_LIBRARIES)
if(KINMIX_FOUND_FLOAT128 AND NOT KINMIX_SOFTWARE_QUAD)
  target_compile_definitions(kinmix_quad INTERFACE KINMIX_HAVE_FLOAT128)
  target_link_libraries(kinmix_quad INTERFACE quadmath)
endif()
