// The paper's method for the first program's case: sweep both integral equations over a time grid until T and μ settle.
//
// It is given a fair start. The grid is uniform in ln τ, so the kernel depends on the lag alone and is tabulated once.
// The damping is integrated exactly against a piecewise linear source, the momentum integrals use kinmix's rapidity
// grid, the sums are matrix products, and the first guess is ideal flow. What remains is the method: second order in
// the step, quadratic in cost, and one sweep for every relaxation time or so.
#pragma once

#include <Eigen/Dense>
#include <cmath>

class SweepMethod {
 public:
  explicit SweepMethod(int steps)
      : steps_(steps),
        step_(std::log(50.0) / steps),
        tau_(0.1 * (step_ * Array::LinSpaced(steps + 1, 0, steps)).exp()) {
    const Array rapidity = Array::LinSpaced(nodes, spacing, nodes * spacing);
    energy_ = mass * rapidity.cosh();
    speed_squared_ = rapidity.tanh().square();
    measure_ = 12 * spacing * (mass * rapidity.sinh()).square() * energy_;
    kernels_.resize(nodes + 1, steps + 1);
    for (int lag = 0; lag <= steps; ++lag) kernels_.col(steps - lag) = kernel(std::exp(-lag * step_));
    weights_ = Eigen::MatrixXd::Zero(steps + 1, steps + 1);
    for (int i = 1; i <= steps; ++i) {
      const double depth = (tau_[i] - tau_[i - 1]) / relaxation_time;
      const double mean = -std::expm1(-depth) / depth;
      weights_.col(i).head(i) = std::exp(-depth) * weights_.col(i - 1).head(i);
      weights_(i - 1, i) += mean - std::exp(-depth);
      weights_(i, i) = 1 - mean;
    }
  }

  [[nodiscard]] const Eigen::ArrayXd& times() const { return tau_; }

  // T at each time. It sweeps until the change is well below the error of the grid.
  [[nodiscard]] Eigen::ArrayXd solve() const {
    const Gas initial = gas(0.2, 0.375);
    Array free_energy(steps_ + 1);
    for (int i = 0; i <= steps_; ++i) {
      const double a = 0.1 / tau_[i];
      free_energy[i] = (kernel(a / std::sqrt(2.0)) * initial.spectrum).head(nodes).sum() +
                       kernel(a / std::sqrt(11.0))[nodes] * initial.spectrum[nodes];
    }
    const Array damping = ((0.1 - tau_) / relaxation_time).exp();
    const double charge = 0.1 * initial.density / std::sqrt(2.0);  // τ times the net quark density.

    Array t = 0.16 * (0.1 / tau_).pow(1.0 / 3);
    Array mu = Array::Constant(steps_ + 1, 0.3);
    Eigen::MatrixXd spectra(nodes + 1, steps_ + 1);
    Eigen::VectorXd charges(steps_ + 1);
    for (double change = 1; change > 1e-3 * step_ * step_;) {
      for (int j = 0; j <= steps_; ++j) {
        const Gas now = gas(t[j], mu[j]);
        spectra.col(j) = now.spectrum;
        charges[j] = tau_[j] * now.density;
      }
      const Array before = t;
      for (int i = 0; i <= steps_; ++i) {
        const auto weights = weights_.col(i).head(i + 1);
        const double gained =
            kernels_.rightCols(i + 1).cwiseProduct(spectra.leftCols(i + 1)).colwise().sum().dot(weights);
        match(damping[i] * free_energy[i] + gained, (damping[i] * charge + weights.dot(charges.head(i + 1))) / tau_[i],
              t[i], mu[i]);
      }
      change = (t / before - 1).abs().maxCoeff();
    }
    return t;
  }

 private:
  static constexpr int nodes = 24;
  static constexpr double spacing = 0.18;
  static constexpr double mass = 0.3;
  static constexpr double relaxation_time = 0.25;
  using Array = Eigen::ArrayXd;
  using Shells = Eigen::Array<double, nodes, 1>;
  using Speeds = Eigen::Array<double, nodes + 1, 1>;  // The last is for the gluons.

  struct Gas {
    Speeds spectrum;
    double density;
    Eigen::Matrix2d susceptibility;
  };

  [[nodiscard]] Speeds kernel(double a) const {
    Speeds x;
    x << speed_squared_ * (1 - a * a), 1 - a * a;
    return a == 1 ? Speeds::Ones() : Speeds(a * (x.sqrt().asin() / x.sqrt() + (1 - x).sqrt()) / 2);
  }

  // In units of 1/2π²(ħc)³.
  [[nodiscard]] Gas gas(double t, double mu) const {
    const Shells boltzmann = (energy_ / t).exp();
    const Shells quark = 1 / (boltzmann * std::exp(-mu / t) + 1);
    const Shells antiquark = 1 / (boltzmann * std::exp(mu / t) + 1);
    const double gluons = 16 * 6.493939402266829 * t * t * t * t;
    const Shells even = measure_ * (quark * (1 - quark) + antiquark * (1 - antiquark));
    const double mixed = (measure_ * energy_ * (quark * (1 - quark) - antiquark * (1 - antiquark))).sum();
    Gas result{};
    result.spectrum << measure_ * energy_ * (quark + antiquark), gluons;
    result.density = (measure_ * (quark - antiquark)).sum();
    result.susceptibility << (even * energy_.square()).sum() + 4 * t * gluons, mixed, mixed, even.sum();
    return result;
  }

  void match(double energy, double density, double& t, double& mu) const {
    for (double size = 1; size > 1e-3;) {
      const Gas now = gas(t, mu);
      Eigen::Vector2d step =
          now.susceptibility.inverse() * Eigen::Vector2d(energy - now.spectrum.sum(), density - now.density);
      size = std::abs(step[0]) * t + std::abs(step[1]);
      step /= std::max(1.0, 2 * size);
      const double alpha = mu / t + step[1];
      t = 1 / (1 / t - step[0]);
      mu = alpha * t;
    }
  }

  int steps_;
  double step_;
  Array tau_;
  Shells energy_;
  Shells speed_squared_;
  Shells measure_;
  Eigen::MatrixXd kernels_;  // The last column is for no lag.
  Eigen::MatrixXd weights_;  // A column for each time.
};
