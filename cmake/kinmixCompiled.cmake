# The optional target kinmix::compiled, for the source tree and for the installed package. It holds the solvers for
# double, and is built only if something links it, with the flags of the project that does.
function(kinmix_add_compiled name)
  set(folder "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/compiled")
  add_library(${name} STATIC EXCLUDE_FROM_ALL "${folder}/solvers.cpp" "${folder}/extensions.cpp")
  target_link_libraries(${name} PUBLIC kinmix::kinmix)
  target_compile_definitions(${name} PUBLIC KINMIX_COMPILED)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Without this, code for shared libraries may not inline its own functions.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endfunction()

if(CMAKE_CXX_COMPILER_LOADED AND NOT TARGET kinmix_compiled)
  kinmix_add_compiled(kinmix_compiled)
  add_library(kinmix::compiled ALIAS kinmix_compiled)
endif()
