add_subdirectory(cli)

function(kinmix_add_example name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE kinmix_strict ${ARGN})
  target_compile_options(${name} PRIVATE ${kinmix_quick_build})
endfunction()

kinmix_add_example(paper paper/main.cpp kinmix::compiled)
foreach(name attractors check_hydro first_program fit hadron_gas lattice own_closure own_policies panels pure_glue
             moment_hierarchy causal_first_order phase_diagram)
  kinmix_add_example(${name} ${name}.cpp kinmix::compiled)
endforeach()
kinmix_add_example(opacity_response opacity_response.cpp kinmix::compiled)
target_compile_options(opacity_response PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O2>)
kinmix_add_example(high_precision high_precision.cpp kinmix_quad)
