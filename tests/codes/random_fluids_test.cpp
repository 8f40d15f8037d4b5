// Random P(T, μ) in random flows, against an integration that shares nothing with the library: Odeint in E and the
// stresses, with T and μ from Newton's method on derivatives that are taken by hand.
#include <Eigen/Dense>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/bulirsch_stoer.hpp>

#include "support/checks.hpp"
#include "support/dense_matter.hpp"
#include "support/random.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// P = Σ a Tᵖ exp((q·μ − m)/T), a sum of terms like those of a hadron gas. Each is convex in T and μ.
struct ExponentialTerms {
  struct Term {
    double size;
    double power;
    double mass;
    Eigen::VectorXd charges;
  };
  std::vector<Term> terms;

  Dual operator()(const Dual& t, const Duals& mu) const {
    Dual sum = 0;
    for (const Term& term : terms) {
      Dual exponent = -term.mass;
      for (std::size_t c = 0; c < mu.size(); ++c) exponent += term.charges[static_cast<Eigen::Index>(c)] * mu[c];
      sum += term.size * pow(t, term.power) * exp(exponent / t);
    }
    return sum;
  }

  struct Sums {
    double pressure = 0;
    Eigen::VectorXd densities;  // E, and then each n.
    Eigen::MatrixXd slopes;     // By ln T and by each μ/T.
  };

  // `x` is ln T, and then each μ/T.
  [[nodiscard]] Sums at(const Eigen::VectorXd& x) const {
    const Eigen::Index n = x.size() - 1;
    const double t = std::exp(x[0]);
    Sums sums{0, Eigen::VectorXd::Zero(n + 1), Eigen::MatrixXd::Zero(n + 1, n + 1)};
    for (const Term& term : terms) {
      const double p = term.size * std::pow(t, term.power) * std::exp(term.charges.dot(x.tail(n)) - term.mass / t);
      Eigen::VectorXd part(n + 1);
      Eigen::VectorXd growth(n + 1);
      part << term.power - 1 + term.mass / t, term.charges / t;
      growth << term.power + term.mass / t, term.charges;
      sums.pressure += p;
      sums.densities += p * part;
      sums.slopes += p * part * growth.transpose();
      sums.slopes(0, 0) -= p * term.mass / t;
      sums.slopes.col(0).tail(n) -= p * term.charges / t;
    }
    return sums;
  }
};

struct FluidDraw {
  ExponentialTerms law;
  std::vector<std::string> charges;
  Eigen::VectorXd start;  // ln T, and each μ/T.
  flows::PowerLaw<> flow{0, 1};
  double tau0, tau_end, eta_over_s, zeta_over_s, shear_time, bulk_time, tolerance;

  explicit FluidDraw(Random& random)
      : tau0(random.log_uniform(0.3, 3)),
        tau_end(tau0 * random.log_uniform(1.1, 30)),
        eta_over_s(random.uniform(0, 0.3)),
        zeta_over_s(random.uniform(0, 0.05)),
        shear_time(random.log_uniform(0.1, 2)),
        bulk_time(random.log_uniform(0.1, 2)),
        tolerance(random.log_uniform(1e-11, 1e-5)) {
    const int count = random.below(5);
    for (int c = 0; c < count; ++c) charges.emplace_back(1, "BQSC"[c]);
    law.terms.push_back({random.log_uniform(50, 500), 4, 0, Eigen::VectorXd::Zero(count)});
    for (int k = 0; k < count + 2; ++k) {
      ExponentialTerms::Term term{random.log_uniform(10, 300), random.uniform(3, 5), random.uniform(0, 0.5),
                                  Eigen::VectorXd::Zero(count)};
      for (int c = 0; c < count; ++c) term.charges[c] = c == k ? 1 : c < k ? random.below(3) - 1 : 0;
      law.terms.push_back(term);
      term.charges *= -1;
      if (random.chance(0.8)) law.terms.push_back(term);
    }
    start = Eigen::VectorXd::Zero(count + 1);
    start[0] = std::log(random.log_uniform(0.2, 1));
    for (int c = 1; c <= count; ++c) start[c] = random.chance(0.2) ? 0 : random.uniform(-1.2, 1.2);
    if (random.chance(0.4)) flow = {random.uniform(0, 0.5), random.uniform(0.5, 1)};
  }

  // ln T and each μ/T at the end, for Israel-Stewart theory without its second-order terms.
  [[nodiscard]] Eigen::VectorXd integrated() const {
    const Eigen::Index n = start.size() - 1;
    const Eigen::VectorXd first = law.at(start).densities;
    const double volume = 2 * flow.transverse + flow.longitudinal;
    Eigen::VectorXd x = start;
    const auto match = [&](double energy, double tau) {
      Eigen::VectorXd wanted = first * std::pow(tau0 / tau, volume);
      wanted[0] = energy;
      for (int iteration = 0; iteration < 50; ++iteration) {
        const auto sums = law.at(x);
        const Eigen::VectorXd step = sums.slopes.partialPivLu().solve(wanted - sums.densities);
        x += step / std::max(1.0, 4 * step.norm());
        if (step.norm() < 1e-10) break;
      }
      return law.at(x);
    };
    using Unknowns = std::array<double, 3>;  // ln E, π/E and Π/E.
    const auto rates = [&](const Unknowns& y, Unknowns& dy, double tau) {
      const double energy = std::exp(y[0]);
      const auto sums = match(energy, tau);
      const double entropy = (energy + sums.pressure) / std::exp(x[0]) - x.tail(n).dot(sums.densities.tail(n));
      const double sigma = (flow.longitudinal - flow.transverse) / tau;
      dy[0] = -(1 + sums.pressure / energy + y[2]) * volume / tau + y[1] * sigma;
      dy[1] = (4 * eta_over_s * entropy * hbar_c() * sigma / (3 * energy) - y[1]) / shear_time - y[1] * dy[0];
      dy[2] = (-zeta_over_s * entropy * hbar_c() * volume / (tau * energy) - y[2]) / bulk_time - y[2] * dy[0];
    };
    Unknowns y{std::log(first[0]), 0, 0};
    boost::numeric::odeint::integrate_adaptive(
        boost::numeric::odeint::bulirsch_stoer<Unknowns>(1e-14, 0, 1, 1, tau0 / 2), rates, y, tau0, tau_end,
        tau0 / 100);
    match(std::exp(y[0]), tau_end);
    return x;
  }

  // The error in units of the tolerance, if the library is given `factor` times the shear viscosity.
  [[nodiscard]] double error(double factor) const {
    const auto fluid =
        codes::Fluid(DenseLaw{charges, law}, factor * eta_over_s, zeta_over_s, ConstantRelaxation{1.0}).with_flow(flow);
    codes::IsraelStewart<> theory;
    theory.tau_pi = shear_time;
    theory.tau_Pi = bulk_time;
    theory.delta_pipi = theory.delta_PiPi = 0;
    // The start is found from its densities, with no guess.
    const Eigen::VectorXd first = law.at(start).densities;
    ChargeValues<> densities;
    for (const auto& name : charges)
      densities.push_back({name, first[static_cast<Eigen::Index>(densities.size()) + 1]});
    const auto end =
        fluid.solve_hydro(theory, fluid.state(tau0, fluid.landau_match(first[0], densities)), tau_end, tolerance)
            .at(tau_end);
    const Eigen::VectorXd x = integrated();
    Worst worst;
    worst.consider("T", std::log(end.temperature), x[0], 1);
    for (Eigen::Index c = 1; c < x.size(); ++c) {
      worst.consider("mu", end.charges[static_cast<std::size_t>(c - 1)].chemical_potential / end.temperature, x[c],
                     std::max(std::abs(x[c]), 1.0));
    }
    return worst.error / tolerance;
  }
};

}  // namespace

TEST_CASE("random fluids with up to four charges agree with a separate integration") {
  int planted_found = 0;
  double worst = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const FluidDraw draw(random);
    const double error = draw.error(1);
    CHECK(error <= allowed_tolerances);
    worst = std::max(worst, error);
    if (seed < 10) planted_found += draw.error(1.01) > allowed_tolerances ? 1 : 0;
  }
  MESSAGE("the worst error is ", worst, " of the tolerance");
  CHECK(planted_found >= 9);
}
