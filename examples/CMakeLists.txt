add_subdirectory(cli)

foreach(example first_program)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE kinmix_strict kinmix_quad)
endforeach()
