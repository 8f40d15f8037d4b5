find_package(CLI11 REQUIRED)

add_executable(kinmix_program jobs_double.cpp
               catalogue.cpp inputs.cpp job.cpp main.cpp option_file.cpp option_syntax.cpp options.cpp output.cpp
               pressure_table.cpp scan.cpp scan_file.cpp scan_plan.cpp)
set_target_properties(kinmix_program PROPERTIES OUTPUT_NAME kinmix)
target_link_libraries(kinmix_program PRIVATE kinmix_strict kinmix_quad CLI11::CLI11 Threads::Threads)

option(KINMIX_DOUBLE_ONLY "Build the program for double precision alone, which is much quicker" OFF)
if(KINMIX_DOUBLE_ONLY)
  target_compile_definitions(kinmix_program PRIVATE KINMIX_DOUBLE_ONLY)
else()
  target_sources(kinmix_program PRIVATE jobs_quad.cpp jobs_float.cpp jobs_long_double.cpp)
  # These types have no vector instructions to gain from a longer compilation.
  set_source_files_properties(jobs_quad.cpp jobs_long_double.cpp PROPERTIES COMPILE_OPTIONS
                              $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)
endif()

if(KINMIX_INSTALL)
  install(TARGETS kinmix_program)
endif()
