find_package(CLI11 REQUIRED)
find_package(muparser REQUIRED)

# All but the double-precision jobs.
add_library(kinmix_program_parts OBJECT
            catalogue.cpp formula.cpp inputs.cpp job.cpp main.cpp option_file.cpp option_syntax.cpp options.cpp
            output.cpp pressure_table.cpp printing.cpp scan.cpp scan_file.cpp scan_plan.cpp vector_code.cpp)
target_link_libraries(kinmix_program_parts PUBLIC kinmix_strict kinmix_quad CLI11::CLI11 muparser::muparser Threads::Threads)
target_compile_options(kinmix_program_parts PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)
set_target_properties(kinmix_program_parts PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

option(KINMIX_DOUBLE_ONLY "Build one program for double precision alone, which is much quicker" OFF)
if(KINMIX_DOUBLE_ONLY)
  target_compile_definitions(kinmix_program_parts PRIVATE KINMIX_DOUBLE_ONLY)
else()
  set(other_jobs jobs_quad.cpp jobs_float.cpp jobs_long_double.cpp)
  target_sources(kinmix_program_parts PRIVATE ${other_jobs})
  set_source_files_properties(${other_jobs} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

add_library(kinmix_plain_jobs OBJECT jobs_double.cpp)
target_link_libraries(kinmix_plain_jobs PRIVATE kinmix_solvers kinmix_program_parts)

# Of the copies of an inline function the linker keeps the first, so the best optimised code comes first.
add_executable(kinmix_program $<TARGET_OBJECTS:kinmix_solvers> $<TARGET_OBJECTS:kinmix_plain_jobs>)
set_target_properties(kinmix_program PROPERTIES OUTPUT_NAME kinmix)
set(programs kinmix_program)

function(kinmix_add_vector_code kind)
  add_executable(kinmix-${kind} jobs_double.cpp)
  target_compile_options(kinmix-${kind} PRIVATE ${ARGN} ${kinmix_fast_build})
  add_dependencies(kinmix_program kinmix-${kind})
endfunction()

# The program hands over to one of these if the processor can run it. In one file, the linker would mix their code.
if(NOT KINMIX_DOUBLE_ONLY AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64"
   AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT CMAKE_CXX_FLAGS MATCHES "-march=")
  kinmix_add_vector_code(avx2 -mavx2 -mfma)
  kinmix_add_vector_code(avx512 -mavx512f -mavx512dq -mavx512vl -mfma
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
  list(APPEND programs kinmix-avx2 kinmix-avx512)
  target_compile_options(kinmix_plain_jobs PRIVATE ${kinmix_quick_build})
else()
  target_compile_options(kinmix_plain_jobs PRIVATE ${kinmix_fast_build})
endif()

foreach(program ${programs})
  target_link_libraries(${program} PRIVATE kinmix_program_parts)
endforeach()
if(KINMIX_INSTALL)
  install(TARGETS ${programs})
endif()
