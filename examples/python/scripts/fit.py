"""Fits η/s and the initial anisotropy to noisy synthetic data, and draws the result in fit.png."""
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.optimize import curve_fit

from kinmix import EtaOverSRelaxation, Gluons, KineticMixture, Quarks, RomatschkeStrickland

TRUTH = 0.2, 4.0
NOISE = 0.01


def pressure_ratio(tau: NDArray[np.float64], eta_over_s: float, xi: float) -> NDArray[np.float64]:
    plasma = KineticMixture(EtaOverSRelaxation(eta_over_s), Quarks(0.3), Gluons())
    start = plasma.initial_state(0.1, RomatschkeStrickland(0.5, xi)).with_temperature(0.5)
    states = plasma.solve(start, 5.0).at(tau)
    return np.asarray(states.longitudinal_pressure / states.transverse_pressure)


times = np.geomspace(0.1, 5.0, 25)
data = pressure_ratio(times, *TRUTH) + np.random.default_rng(1).normal(0, NOISE, times.size)
best, covariance = curve_fit(pressure_ratio, times, data, p0=(0.1, 1.0), sigma=np.full(times.size, NOISE),
                             absolute_sigma=True, bounds=((0.01, -0.9), (2.0, 100.0)), diff_step=1e-5)
errors = np.sqrt(np.diag(covariance))
summary = f"eta/s = {best[0]:.3f} +- {errors[0]:.3f}, xi = {best[1]:.2f} +- {errors[1]:.2f}"
print(summary)

figure = Figure(figsize=(5, 3.7), layout="constrained")
axes = figure.add_subplot(xscale="log", xlabel=r"$\tau$ [fm]", ylabel="$P_L/P_T$", title=summary.replace("+-", "±"))
axes.errorbar(times, data, NOISE, fmt="o", markersize=3, label=f"data from eta/s = {TRUTH[0]}, xi = {TRUTH[1]}")
fine = np.geomspace(0.1, 5.0, 200)
axes.plot(fine, pressure_ratio(fine, *best), label="fit")
axes.legend()
figure.savefig("fit.png", dpi=150)
