find_package(benchmark REQUIRED)

# benchmarks/run builds them.
function(kinmix_add_benchmark name source)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE kinmix_strict kinmix_quad benchmark::benchmark)
  # GCC 12 warns wrongly about its own AVX-512 intrinsics where Eigen or Boost is included before kinmix.
  target_compile_options(${name} PRIVATE -O3 ${ARGN} $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
endfunction()

kinmix_add_benchmark(precision_benchmark precision.cpp -march=native)
kinmix_add_benchmark(speed_benchmark speed.cpp -march=native)
kinmix_add_benchmark(portable_speed_benchmark speed.cpp)
kinmix_add_benchmark(waves_benchmark waves_and_spectra.cpp -march=native)
kinmix_add_benchmark(baseline_benchmark baseline.cpp -march=native)
