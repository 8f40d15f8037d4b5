"""Runs the benchmarks that benchmarks/run has built, prints the results beside their targets, and fails on a miss."""
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

BIN = Path("build/bin")


def run_benchmark(name: str, pattern: str, repetitions: int) -> dict[str, Any]:
    command = [str(BIN / name), f"--benchmark_filter={pattern}", f"--benchmark_repetitions={repetitions}",
               "--benchmark_min_time=0.1", "--benchmark_enable_random_interleaving", "--benchmark_format=json"]
    result: dict[str, Any] = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return result


def medians(results: list[dict[str, Any]], field: str) -> dict[str, float]:
    values: dict[str, list[float]] = {}
    for result in results:
        for run in result["benchmarks"]:
            if run["run_type"] == "iteration":
                values.setdefault(run["name"], []).append(run[field])
    return {name: statistics.median(each) for name, each in values.items()}


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def time_ratio(first: list[str], second: list[str]) -> float:
    """Of the fastest of five alternating runs of each."""
    rounds = [(seconds(first), seconds(second)) for _ in range(5)]
    return min(a for a, _ in rounds) / min(b for _, b in rounds)


def scan(points: int, threads: int) -> list[str]:
    return f"{BIN}/kinmix scan --xi 0:10:{points} --density B=1 --points 10 --threads {threads}".split()


def peak_megabytes(command: list[str]) -> float:
    result = subprocess.run(["/usr/bin/time", "-f%M", *command], check=True, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE)
    return int(result.stderr) / 1024


def compiler_line(source: str) -> list[str]:
    eigen = subprocess.run(["pkg-config", "--cflags", "eigen3"], check=True, capture_output=True, text=True).stdout
    compiler = os.environ.get("CXX", "g++")
    return [compiler, "-std=c++17", "-O2", "-Iinclude", *eigen.split(), "-c", source, "-o", os.devnull]


def main() -> int:
    native, portable = [], []
    for _ in range(7):  # Alternating, so that a slow spell of the machine meets both.
        native.append(run_benchmark("speed_benchmark", ".", 1))
        portable.append(run_benchmark("portable_speed_benchmark", "first_program", 3))
    everything = [*native, run_benchmark("precision_benchmark", ".", 1)]
    units, microseconds = medians(everything, "exp_units"), medians(everything, "real_time")
    first = units["first_program"]
    print(f"One std::exp takes {medians(native, 'exp_ns')['first_program']:.2f} ns.\n")
    print("| Workload | exp units | ms |\n| --- | --- | --- |")
    for name in sorted(units):
        print(f"| {name} | {units[name]:.2g} | {microseconds[name] / 1000:.3g} |")

    def context(key: str) -> float:
        return statistics.median(float(result["context"][key]) for result in native)
    few, many = (peak_megabytes(scan(points, 2)) for points in (1000, 100000))
    targets = [
        ("first program, exp units", first, 1.5e5),
        ("first call in a process, exp units", context("first_call_exp_units"), 1e6),
        ("to 50 fm, ratio", units["to_50_fm"] / first, 3),
        ("tau_eq = 1e-4 fm, ratio", units["stiff"] / first, 3),
        ("fixed eta/s, ratio", units["eta_over_s"] / first, 3),
        ("without -march=native, ratio", medians(portable, "exp_units")["first_program"] / first, 2.5),
        ("massless gas, exp units", units["massless"], 3e4),
        ("430 hadrons, exp units", units["hadrons/430"], 1e7),
        ("cost of a species at 5000 over that at 430", units["hadrons/5000"] / units["hadrons/430"] * 430 / 5000, 1.25),
        ("one solution, bytes", context("solution_bytes"), 1e6),
        ("quad at 1e-28, s", microseconds["precision/quad_1e-28"] / 1e6, 10),
        ("the paper's data, s", seconds([str(BIN / "paper"), "build/paper"]), 2),
        ("scan on two threads over one, time", time_ratio(scan(4000, 2), scan(4000, 1)), 1 / 1.8),
        (f"scan of 1e5 points ({many:.1f} MB) over 1e3, memory", many / few, 1.5),
        ("compile time over Eigen's LU",
         time_ratio(compiler_line("examples/first_program.cpp"), compiler_line("benchmarks/eigen_lu.cpp")), 2)]
    print("\n| Target | Measured | At most | |\n| --- | --- | --- | --- |")
    for name, value, limit in targets:
        print(f"| {name} | {value:.3g} | {limit:.3g} | {'' if value <= limit else 'MISSED'} |")
    return 0 if all(value <= limit for _, value, limit in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
