"""Lumpy events in the format of TRENTo, from a simple model of the same kind.

The nucleons of two nuclei are drawn from a Woods-Saxon density. Those that hit another are Gaussians of a random
weight, cut off at five widths. The event is the geometric mean of the two sums.
"""
import math
import random
from pathlib import Path
from typing import NamedTuple

WIDTH = 0.5  # Of a nucleon, in fm.
CROSS_SECTION = 6.4  # In fm².
SKIN = 0.54  # In fm.


class System(NamedTuple):
    nucleons: int
    radius: float
    impact: float
    cells: int
    step: float


# "wide" has ten times the area of "lead", at the same thickness.
SYSTEMS = {"oxygen": System(16, 2.6, 0.7, 100, 0.14), "lead": System(208, 6.62, 7.1, 120, 0.2),
           "wide": System(2080, 6.62, 7.1, 380, 0.2)}

Points = list[tuple[float, float]]


def nucleus(system: System, side: int, stretch: float, draw: random.Random) -> Points:
    points: Points = []
    while len(points) < system.nucleons:
        x, y, z = (draw.uniform(-1, 1) * (system.radius + 5 * SKIN) for _ in range(3))
        if draw.random() * (1 + math.exp((math.hypot(x, y, z) - system.radius) / SKIN)) < 1:
            points.append((stretch * (x + side * system.impact / 2), stretch * y))
    return points


def thickness(system: System, own: Points, other: Points, draw: random.Random) -> list[list[float]]:
    values = [[0.0] * system.cells for _ in range(system.cells)]
    line = [(i + 0.5 - system.cells / 2) * system.step for i in range(system.cells)]
    for x, y in own:
        if not any(math.pi * math.dist((x, y), hit) ** 2 < CROSS_SECTION for hit in other):
            continue
        weight = draw.expovariate(1) / (2 * math.pi * WIDTH**2)
        columns, rows = ([(i, (at - centre) / WIDTH) for i, at in enumerate(line) if abs(at - centre) < 5 * WIDTH]
                         for centre in (x, y))
        for row, dy in rows:
            for column, dx in columns:
                values[row][column] += weight * math.exp(-(dx * dx + dy * dy) / 2) if dx * dx + dy * dy < 25 else 0
    return values


def text_of(name: str, seed: int) -> str:
    system, draw = SYSTEMS[name], random.Random(seed)
    first, second = (nucleus(system, side, math.sqrt(10) if name == "wide" else 1, draw) for side in (-1, 1))
    rows = [[math.sqrt(a * b) for a, b in zip(*pair)]
            for pair in zip(thickness(system, first, second, draw), thickness(system, second, first, draw))]
    header = f"# event {seed}\n# mult  = {system.step**2 * math.fsum(map(math.fsum, rows)):.10g}\n"
    return header + "".join(" ".join(f"{value:.10g}" for value in row) + "\n" for row in rows)


def command(name: str, threads: int = 1, count: int = 1) -> str:
    """Writes an event, and gives the arguments that solve it `count` times."""
    path = Path(f"build/{name}.dat")
    path.write_text(text_of(name, 1))
    return (f"transverse --eos conformal:42.25 --relaxation conformal:0.16 --tau0 0.05 --profile-scale 15 "
            f"--threads {threads} --profile " + " ".join([str(path)] * count))


def cells(name: str) -> str:
    """The options for the event's own grid."""
    system = SYSTEMS[name]
    last = (system.cells - 1) * system.step / 2
    return " ".join(f"--{axis}={-last:g}:{last:g}:{system.cells}" for axis in "xy")
