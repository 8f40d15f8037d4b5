add_subdirectory(cli)

add_executable(paper paper/main.cpp)
target_link_libraries(paper PRIVATE kinmix_strict)
target_compile_options(paper PRIVATE ${kinmix_quick_build})

foreach(example attractors check_hydro first_program fit hadron_gas high_precision lattice own_closure own_policies
        pure_glue)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE kinmix_strict)
  target_compile_options(${example} PRIVATE ${kinmix_quick_build})
endforeach()
target_link_libraries(high_precision PRIVATE kinmix_quad)
