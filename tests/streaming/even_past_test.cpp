#include <kinmix/policies/species.hpp>
#include <kinmix/streaming/detail/discrete_distribution.hpp>
#include <kinmix/streaming/detail/even_past.hpp>
#include <memory>

#include "support/checks.hpp"

namespace even_past {

using namespace kinmix;
using namespace kinmix::detail;

constexpr int order = panel_order<double>;
constexpr int last = order - 1;
constexpr int panels = 5;

// On a panel on which ln a_T and ln a_L grow by `growth`.
PanelStrain<double> steady_strain(const Axes<double>& growth) {
  const Nodes<double>& nodes = PanelRule<double>::get().nodes;
  const Axes<Nodes<double>> redshift{exponentials(nodes * -growth.transverse),
                                     exponentials(nodes * -growth.longitudinal)};
  return {strain_of(redshift), growth.transverse == 0, true, 0};
}

// Those of a cooling gas on several such panels, the oldest first. Some have been dropped.
std::vector<Source<double>> sources_of(const PanelStrain<double>& strain, double mass) {
  const Composition<double> quarks(Quarks<FermiDirac>{mass}.particles());
  Ensemble<double> ensemble(quarks);
  Conserved<double> conserved;
  std::vector<Source<double>> sources;
  for (int age = panels; age > 0; --age) {
    PerNode<double, Point<double>> points;
    for (int j = 0; j < order; ++j) points[j] = {9.0 - age + j / 16.0, {0.3}};
    ensemble.plan_for_panel(points);
    ensemble.adapt_grids(true);
    std::shared_ptr<Spectra<double>> spectra;
    for (int j = 0; j < order; ++j) {
      if (lane_of<double>(j) == 0) {
        ensemble.evaluate(&points[j], Block<double>::size(), conserved);
        ensemble.collect(*(spectra = make_spectra<double>()));
      }
      const auto since = [&](const Nodes<double>& factor) { return std::pow(factor[last], age) / factor[j]; };
      if ((j + age) % 7 != 0)
        sources.push_back(
            {(1 + j % 3) * since(strain.factor), since(strain.stretch), since(strain.shrink), 1, spectra, j, age});
    }
  }
  return sources;
}

// After as many panels of that strain.
std::unique_ptr<EvenPast<double>> after(int count, const PanelStrain<double>& strain) {
  auto past = std::make_unique<EvenPast<double>>();
  for (int panel = 0; panel < count; ++panel) {
    past->begin(strain);
    past->advance();
  }
  return past;
}

TEST_CASE("interpolation in the lag streams the sources of equal panels as their own tables do") {
  // The widest panels that it takes, a narrow one, and flows that contract.
  for (const Axes<double> growth : {Axes<double>{0, 1.23}, {0, 1e-6}, {0, -1.23}, {1.23, 0}, {0.6, 1.2}, {-0.6, 0.6}}) {
    for (const double mass : {0.002, 0.3, 5.0}) {
      const PanelStrain<double> strain = steady_strain(growth);
      const auto sources = sources_of(strain, mass);
      const auto past = after(panels, strain);
      past->begin(strain);
      std::vector<Pressures<double, double>> shares(sources.size());
      for (std::size_t k = 0, taken = 0; k < sources.size(); k += taken) {
        taken = past->take(&sources[k], sources.size() - k, &shares[k]);
        REQUIRE(taken > 0);
      }
      Pressures<double> got;
      past->finish(got);

      Pressures<double> want;
      StreamingTable<double> table;
      for (std::size_t k = 0; k < sources.size(); ++k) {
        table.follow(strain, {sources[k].stretch, sources[k].shrink, 1});
        const Pressures<double> part = table.pressures(sources[k].spectrum());
        want.add(sources[k].weight, part);
        CHECK_CLOSE(shares[k].longitudinal, part.longitudinal[last], 1e-14);
        CHECK_CLOSE(shares[k].transverse, part.transverse[last], 1e-14);
        CHECK_CLOSE(shares[k].trace, part.trace[last], 1e-14);
      }
      CHECK(largest(got.longitudinal - want.longitudinal, want.longitudinal) < 3e-15);
      CHECK(largest(got.transverse - want.transverse, want.transverse) < 3e-15);
      CHECK(largest(got.trace - want.trace, want.trace) < 3e-15);
    }
  }
}

TEST_CASE("interpolation in the lag leaves the sources that it cannot serve") {
  const PanelStrain<double> usual = steady_strain({0, 1});
  const auto takes = [&](const PanelStrain<double>& before, int count, const PanelStrain<double>& now) {
    const auto past = after(count, before);
    past->begin(now);
    Pressures<double, double> share;
    return past->take(sources_of(before, 0.3).data(), 1, &share) > 0;
  };
  PanelStrain<double> unsteady = usual;
  unsteady.steady = false;
  CHECK(takes(usual, panels, usual));
  CHECK(!takes(usual, panels - 1, usual));
  CHECK(!takes(usual, panels, steady_strain({0, 1 + 1e-13})));
  CHECK(!takes(unsteady, panels, unsteady));
  CHECK(!takes(steady_strain({0, 1.25}), panels, steady_strain({0, 1.25})));
}

}  // namespace even_past
