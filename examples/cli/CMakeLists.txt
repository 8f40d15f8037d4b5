find_package(CLI11 REQUIRED)

# All but the double-precision jobs.
add_library(kinmix_program_parts OBJECT
            catalogue.cpp inputs.cpp job.cpp main.cpp option_file.cpp option_syntax.cpp options.cpp output.cpp
            pressure_table.cpp scan.cpp scan_file.cpp scan_plan.cpp vector_code.cpp)
target_link_libraries(kinmix_program_parts PUBLIC kinmix_strict kinmix_quad CLI11::CLI11 Threads::Threads)
target_compile_options(kinmix_program_parts PRIVATE ${kinmix_quick_build})

option(KINMIX_DOUBLE_ONLY "Build one program for double precision alone, which is much quicker" OFF)
if(KINMIX_DOUBLE_ONLY)
  target_compile_definitions(kinmix_program_parts PRIVATE KINMIX_DOUBLE_ONLY)
else()
  target_sources(kinmix_program_parts PRIVATE jobs_quad.cpp jobs_float.cpp jobs_long_double.cpp)
endif()

function(kinmix_add_program target name)
  add_executable(${target} jobs_double.cpp)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(${target} PRIVATE kinmix_program_parts)
  target_compile_options(${target} PRIVATE ${ARGN} $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2>)
  if(KINMIX_INSTALL)
    install(TARGETS ${target})
  endif()
endfunction()

kinmix_add_program(kinmix_program kinmix)

# The program hands over to one of these if the processor can run it. In one file, the linker would mix their code.
if(NOT KINMIX_DOUBLE_ONLY AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64"
   AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT CMAKE_CXX_FLAGS MATCHES "-march=")
  kinmix_add_program(kinmix_program_avx2 kinmix-avx2 -mavx2 -mfma)
  kinmix_add_program(kinmix_program_avx512 kinmix-avx512 -mavx512f -mavx512dq -mavx512vl -mfma
                     $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
  add_dependencies(kinmix_program kinmix_program_avx2 kinmix_program_avx512)
endif()
