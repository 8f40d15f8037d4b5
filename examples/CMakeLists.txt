add_subdirectory(cli)

add_executable(paper paper/main.cpp)
target_link_libraries(paper PRIVATE kinmix_strict)

foreach(example attractors check_hydro first_program fit hadron_gas high_precision own_closure own_policies)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE kinmix_strict)
endforeach()
target_link_libraries(high_precision PRIVATE kinmix_quad)
