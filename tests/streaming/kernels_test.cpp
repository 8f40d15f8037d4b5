#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

double kernel_by_quadrature(int n, int l, double q) {
  // u = 1 − t⁴ spreads out the end at u = 1, and the split the peak at u = 0.
  const auto integrand = [&](double t) {
    const double rest = std::pow(t, 4);
    const double u = 1 - rest;
    return 4 * t * t * t * std::pow(u, 2 * l) * std::pow(rest * (2 - rest) + q * q * u * u, (n - 1) / 2.0);
  };
  return integral(integrand, 0, 0.9, 1e-14) + integral(integrand, 0.9, 1, 1e-14);
}

}  // namespace

TEST_CASE("the streaming kernels agree with quadrature on every fitted interval") {
  for (const double a :
       {1e-3, 0.21, 0.31, 0.51, 0.71, 0.91, 0.971, 1.0, 1.029, 1.09, 1.49, 1.99, 2.09, 2.99, 3.99, 7.0, 100.0}) {
    CAPTURE(a);
    detail::Block<double> q;
    for (int k = 0; k < q.size(); ++k) q[k] = a + (1 - a) * k / (q.size() - 1);
    detail::Block<double> psi;
    detail::Block<double> chi = q;
    detail::StreamingKernel<double>(a, a).evaluate(chi.data(), psi.data(), detail::block_size<double>);
    for (int k = 0; k < q.size(); ++k) {
      CHECK_CLOSE(psi[k], kernel_by_quadrature(0, 1, q[k]), 1e-14);
      CHECK_CLOSE(chi[k], kernel_by_quadrature(0, 0, q[k]), 2e-14);
    }
  }
}

TEST_CASE("so do the narrow fits for single numbers, at and between their ends") {
  for (int step = 1; step < 400; step += step < 200 ? 7 : 50) {
    const long double q = step / 64.0L;
    long double psi = 0;
    long double chi = q;
    detail::StreamingKernel<long double>(q, q).evaluate(&chi, &psi, 1);
    const long double x = 1 - q * q;
    const long double closed = q == 1 ? 1 : (q < 1 ? std::acos(q) : std::acosh(q)) / std::sqrt(std::abs(x));
    CHECK_CLOSE(chi, closed, 1e-18);
    CHECK_CLOSE(psi, q == 1 ? 1.0L / 3 : (closed - q) / (2 * x), 1e-17);
  }
}

TEST_CASE("the general kernel agrees with quadrature on both sides of every switch") {
  for (const int n : {-20, -5, -2, -1, 0, 1, 2, 3, 8, 20}) {
    for (const int l : {0, 1, 2, 5, 20}) {
      for (const double q : {0.01, 0.3, 0.33, 0.7, 0.72, 0.999, 1.0, 1.001, 1.73, 1.74, 5.0, 30.0}) {
        CAPTURE(n);
        CAPTURE(l);
        CAPTURE(q);
        CHECK_CLOSE(detail::moment_kernel(n, l, q, (1 - q) * (1 + q)), kernel_by_quadrature(n, l, q), 1e-11);
      }
    }
  }
}

TEST_CASE("a table that is used again streams as a new one does") {
  using namespace detail;
  const Composition<double> quarks(Quarks<FermiDirac>{0.3}.particles());
  Ensemble<double> ensemble(quarks);
  Conserved<double> conserved;
  Spectra<double> spectra;
  StreamingTable<double> used;
  Nodes<double> lags = PanelRule<double>::get().nodes;
  for (const double beta : {5.0, 5.1, 4.9, 80.0}) {  // The last one needs another grid.
    ensemble.settle({beta, {0.3}}, conserved);
    ensemble.collect(spectra);
    const Spectrum<double> spectrum(spectra, 0);
    for (const double change : {0.0, 1e-16, 1e-13, 0.0}) {
      lags[3] += change;
      const Nodes<double> a = exponentials(lags * -1.0);
      const Nodes<double> ones{1};
      for (const auto& strain :
           {Strain<Nodes<double>>{a, ones, ones}, {a, ones, a}, {a, a, a}, {ones, a, a}, {a, ones, ones}}) {
        StreamingTable<double> fresh;
        for (auto* table : {&used, &fresh}) table->reset(strain, {1, 1, 1});
        const Pressures<double> got = used.pressures(spectrum);
        const Pressures<double> want = fresh.pressures(spectrum);
        CHECK(largest(got.longitudinal - want.longitudinal, want.longitudinal) < 1e-14);
        CHECK(largest(got.trace - want.trace, want.trace) < 1e-14);
      }
    }
  }
}
