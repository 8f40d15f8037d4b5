// Registers workloads with Google Benchmark, each with the time of std::exp beside it.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <functional>
#include <string>

namespace timing {

template <class Action>
double seconds(const Action& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The time of one scalar std::exp, over independent arguments: the fastest of several rounds.
inline double exp_seconds() {
  std::array<double, 1000> arguments{};
  for (std::size_t i = 0; i < arguments.size(); ++i) arguments.at(i) = 0.01 * static_cast<double>(i) - 5;
  double best = 1;
  for (int round = 0; round < 20; ++round) {
    best = std::min(best, seconds([&] {
                      for (int repeat = 0; repeat < 20; ++repeat) {
                        for (const double argument : arguments) benchmark::DoNotOptimize(std::exp(argument));
                      }
                    }));
  }
  return best / (20 * static_cast<double>(arguments.size()));
}

// `workload` takes a factor between 1 and 1.1 that differs from call to call.
inline void add(const std::string& name, const std::function<double(double)>& workload) {
  benchmark::RegisterBenchmark(name.c_str(), [workload](benchmark::State& state) {
    double phase = 0;
    for ([[maybe_unused]] auto iteration : state) {
      phase = std::fmod(phase + 0.618033988749895, 1.0);
      benchmark::DoNotOptimize(workload(1 + phase / 10));
    }
    state.counters["exp_seconds"] = exp_seconds();
  })->Unit(benchmark::kMicrosecond);
}

// Runs the workloads that the command line selects. The one named "unit" is there so that there always is one.
inline void run(int argc, char** argv) {
  add("unit", [](double /*factor*/) { return exp_seconds(); });
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace timing
