"""What the benchmark measures, and the limit of each row in units of one scalar std::exp.

A row in TARGETS has a cost that users were promised. Every other limit is a guard at 1.5 times the cost that
docs/performance.md gives, which is there to catch a regression.
"""
import math
import os
import subprocess
from pathlib import Path

import events

BIN = Path("build/bin")
MODELS = ("equilibrium", "chapman_enskog", "grad", "maximum_entropy", "anisotropic", "mcnelis", "bernhard",
          "quadratic", "clipped")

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
    "dense_flow": 5e5,
    "program/dense_grid": 5e8,
    "transverse/gaussian": 2e7,
    "transverse/oxygen": 2e8,
    "transverse/lead_cells": 4e8,
    "transverse/lead_late": 3e9,
    "compile/compiled": 1.1e9,  # 0.35 of compile/header_only.
}

# A row that may cost at most so many times another.
RATIOS: dict[str, tuple[str, float]] = {
    "program/scan_formula": ("program/scan_eta_over_s", 2),
    "transverse/lead_late_on_two_threads": ("transverse/lead_late", 1 / 1.7),
}

GUARDS: dict[str, float] = {
    "first_program": 4.8e4,
    "first_call": 2.5e5,
    "portable/first_program": 8.6e4,
    "to_50_fm": 1.1e5,
    "stiff": 1.4e5,
    "eta_over_s": 6.1e4,
    "first_program_in_hubble_flow": 1.5e5,
    "hubble": 9.5e4,
    "massless": 2e4,
    "hadrons/43": 1.2e5,
    "hadrons/430": 5e5,
    "hadrons/4300": 5.8e6,
    "gubser": 7.2e4,
    "gubser_field": 3.4e6,
    "lattice": 3.9e5,
    "paper_case": 5e4,
    "casimir": 1.4e5,
    "momentum_dependent": 8.8e6,
    "glasma": 2.6e4,
    "ring": 5.6e5,
    "hydro/second_order": 6.7e4,
    "hydro/second_order_stiff": 1.1e5,
    "hydro/anisotropic": 2e5,
    "hydro/anisotropic_stiff": 6.4e5,
    "one_call/at": 41,
    "one_call/moment": 6.3e4,
    "one_call/species_at": 1.5e5,
    "one_call/entropy_density": 5.4e6,
    "precision/float": 1.5e4,
    "precision/long_double": 3.5e6,
    "precision/quad": 6.3e7,
    "precision/quad_1e-28": 3.9e8,
    "precision/cpp_bin_float_50": 2.6e9,
    "wave/massless_20": 7.4e5,
    "wave/massless_200": 4.8e7,
    "wave/paper_100": 3e9,
    "wave/hadrons_430": 8.8e7,
    "wave/hadrons_4300": 3.3e8,
    "program/hadrons_exponent_4300": 1.5e9,
    "program/hadrons_per_species_4300": 2e8,
    "program/distribution_2000": 3.1e8,
    "program/moments_10000": 4.3e7,
    "program/cells_1e5": 2.3e8,
    "program/scan": 1.2e8,
    "program/scan_eta_over_s": 1.25e8,
    "program/scan_formula": 1.5e8,
    "program/scan_on_two_threads": 7.8e7,
    "program/paper_entropy": 8.3e6,
    "program/hadrons_entropy": 5.7e7,
    "program/quad": 6.3e7,
    "program/paper_data": 4.3e7,
    "transverse/lead_late_on_two_threads": 1.8e8,
    "transverse/oxygen_cells": 1.7e9,
    "transverse/lead_late_opaque": 1e9,
    "transverse/wide_cells": 7.5e8,
    "transverse/charged": 2.1e7,
    "python/first_program": 7.6e4,
    "python/on_two_threads": 5.2e4,
    "compile/header_only": 4.7e9,
}

# The guards on memory are in bytes.
MEMORY: dict[str, float] = {
    "memory/solution": 1.8e4,
    "memory/scan_1e3": 1.2e7,
    "memory/scan_1e5": 1.3e7,
    "memory/cells": 9.1e8,
    "memory/wave_cells_1e5": 4.8e7,
    "memory/wave_cells_1e6": 4.8e7,
    "memory/lead_late": 1e9,
    "memory/events_10": 1.5e7,
    "memory/events_1000": 1.5e7,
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


def dense_grid() -> str:
    """The arguments that read and fit a grid of 771 × 451 rows, in the eleven columns of EoS_BQS."""
    path = Path("build/dense_grid.dat")
    with path.open("w") as file:
        for t in range(30, 801):
            for mu in range(451):
                p = 2.6 + 2 * math.tanh((t + 1e-4 * mu**2 - 190) / 90) + 0.1 * (mu / t) ** 2
                file.write(f"{t}  {mu}  0  0  {p:.12f}" + "".join(f"  {p * k:.12f}" for k in range(2, 8)) + "\n")
    return f"thermo --eos {path} --eos-columns T[MeV],mu_B[MeV],-,-,P/T^4 --temperature 0.2 --mu B=0.3"


def scan(points: int, threads: int) -> str:
    return f"scan --xi-quark 1 --xi-gluon 10 --density B=1 --mass 0.3:0.33:{points} --times 5 --threads {threads}"


def wave_cells(side: int) -> str:
    return f"response --mass 0 --k 2 --strength 1e-4 --times 1 --x 0:3:{side} --y 0:3:{side}"


def many_events(count: int) -> str:
    return f"{events.command('oxygen', 2, count)} --times 0.5 --tolerance 1e-3"


def transverse() -> dict[str, str]:
    lead, almond = events.command("lead"), "1000*exp(-x^2/4.5-y^2/8)"
    gaussian = f"transverse --relaxation conformal:0.16 --tau0 0.01 --energy-density {almond} --extent 13 --times 1.01"
    return {
        "gaussian": f"{gaussian} --eos conformal:42.25 --threads 1",
        "charged": f"{gaussian} --density B=0.03*{almond} --threads 1",
        "oxygen": f"{events.command('oxygen')} --times 4",
        "oxygen_cells": f"{events.command('oxygen')} --times 4 {events.cells('oxygen')}",
        "lead_cells": f"{lead} --times 1 {events.cells('lead')}",
        "lead_late": f"{lead} --times 10",
        "lead_late_on_two_threads": f"{events.command('lead', 2)} --times 10",
        "lead_late_opaque": f"{lead.replace('conformal:0.16', 'conformal:0.016')} --times 10",
        "wide_cells": f"{events.command('wide')} --times 1 {events.cells('wide')}",
    }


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
        "dense_grid": dense_grid(),
        "scan": scan(2000, 1),
        "scan_eta_over_s": f"{scan(2000, 1)} --relaxation eta-over-s:0.16",
        "scan_formula": f"{scan(2000, 1)} --relaxation eta-over-s:0.12+0.5*(T-0.16)^2+0.01*mu_B/T",
        "scan_on_two_threads": scan(2000, 2),
        "paper_entropy": f"solve {paper} --entropy",
        "hadrons_entropy": f"solve {hadrons} --entropy",
        "quad": f"solve {paper} --precision quad",
    }
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).strip()
    compiler = f"{os.environ.get('CXX', 'g++')} -std=c++17 -O2 -Iinclude {eigen} -c examples/first_program.cpp"
    lines = {**{f"program/{name}": f"{BIN}/kinmix {arguments}" for name, arguments in program.items()},
             **{f"transverse/{name}": f"{BIN}/kinmix {arguments}" for name, arguments in transverse().items()},
             "program/paper_data": f"{BIN}/paper build/paper",
             "compile/header_only": f"{compiler} -o {os.devnull}",
             "compile/compiled": f"{compiler} -o {os.devnull} -DKINMIX_COMPILED"}
    return {name: line.split() for name, line in lines.items()}
