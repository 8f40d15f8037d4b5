"""What the benchmark measures, and the limit of each row in units of one scalar std::exp.

A row in TARGETS has a cost that users were promised. Every other limit is a guard at 1.5 times the cost that
docs/performance.md gives, which is there to catch a regression.
"""
import os
import subprocess
from pathlib import Path

BIN = Path("build/bin")
MODELS = ("equilibrium", "chapman_enskog", "grad", "maximum_entropy", "anisotropic")

TARGETS: dict[str, float] = {
    "program/paper_exponent": 1e7,
    "program/hadrons_exponent": 1e8,
    "program/hadrons_per_species": 2e7,
    "program/distribution": 2.5e7,
    "program/moments": 6e6,
    "program/cells": 3e9,
    "wave/massless_40": 3e6,
    "wave/paper_10": 5e7,
    "wave/greens_table": 2e9,
    "spectra/exact": 1e8,
    **{f"spectra/{model}": 3e7 for model in MODELS},
    "hydro/maximum_entropy": 3e6,
}

GUARDS: dict[str, float] = {
}

# The guards on memory are in bytes.
MEMORY: dict[str, float] = {
}


def model_gas(count: int) -> str:
    """The options for that many hadrons."""
    path = Path(f"build/model_gas_{count}.csv")
    path.write_bytes(subprocess.check_output([str(BIN / "speed_benchmark"), "model-gas", str(count)]))
    return f"--species {path} --temperature 0.155 --density B=0.05,Q=0.02 --tau0 5 --tau-end 15 --relaxation constant:1"


def cells(rows: int) -> str:
    """The arguments that score a file of 1000 times that many cells."""
    gubser = "gubser --eos conformal:42.25 --temperature 0.23679 --theory israel-stewart --times 1.5"
    layout = "x,y,E,T,u_x,u_y,pi_xx,pi_yy,pi_xy,pi_zz"
    path = f"build/cells_{rows}.dat"
    write = f"{BIN}/kinmix {gubser} --x=-5:5:1000 --y=-5:5:{rows} --print {layout} --bare --output {path}"
    subprocess.run(write.split(), check=True)
    return f"{gubser} --against {path} --columns {layout}"


def scan(points: int, threads: int) -> str:
    return f"scan --xi-quark 1 --xi-gluon 10 --density B=1 --mass 0.3:0.33:{points} --times 5 --threads {threads}"


def processes() -> dict[str, list[str]]:
    """The rows that are whole processes."""
    paper, hadrons, many_hadrons = "--xi-quark 1 --xi-gluon 10 --density B=1", model_gas(430), model_gas(4300)
    gas = Path("build/massless_gas.csv")
    gas.write_text("name,mass,degeneracy,statistics,N\ngas,0,1,boltzmann,1\n")
    moments = (f"solve --species {gas} --density N=1 --relaxation constant:1 --tau0 0.5 --tau-end 100 "
               "--scaled-moments --moments " + ",".join(f"{n}:0" for n in range(41)))
    program = {
        "paper_exponent": f"solve {paper} --relaxation-exponent 0.5",
        "hadrons_exponent": f"solve {hadrons} --relaxation-exponent 0.5",
        "hadrons_exponent_4300": f"solve {many_hadrons} --relaxation-exponent 0.5",
        "hadrons_per_species": f"solve {hadrons} --per-species",
        "hadrons_per_species_4300": f"solve {many_hadrons} --per-species",
        "distribution": f"distribution {paper} --times 2 --pt 0.01:2:200 --pl 0:2:200",
        "distribution_2000": f"distribution {paper} --times 2 --pt 0.01:2:2000 --pl 0:2:200",
        "moments": f"{moments} --points 1000",
        "moments_10000": f"{moments} --points 10000",
        "cells_1e5": cells(100),
        "cells": cells(1000),
        "scan": scan(2000, 1),
        "scan_on_two_threads": scan(2000, 2),
        "paper_entropy": f"solve {paper} --entropy",
        "hadrons_entropy": f"solve {hadrons} --entropy",
        "quad": f"solve {paper} --precision quad",
    }
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).strip()
    compiler = f"{os.environ.get('CXX', 'g++')} -std=c++17 -O2 -Iinclude {eigen} -c examples/first_program.cpp"
    lines = {**{f"program/{name}": f"{BIN}/kinmix {arguments}" for name, arguments in program.items()},
             "program/paper_data": f"{BIN}/paper build/paper",
             "compile/header_only": f"{compiler} -o {os.devnull}",
             "compile/compiled": f"{compiler} -o {os.devnull} -DKINMIX_COMPILED"}
    return {name: line.split() for name, line in lines.items()}
