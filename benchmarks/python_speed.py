"""Prints the seconds for the README's solve with 100 times in Python, on one thread and on two."""
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from kinmix import ConstantRelaxation, Gluons, KineticMixture, Quarks, RomatschkeStrickland

TIMES = np.geomspace(0.1, 5, 102)[1:-1]
JITTERS = np.linspace(1, 1.1, 200).tolist()


def first_program(jitter: float) -> float:
    plasma = KineticMixture(ConstantRelaxation(0.25 * jitter), Quarks(0.3 * jitter), Gluons())
    start = plasma.initial_state(0.1, RomatschkeStrickland(0.2 * jitter, 1, 0.375),
                                 RomatschkeStrickland(0.2, 10 * jitter))
    return float(plasma.solve(start, 5).at(TIMES).temperature[-1])


def seconds_each(threads: int) -> float:
    waiting = iter(JITTERS)  # Whichever thread is free takes the next, as in a scan.
    start = time.perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda _: [first_program(j) for j in waiting], range(threads)))
    return (time.perf_counter() - start) / len(JITTERS)


first_program(1)
print(seconds_each(1), seconds_each(2))
