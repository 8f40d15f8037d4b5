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
Target = tuple[str, float, float]  # What is measured, its value, and its limit.
PAPER = "--xi-quark 1 --xi-gluon 10 --density B=1"
SWEEP = f"scan {PAPER} --mass 0.3:0.33:2000 --times 5 --threads 1"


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


def time_ratio(first: list[str], second: list[str], pairs: int = 11) -> float:
    """The median over pairs of runs, so that a slow spell of the machine meets both."""
    return statistics.median(seconds(first) / seconds(second) for _ in range(pairs))


def scan(points: int, threads: int) -> list[str]:
    return f"{BIN}/kinmix scan --xi 0:10:{points} --density B=1 --points 10 --threads {threads}".split()


def peak_megabytes(command: list[str]) -> float:
    result = subprocess.run(["/usr/bin/time", "-f%M", *command], check=True, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE)
    return int(result.stderr) / 1024


def compiler_line(source: str, *flags: str) -> list[str]:
    eigen = subprocess.run(["pkg-config", "--cflags", "eigen3"], check=True, capture_output=True, text=True).stdout
    compiler = os.environ.get("CXX", "g++")
    return [compiler, "-std=c++17", "-O2", "-Iinclude", *eigen.split(), *flags, "-c", source, "-o", os.devnull]


def program_rows() -> list[tuple[str, str, float]]:
    """Whole processes: a name, the arguments, and the limit in exp units."""
    hadrons, gas = Path("build/model_gas.csv"), Path("build/massless_gas.csv")
    hadrons.write_bytes(subprocess.check_output([BIN / "speed_benchmark", "model-gas"]))
    gas.write_text("name,mass,degeneracy,statistics,N\ngas,0,1,boltzmann,1\n")
    heavy = (f"solve --species {hadrons} --temperature 0.155 --density B=0.05,Q=0.02 --tau0 5 --tau-end 15 "
             "--relaxation constant:1")
    moments = (f"solve --species {gas} --density N=1 --relaxation constant:1 --tau0 0.5 --tau-end 100 --points 1000 "
               "--scaled-moments --moments " + ",".join(f"{n}:0" for n in range(41)))
    gubser = "gubser --eos conformal:42.25 --temperature 0.23679 --theory israel-stewart --times 1.5"
    layout = "x,y,E,T,u_x,u_y,pi_xx,pi_yy,pi_xy,pi_zz"
    grid = "--x=-5:5:1000 --y=-5:5:1000"
    seconds(f"{BIN}/kinmix {gubser} {grid} --print {layout} --bare --output build/cells.dat".split())
    return [("gubser --against on a million cells", f"{gubser} --against build/cells.dat --columns {layout}", 3e9),
            ("scan of 2000 points", SWEEP, 1e8), ("41 moments at 1000 times", moments, 1e7),
            ("paper's case --entropy", f"solve {PAPER} --entropy", 1.5e7),
            ("430 hadrons --per-species", f"{heavy} --per-species", 3e7),
            ("430 hadrons --entropy", f"{heavy} --entropy", 5e8),
            ("paper's case --precision quad", f"solve {PAPER} --precision quad", 7e7)]


def python_targets(cpp_seconds: float) -> list[Target]:
    printed = subprocess.check_output(["/usr/bin/python3", "-B", "benchmarks/python_speed.py"],
                                      env={**os.environ, "PYTHONPATH": "build/python"})
    each, gain = map(float, printed.split())
    return [("Python over C++, time", each / cpp_seconds, 1.3),
            ("Python on two threads over one, time", 1 / gain, 1 / 1.8)]


def main() -> int:
    native, portable = [], []
    rows = program_rows()
    processes: dict[str, list[float]] = {name: [] for name, _, _ in rows}
    for _ in range(7):  # Alternating, so that a slow spell of the machine meets both.
        native.append(run_benchmark("speed_benchmark", ".", 1))
        portable.append(run_benchmark("portable_speed_benchmark", "first_program", 3))
        for name, arguments, _ in rows:
            processes[name].append(seconds([f"{BIN}/kinmix", *arguments.split()]))
    everything = [*native, run_benchmark("precision_benchmark", ".", 1), run_benchmark("waves_benchmark", ".", 3)]
    units, microseconds = medians(everything, "exp_units"), medians(everything, "real_time")
    first = units["first_program"]
    exp_ns = medians(native, "exp_ns")["first_program"]
    # A process cannot time exp beside itself, so both are taken at their fastest. Medians from different spells of a
    # busy machine would be off by a factor of 2 either way.
    fastest_exp = 1e-9 * min(run["exp_ns"] for result in native for run in result["benchmarks"])
    print(f"One std::exp takes {exp_ns:.2f} ns, and {fastest_exp * 1e9:.2f} ns at its fastest.\n")
    print("| Workload | exp units | ms |\n| --- | --- | --- |")
    for name in sorted(units):
        print(f"| {name} | {units[name]:.2g} | {microseconds[name] / 1000:.3g} |")

    def context(key: str) -> float:
        return statistics.median(float(result["context"][key]) for result in native)
    few, many = (peak_megabytes(scan(points, 2)) for points in (1000, 100000))
    targets = [
        ("first program, exp units", first, 3.5e4),
        ("first call in a process, exp units", context("first_call_exp_units"), 1e6),
        ("to 50 fm, ratio", units["to_50_fm"] / first, 3),
        ("tau_eq = 1e-4 fm, ratio", units["stiff"] / first, 3),
        ("fixed eta/s, ratio", units["eta_over_s"] / first, 3),
        ("without -march=native, ratio", medians(portable, "exp_units")["first_program"] / first, 2.5),
        ("massless gas, exp units", units["massless"], 3e4),
        ("430 hadrons, exp units", units["hadrons/430"], 6e5),
        ("anisotropic hydrodynamics, exp units", units["hydro/anisotropic"], 2e5),
        ("Gubser flow, exp units", units["gubser"], 1e5),
        ("Gubser field of 201 x 201 cells, exp units", units["gubser_field"], 1e7),
        ("Hubble flow from 1 to 12 fm, ratio", units["hubble"] / first, 2),
        ("Hubble flow from 0.1 to 5 fm, ratio", units["first_program_in_hubble_flow"] / first, 2),
        ("lattice equation of state, exp units", units["lattice"], 3e5),
        ("Casimir-scaled rates, ratio", units["casimir"] / units["paper_case"], 3),
        ("start of Kurkela and Zhu, ratio", units["glasma"] / units["paper_case"], 2),
        ("a callable start, exp units", units["ring"], 3e6),
        ("rates that depend on the momentum, exp units", units["momentum_dependent"], 1e8),
        ("one wave of a massless gas, exp units", units["wave/massless_40"], 3e6),
        ("one wave of the paper's mixture, exp units", units["wave/paper_10"], 5e7),
        ("a table of Green's functions, exp units", units["wave/greens_table"], 2e9),
        ("exact spectra of 430 hadrons, exp units", units["spectra/exact"], 1e8),
        *((f"the same in the model {name}, exp units", units[f"spectra/{name}"], 3e7)
          for name in ("equilibrium", "chapman_enskog", "grad", "maximum_entropy", "anisotropic")),
        ("maximum-entropy hydrodynamics, exp units", units["hydro/maximum_entropy"], 3e6),
        *((f"program: {name}, exp units", min(processes[name]) / fastest_exp, limit) for name, _, limit in rows),
        ("program over a native build, time",
         time_ratio([f"{BIN}/kinmix", *SWEEP.split()], [f"{BIN}/native_program", *SWEEP.split()]), 1.15),
        *python_targets(microseconds["first_program"] * 1e-6),
        ("cost of a species at 5000 over that at 430", units["hadrons/5000"] / units["hadrons/430"] * 430 / 5000, 1.25),
        ("one solution, bytes", context("solution_bytes"), 1e6),
        ("quad at 1e-28, s", microseconds["precision/quad_1e-28"] / 1e6, 10),
        ("the paper's data, s", seconds([str(BIN / "paper"), "build/paper"]), 2),
        ("scan on two threads over one, time", time_ratio(scan(4000, 2), scan(4000, 1)), 1 / 1.8),
        (f"scan of 1e5 points ({many:.1f} MB) over 1e3, memory", many / few, 1.5),
        ("compile time with kinmix::compiled over header-only",
         time_ratio(compiler_line("examples/first_program.cpp", "-DKINMIX_COMPILED"),
                    compiler_line("examples/first_program.cpp"), 3), 0.35),
        ("compile time over Eigen's LU",
         time_ratio(compiler_line("examples/first_program.cpp"), compiler_line("benchmarks/eigen_lu.cpp"), 3), 2)]
    print("\n| Target | Measured | At most | |\n| --- | --- | --- | --- |")
    for name, value, limit in targets:
        print(f"| {name} | {value:.3g} | {limit:.3g} | {'' if value <= limit else 'MISSED'} |")
    return 0 if all(value <= limit for _, value, limit in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
