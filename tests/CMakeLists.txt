find_package(doctest REQUIRED)
find_package(muparser REQUIRED)

add_library(doctest_main OBJECT main.cpp)
target_link_libraries(doctest_main PUBLIC doctest::doctest kinmix_strict Threads::Threads)
target_include_directories(doctest_main PUBLIC .)
target_compile_definitions(doctest_main PUBLIC KINMIX_REFERENCE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/reference")

# The files of one program compile as one unit, so that each instantiates the library only once.
function(kinmix_add_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE doctest_main)
  target_compile_options(${name} PRIVATE ${kinmix_quick_build})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

kinmix_add_test(library_test
                numerics/exponential_test.cpp numerics/lanes_test.cpp numerics/panel_rule_test.cpp
                numerics/small_vector_test.cpp
                policies/policies_test.cpp
                equilibrium/blocks_test.cpp equilibrium/landau_match_test.cpp equilibrium/thermodynamics_test.cpp
                equilibrium/resonances_test.cpp
                evolution/failures_test.cpp initial/initial_state_test.cpp
                streaming/even_past_test.cpp streaming/kernels_test.cpp
                kinetic/modes_test.cpp kinetic/moments_test.cpp kinetic/solution_test.cpp
                hydro/closures_test.cpp hydro/transient_test.cpp hydro/variables_test.cpp
                equilibrium/charge_basis_test.cpp evolution/flows_test.cpp gubser_test.cpp
                initial/shapes_test.cpp kinetic/curves_test.cpp kinetic/rates_test.cpp kinetic/thermal_masses_test.cpp
                codes/fluid_test.cpp paper_test.cpp random_problems_test.cpp threads_test.cpp)
kinmix_add_test(io_test io/fuzz_test.cpp io/hydro_file_test.cpp io/numbers_test.cpp io/species_file_test.cpp
                io/equation_of_state_file_test.cpp io/particle_lists_test.cpp io/code_output_test.cpp io/headers_test.cpp
                io/profile_file_test.cpp io/formula_test.cpp ../examples/cli/formula.cpp ../examples/cli/formula_language.cpp)
target_link_libraries(io_test PRIVATE muparser::muparser)
target_link_libraries(library_test PRIVATE kinmix_strict kinmix::compiled)
kinmix_add_test(response_test response/waves_test.cpp response/extremes_test.cpp response/random_waves_test.cpp
                codes/verdict_test.cpp codes/random_runs_test.cpp)
kinmix_add_test(spectra_test spectra/spectra_test.cpp spectra/corrections_test.cpp spectra/maximum_entropy_test.cpp
                spectra/random_spectra_test.cpp)
kinmix_add_test(density_test codes/finite_density_test.cpp codes/random_fluids_test.cpp io/finite_density_file_test.cpp)
foreach(name response_test spectra_test density_test)
  target_link_libraries(${name} PRIVATE kinmix_strict kinmix::compiled)
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)
endforeach()
kinmix_add_test(transverse_test transverse/known_flows_test.cpp transverse/symmetries_test.cpp
                transverse/refusals_test.cpp transverse/random_lumps_test.cpp)
target_link_libraries(transverse_test PRIVATE kinmix::compiled)
target_compile_options(transverse_test PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O2>)
if(CMAKE_CXX_FLAGS MATCHES "sanitize=thread")
  kinmix_add_test(threads_test threads_test.cpp)
endif()
kinmix_add_test(precision_test precision_test.cpp)

# What depends on the vector registers, once more with the widest of this processor.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native KINMIX_FOUND_NATIVE)
if(KINMIX_FOUND_NATIVE)
  kinmix_add_test(native_test numerics/exponential_test.cpp numerics/lanes_test.cpp streaming/even_past_test.cpp)
  target_compile_options(native_test PRIVATE -march=native)
endif()

add_executable(random_cases random_cases.cpp)
target_link_libraries(random_cases PRIVATE kinmix_strict kinmix::compiled)
set(KINMIX_RANDOM_CASES 400 CACHE STRING "How many plain draws the property test makes")
add_test(NAME random_cases COMMAND random_cases 0 ${KINMIX_RANDOM_CASES})
add_test(NAME random_features COMMAND random_cases 0 200 mixed)
add_test(NAME random_planted COMMAND random_cases planted)
# No scale gives its start the temperature that it asks for, and no species may get lost in the search.
add_test(NAME random_star COMMAND random_cases 1064 1 16 0)
# Two of its potentials vanish by cancellation, and then the basis of the charges changes.
add_test(NAME random_cancellation COMMAND random_cases 2240 1)
# The matching of its start ends in the rounding of m/T.
add_test(NAME random_rounding COMMAND random_cases 4079 1)
# Navier-Stokes passes the temperature at which zeta underflows.
add_test(NAME random_underflow COMMAND random_cases 3366 1 33)
# It starts so close to condensation that the rounding errors of zeta exceed the tolerance, and must be refused.
add_test(NAME random_refusal COMMAND random_cases 7443 1)
set_tests_properties(random_refusal PROPERTIES PASS_REGULAR_EXPRESSION "^0 solved.*1 passed")
# Where zeta underflows must not depend on the unit of energy.
add_test(NAME random_units COMMAND random_cases 1679 1 mixed)
set_tests_properties(random_cancellation random_rounding random_underflow random_units
                     PROPERTIES PASS_REGULAR_EXPRESSION "in 1 comparisons.*1 passed")
# Its solves in long double gain far more from -O1 than that costs.
target_compile_options(random_cases PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O1>)

add_executable(released_examples released/1.0/examples.cpp)
add_executable(released_hadron_gas released/1.0/examples/hadron_gas.cpp)
foreach(name released_examples released_hadron_gas)
  target_link_libraries(${name} PRIVATE kinmix_strict kinmix_quad)
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endforeach()
target_link_libraries(released_hadron_gas PRIVATE kinmix::compiled)
add_executable(released_examples_1_1 released/1.1/examples.cpp)
add_executable(released_manual_1_2 released/1.2/examples/manual.cpp)
foreach(name released_examples_1_1 released_manual_1_2)
  target_link_libraries(${name} PRIVATE kinmix_strict kinmix::compiled)
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endforeach()

# Not built by default: it needs Clang's libFuzzer.
add_executable(fuzzer EXCLUDE_FROM_ALL io/fuzzer.cpp ../examples/cli/formula.cpp ../examples/cli/formula_language.cpp)
target_link_libraries(fuzzer PRIVATE kinmix_strict muparser::muparser -fsanitize=fuzzer,address,undefined)
target_compile_options(fuzzer PRIVATE -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

# The program, the examples, the manual and the package are tested from outside, in Python.
if(KINMIX_BUILD_EXAMPLES)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  file(GLOB python_tests RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.py)
  foreach(file ${python_tests})
    string(REGEX REPLACE "/test_(.*)[.]py" "_\\1" name ${file})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${file} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "KINMIX_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER}")
  endforeach()
  # The slowest goes first.
  set_tests_properties(python_package PROPERTIES COST 1000)
  # One runs CMake on the build folder, and the other packs it.
  set_tests_properties(docs_manual package_embedding PROPERTIES RESOURCE_LOCK build_folder)
endif()
