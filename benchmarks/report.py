"""Times the rows whose names match the argument, or all, prints them beside their limits, and fails on a miss.

Every row is measured in the same way: its cost is its fastest time over the fastest std::exp of the whole run. Other
work on a machine only ever adds time. The timings are many and short, and are spread over minutes, so that some of
them fall into a quiet moment.
"""
import json
import os
import re
import subprocess
import sys
import time
from collections import defaultdict

from rows import BIN, GUARDS, MEMORY, RATIOS, TARGETS, many_events, processes, scan, wave_cells

ROUNDS = 50
BUDGET = 6  # The seconds for one row. A slow row sits out some rounds to keep to that, but is timed at least twice.
LIBRARIES = {"speed_benchmark": "", "waves_benchmark": "", "precision_benchmark": "",
             "portable_speed_benchmark": "portable/"}  # With the prefix of their rows.


class Timings:
    def __init__(self, pattern: str) -> None:
        self.limits = {name: limit for name, limit in {**TARGETS, **GUARDS}.items() if re.search(pattern, name)}
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.spent: dict[str, float] = defaultdict(float)
        self.round = 0
        self.bytes: dict[str, float] = {}
        self.unit = 1.0

    def is_due(self, name: str) -> bool:
        overdue = self.round == ROUNDS // 2 and len(self.seconds[name]) < 2
        return name in self.limits and (overdue or self.spent[name] <= BUDGET * self.round / ROUNDS)

    def time_library(self, program: str, prefix: str) -> None:
        """The workload `unit` is std::exp itself, which every program has."""
        due = [name.removeprefix(prefix) for name in self.limits if name.startswith(prefix) and self.is_due(name)]
        result = json.loads(subprocess.check_output([str(BIN / program), f"--benchmark_filter=^({'|'.join(due)}|unit)$",
                                                     "--benchmark_min_time=0.005", "--benchmark_format=json"]))
        for run in result["benchmarks"]:
            self.seconds[prefix + run["name"]].append(run["real_time"] * 1e-6)
            self.spent[prefix + run["name"]] += run["real_time"] * 1e-6 * run["iterations"]
            self.unit = min(self.unit, run["exp_seconds"])
        if program == "speed_benchmark":
            self.seconds["first_call"].append(float(result["context"]["first_call_microseconds"]) * 1e-6)
            self.bytes["memory/solution"] = float(result["context"]["solution_bytes"])

    def time_process(self, name: str, command: list[str]) -> None:
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        self.seconds[name].append(time.perf_counter() - start)
        self.spent[name] += self.seconds[name][-1]

    def time_python(self) -> None:
        printed = subprocess.check_output(["/usr/bin/python3", "-B", "benchmarks/python_speed.py"],
                                          env={**os.environ, "PYTHONPATH": "build/python"})
        for name, seconds in zip(("python/first_program", "python/on_two_threads"), printed.split()):
            self.seconds[name].append(float(seconds))


def peak_bytes(command: list[str]) -> float:
    done = subprocess.run(["/usr/bin/time", "-f%M", *command], check=True, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1]) * 1024


def main(pattern: str = "") -> int:
    timings = Timings(pattern)
    memory = {name: limit for name, limit in MEMORY.items() if re.search(pattern, name)}
    if not timings.limits and not memory:
        raise SystemExit(f"No row of benchmarks/rows.py matches '{pattern}'.")
    commands = processes()
    for timings.round in range(ROUNDS):
        for program, prefix in LIBRARIES.items():
            timings.time_library(program, prefix)
        for name, command in commands.items():
            if timings.is_due(name):
                timings.time_process(name, command)
        if any(name.startswith("python/") for name in timings.limits):
            timings.time_python()
    for name, command in (("memory/scan_1e3", f"{BIN}/kinmix {scan(1000, 2)}".split()),
                          ("memory/scan_1e5", f"{BIN}/kinmix {scan(100000, 2)}".split()),
                          ("memory/wave_cells_1e5", f"{BIN}/kinmix {wave_cells(317)}".split()),
                          ("memory/wave_cells_1e6", f"{BIN}/kinmix {wave_cells(1000)}".split()),
                          ("memory/lead_late", commands["transverse/lead_late"]),
                          ("memory/events_10", f"{BIN}/kinmix {many_events(10)}".split()),
                          ("memory/events_1000", f"{BIN}/kinmix {many_events(1000)}".split()),
                          ("memory/cells", commands["program/cells"])):
        if name in memory:
            timings.bytes[name] = peak_bytes(command)

    results = [(name, min(timings.seconds[name]) / timings.unit, limit, f"{min(timings.seconds[name]) * 1e3:.3g}")
               for name, limit in timings.limits.items()]
    results += [(f"{name} over {other}", min(timings.seconds[name]) / min(timings.seconds[other]), limit, "")
                for name, (other, limit) in RATIOS.items() if {name, other} <= timings.limits.keys()]
    results += [(name, timings.bytes[name], limit, "") for name, limit in memory.items()]
    print(f"The unit, one std::exp, takes {timings.unit * 1e9:.2f} ns. Memory is in bytes.\n")
    print("| Row | ms | Units | At most | |\n| --- | --- | --- | --- | --- |")
    for name, value, limit, milliseconds in results:
        print(f"| {name} | {milliseconds} | {value:.3g} | {limit:.3g} | {'' if value <= limit else 'MISSED'} |")
    return 0 if all(value <= limit for _, value, limit, _ in results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
