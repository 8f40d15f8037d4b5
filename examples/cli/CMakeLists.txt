find_package(CLI11 REQUIRED)

add_executable(kinmix_program
               jobs_quad.cpp jobs_double.cpp jobs_float.cpp jobs_long_double.cpp
               catalogue.cpp job.cpp main.cpp option_file.cpp options.cpp output.cpp scan.cpp scan_file.cpp scan_plan.cpp)
set_target_properties(kinmix_program PROPERTIES OUTPUT_NAME kinmix)
target_link_libraries(kinmix_program PRIVATE kinmix_strict kinmix_quad CLI11::CLI11 Threads::Threads)

if(KINMIX_INSTALL)
  install(TARGETS kinmix_program)
endif()
