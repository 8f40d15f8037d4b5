#!/usr/bin/env python3
"""Stands in for a hydrodynamics code: Euler's method for a massless gas, written in the layout of a real code.

It shares nothing with kinmix, and its error is of first order in the step, as that of the real codes is.
"""
import argparse
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

HBARC = 0.1973269804593025


@dataclass
class Fluid:
    """Israel-Stewart theory with τ_π = 5η/(E + P). Its state is E and π, in GeV/fm³."""

    degeneracy: float
    eta_over_s: float
    tau_pipi: float = 0.0
    phi7: float = 0.0

    def temperature(self, energy: float) -> float:
        return float((30 * HBARC ** 3 * energy / (self.degeneracy * math.pi ** 2)) ** 0.25)

    def run(self, rates: Callable[[float], tuple[float, float]], state: tuple[float, float], start: float, end: float,
            step: float) -> tuple[float, float]:
        """`rates` gives H_T and H_L at a time."""
        count = max(1, round(abs(end - start) / step))
        energy, shear = state
        for k in range(count):
            across, along = rates(start + (end - start) * k / count)
            theta, d, pressure = 2 * across + along, along - across, energy / 3
            time = 5 * self.eta_over_s * HBARC / self.temperature(energy)
            cooling = theta * (energy + pressure) - d * shear
            growth = (16 * pressure * d / 15 - shear * (1 - self.phi7 * shear / (2 * pressure)) / time
                      - shear * (4 * theta + self.tau_pipi * d) / 3)
            energy, shear = energy - cooling * (end - start) / count, shear + growth * (end - start) / count
        return energy, shear


def bjorken(fluid: Fluid, step: float) -> Iterator[tuple[float, float, float]]:
    """τ, E and π every half fm, from 20 GeV/fm³ at 0.5 fm."""
    state = 20.0, 0.0
    for k in range(1, 20):
        yield k / 2, *state
        state = fluid.run(lambda tau: (0, 1 / tau), state, k / 2, k / 2 + 0.5, step)


def gubser(fluid: Fluid, tau: float, step: float) -> Iterator[tuple[float, ...]]:
    """x, y, E, u^x, u^y and π on a grid, from T = 0.23679 GeV at ρ = 0."""
    start = fluid.degeneracy * math.pi ** 2 * 0.23679 ** 4 / (30 * HBARC ** 3), 0.0
    for x in range(-5, 6):
        for y in range(-5, 6):
            rho = math.asinh((tau * tau - x * x - y * y - 1) / (2 * tau))
            energy, shear = fluid.run(lambda time: (math.tanh(time), 0), start, 0, rho, step)
            yield x, y, energy / tau ** 4, x / math.cosh(rho), y / math.cosh(rho), shear / tau ** 4


def lines(layout: str, step: float, tau: float) -> Iterator[str]:
    if layout == "vhlle":
        fluid = Fluid(42.25, 0.16, 10 / 7, 9 / 70)
        for time, energy, shear in bjorken(fluid, step):
            row = [time, 0, 0, 0, energy, 0, fluid.temperature(energy), *[0] * 5, shear / 2, *[0] * 4, -shear, 0, 1]
            yield "".join(f"{value:14.6g}" for value in row)
    elif layout == "music":
        fluid = Fluid(42.25, 0.2)
        for x, y, energy, u_x, u_y, shear in gubser(fluid, tau, step):
            stress = shear / 2 * (1 + u_x ** 2), shear / 2 * (1 + u_y ** 2), shear / 2 * u_x * u_y, -shear
            yield "".join(f"{value:17.8e}" for value in (x, y, energy, 0, fluid.temperature(energy), u_x, u_y, *stress))
    elif layout == "beshydro":
        for x, y, _, _, _, shear in gubser(Fluid(42.25, 0.2, 10 / 7), tau, step):
            yield f"{x:.3f}\t{y:.3f}\t0.000\t{-shear / tau ** 2 / HBARC:.8f}"
    else:
        yield from ("11", "11", "1")
        for x, y, energy, *_ in gubser(Fluid(47.5, 0.2), tau, step):
            yield f"{x:.2f}\t{y:.2f}\t0.00\t{energy:.6f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("layout", choices=["music", "vhlle", "cpu_vah", "beshydro"],
                        help="vhlle is in Bjorken flow, and the others in Gubser's")
    parser.add_argument("--step", type=float, default=0.01, help="in fm, or in rho")
    parser.add_argument("--time", type=float, default=1.5, help="in fm, for Gubser's flow")
    options = parser.parse_args()
    print("\n".join(lines(options.layout, options.step, options.time)))


if __name__ == "__main__":
    main()
