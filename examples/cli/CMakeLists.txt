find_package(CLI11 REQUIRED)
find_package(muparser REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

option(KINMIX_DOUBLE_ONLY "Build one program for double precision alone, which is much quicker" OFF)
option(KINMIX_ALL_VECTOR_CODE "Build the AVX2 and the AVX-512 program, and not only the widest that runs here" ON)
set(vector_flags_avx2 -mavx2 -mfma)
set(vector_flags_avx512 -mavx512f -mavx512dq -mavx512vl -mfma
    $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)

# The program hands over to one of these if the processor can run it. In one file, the linker would mix their code.
set(vector_kinds "")
if(NOT KINMIX_DOUBLE_ONLY AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64"
   AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT CMAKE_CXX_FLAGS MATCHES "-march=")
  set(vector_kinds avx2 avx512)
  if(NOT KINMIX_ALL_VECTOR_CODE AND EXISTS /proc/cpuinfo)
    file(STRINGS /proc/cpuinfo features REGEX "^flags" LIMIT_COUNT 1)
    if(features MATCHES "avx512vl")
      set(vector_kinds avx512)
    else()
      string(REGEX MATCH "avx2" vector_kinds "${features}")
    endif()
  endif()
endif()

add_library(kinmix_program_settings INTERFACE)
target_link_libraries(kinmix_program_settings INTERFACE kinmix_strict kinmix_quad CLI11::CLI11 muparser::muparser
                      tomlplusplus::tomlplusplus Threads::Threads)
# With a heap of 768 MB to start from, GCC collects its garbage less often, which shortens the build of the largest files.
target_compile_options(kinmix_program_settings INTERFACE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)

# For code that is neither the vector code nor a mere fallback for it.
set(moderate_build $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)

# kinmix_add_objects(NAME FILE... FLAGS FLAG...) compiles files apart from the programs that link them. As part of a
# program they would wait for its build ID, and so compile one after another.
function(kinmix_add_objects name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "FLAGS")
  add_library(${name} OBJECT ${given_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE kinmix_program_settings)
  target_compile_options(${name} PRIVATE ${given_FLAGS})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# The build starts the targets below in their order. The longest come first, and the short ones fill the end.
foreach(kind ${vector_kinds})
  kinmix_add_objects(kinmix_${kind}_jobs jobs_double.cpp FLAGS ${vector_flags_${kind}} ${kinmix_fast_build})
endforeach()

# The solvers that every program links: the other precisions and the equations of state. The files of a group read the
# same headers, and so are compiled as one.
set(pressures equation_of_state.cpp pressure_sources.cpp)
set(precisions jobs_float.cpp jobs_long_double.cpp jobs_quad.cpp)
set_source_files_properties(jobs_float.cpp jobs_long_double.cpp PROPERTIES UNITY_GROUP precisions)
set_source_files_properties(jobs_quad.cpp ${pressures} PROPERTIES UNITY_GROUP quad_and_pressures)
if(KINMIX_DOUBLE_ONLY)
  set(precisions "")
endif()
kinmix_add_objects(kinmix_shared_solvers ${precisions} ${pressures} FLAGS ${moderate_build})

if(vector_kinds)
  kinmix_add_objects(kinmix_plain_jobs jobs_double.cpp FLAGS ${kinmix_quick_build})
else()
  kinmix_add_objects(kinmix_plain_jobs jobs_double.cpp FLAGS ${moderate_build})
endif()
target_link_libraries(kinmix_plain_jobs PRIVATE kinmix::compiled)

# The options, the scans and the output.
set(parts catalogue.cpp event_plan.cpp formula.cpp formula_language.cpp ini_syntax.cpp inputs.cpp job.cpp main.cpp
          option_file.cpp option_syntax.cpp options.cpp output.cpp parallel.cpp plan.cpp plot.cpp printing.cpp scan.cpp
          scan_file.cpp scan_plan.cpp vector_code.cpp)
kinmix_add_objects(kinmix_program_parts ${parts} FLAGS ${moderate_build})
set_source_files_properties(${parts} PROPERTIES UNITY_GROUP parts)
if(KINMIX_DOUBLE_ONLY)
  target_compile_definitions(kinmix_program_parts PRIVATE KINMIX_DOUBLE_ONLY)
endif()

# Gives a program the IDs of the builds that it may hand over to: -DAVX2=FILE -DAVX512=FILE, or none.
function(kinmix_set_build_ids program)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${program}_build_ids.cpp)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "DEPENDS")
  add_custom_command(OUTPUT ${source} DEPENDS ${given_DEPENDS} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/build_ids.cmake VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DOUTPUT=${source} ${given_UNPARSED_ARGUMENTS}
                             -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/build_ids.cmake)
  target_sources(${program} PRIVATE ${source})
endfunction()

add_executable(kinmix_program $<TARGET_OBJECTS:kinmix_plain_jobs>)
target_link_libraries(kinmix_program PRIVATE kinmix::compiled)
set_target_properties(kinmix_program PROPERTIES OUTPUT_NAME kinmix)
set(programs kinmix_program)

set(build_ids "")
foreach(kind ${vector_kinds})
  add_executable(kinmix-${kind} $<TARGET_OBJECTS:kinmix_${kind}_jobs>)
  target_link_options(kinmix-${kind} PRIVATE LINKER:--build-id=sha1)
  kinmix_set_build_ids(kinmix-${kind})
  list(APPEND programs kinmix-${kind})
  string(TOUPPER ${kind} name)
  list(APPEND build_ids -D${name}=$<TARGET_FILE:kinmix-${kind}>)
endforeach()
list(TRANSFORM vector_kinds PREPEND kinmix- OUTPUT_VARIABLE wider_programs)
kinmix_set_build_ids(kinmix_program ${build_ids} DEPENDS ${wider_programs})

foreach(program ${programs})
  target_link_libraries(${program} PRIVATE kinmix_program_settings kinmix_program_parts kinmix_shared_solvers)
endforeach()

# kinmix plot finds its package from the folder of the program, so the prefix can be moved.
include(GNUInstallDirs)
set(plot_package ${PROJECT_SOURCE_DIR}/examples/python/kinmix/plot)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/kinmix)
file(CREATE_LINK ${plot_package} ${PROJECT_BINARY_DIR}/share/kinmix/plot SYMBOLIC RESULT ignored)
file(RELATIVE_PATH plot_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/kinmix/plot)
target_compile_definitions(kinmix_program_parts PRIVATE KINMIX_PLOT_FOLDER="${plot_folder}")
if(KINMIX_INSTALL)
  install(TARGETS ${programs})
  install(DIRECTORY ${plot_package} DESTINATION ${CMAKE_INSTALL_DATADIR}/kinmix PATTERN __pycache__ EXCLUDE)
endif()
