// The equations of state: the lattice fit, tables and callables.
#pragma once

#include <functional>
#include <kinmix/io/finite_density_file.hpp>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "rows.hpp"
#include "separate.hpp"

namespace binding {

// Any P(T).
struct Pressure {
  using Jet = kinmix::equations_of_state::Jet<>;

  std::function<Jet(double)> function;
  double lowest;
  double highest;

  template <class Policy>
  static Pressure of(const Policy& policy, double highest) {
    return {[policy](double temperature) { return policy(Jet(temperature, 1)); },
            static_cast<double>(policy.lowest_temperature()), highest};
  }

  Jet operator()(double temperature) const { return function(temperature); }
  [[nodiscard]] double lowest_temperature() const { return lowest; }
  [[nodiscard]] double highest_temperature() const { return highest; }
};

inline auto use_of(bool fluid) {
  using kinmix::equations_of_state::Use;
  return fluid ? Use::fluid : Use::thermal_masses;
}

KINMIX_DETAIL_HINT(cold) inline void define_pressures(Scope& module) {
  using namespace kinmix::equations_of_state;
  module.add_class<Table>("Table")
      .def("warnings", [](const Table& t) { return t.warnings(); })
      .def("summary", [](const Table& t) {
        return Row{t.lowest_temperature(), t.highest_temperature(), t.largest_deviation(), t.sound_speed_uncertainty()};
      });
  module.def(
      "fit_table",
      [](const Row& temperatures, const Row& pressures, bool fluid) {
        return separate::fit_table(temperatures, pressures, use_of(fluid));
      },
      Unlocked());
  module.def(
      "parse_table",
      [](const std::string& bytes, const std::string& source, const std::vector<std::string>& columns, bool fluid) {
        return separate::parse_table(bytes, source, columns, use_of(fluid));
      },
      Unlocked());
  module.add_class<Pressure>("Pressure");
  module.def("lattice_pressure", [] { return Pressure::of(HotQcd{}, std::numeric_limits<double>::max()); });
  module.def("table_pressure", [](const Table& table) { return Pressure::of(table, table.highest_temperature()); });
  module.def("callable_pressure", [](long long key, double lowest, double highest) {
    const auto function = [law = Callback{key}](double temperature) {
      const Row p = law({temperature});
      return Pressure::Jet{p.at(0), p.at(1), p.at(2)};
    };
    return Pressure{function, lowest, highest};
  });
}

// Any P(T, μ). The limits are those of T, and then of each μ.
struct DensePressure {
  using Derivatives = kinmix::equations_of_state::Derivatives<>;

  std::function<Derivatives(double, const Row&)> function;
  std::vector<std::string> names;
  Row lowest;
  Row highest;

  static DensePressure of(const kinmix::equations_of_state::FiniteDensityTable& table) {
    DensePressure result{table, table.charges(), {table.lowest_temperature()}, {table.highest_temperature()}};
    for (std::size_t c = 0; c < result.names.size(); ++c) {
      result.lowest.push_back(table.lowest_potential(c));
      result.highest.push_back(table.highest_potential(c));
    }
    return result;
  }

  // The callable returns P, its gradient, and its Hessian row by row.
  static DensePressure of_callable(long long key, std::vector<std::string> names, Row lowest, Row highest) {
    const auto function = [law = Callback{key}](double temperature, const Row& potentials) {
      Row point{temperature};
      point.insert(point.end(), potentials.begin(), potentials.end());
      const Row p = law(point);
      Derivatives result(potentials.size());
      result.value = p.at(0);
      for (std::size_t a = 0; a < point.size(); ++a) {
        result.slope(a) = p.at(1 + a);
        for (std::size_t b = 0; b <= a; ++b) result.curvature(a, b) = p.at(1 + (a + 1) * point.size() + b);
      }
      return result;
    };
    return {function, std::move(names), std::move(lowest), std::move(highest)};
  }

  Derivatives operator()(double temperature, const Row& potentials) const { return function(temperature, potentials); }
  [[nodiscard]] const std::vector<std::string>& charges() const { return names; }
  [[nodiscard]] double lowest_temperature() const { return lowest.at(0); }
  [[nodiscard]] double highest_temperature() const { return highest.at(0); }
  [[nodiscard]] double lowest_potential(std::size_t charge) const { return lowest.at(charge + 1); }
  [[nodiscard]] double highest_potential(std::size_t charge) const { return highest.at(charge + 1); }
};

KINMIX_DETAIL_HINT(cold) inline void define_dense_pressures(Scope& module) {
  using namespace kinmix::equations_of_state;
  module.def("fit_finite_density_table", [](const std::vector<std::string>& headings, const Array& values) {
    std::vector<Column> columns;
    const auto rows = static_cast<std::size_t>(values.shape(1));
    for (const auto& heading : headings) {
      const double* first = values.data() + rows * columns.size();
      columns.push_back({heading, {first, first + rows}});
    }
    const Released unlocked;
    return separate::fit_finite_density_table(columns);
  });
  module.add_class<FiniteDensityTable>("FiniteDensityTable")
      .def("warnings", [](const FiniteDensityTable& t) { return t.warnings(); })
      .def("charges", [](const FiniteDensityTable& t) { return t.charges(); })
      .def("summary", [](const FiniteDensityTable& t) {
        return Row{t.lowest_temperature(),      t.highest_temperature(), t.largest_deviation(),
                   t.sound_speed_uncertainty(), t.lowest_potential(0),   t.highest_potential(0)};
      });
  module.def("parse_finite_density_table", separate::parse_finite_density_table, Unlocked());
  module.add_class<DensePressure>("DensePressure");
  module.def("table_dense_pressure", DensePressure::of);
  module.def("callable_dense_pressure", DensePressure::of_callable);
}

}  // namespace binding
