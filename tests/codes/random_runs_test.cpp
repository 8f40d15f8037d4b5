// The verdict on runs of known order, with any digits and on any grid. They go through text, as a user's do.
// KINMIX_RANDOM_RUNS sets the number of draws, and KINMIX_FIRST_SEED the first.
#include <iomanip>
#include <kinmix/codes.hpp>
#include <kinmix/io/code_output.hpp>
#include <kinmix/response.hpp>
#include <map>
#include <sstream>

#include "support/checks.hpp"
#include "support/draws.hpp"
#include "support/plasma.hpp"

namespace random_runs {

using namespace kinmix;
using Event = gubser::Event<>;
using Values = std::array<double, 3>;

// Three columns of one flow. Every run starts at tau = 1.
struct Problem {
  codes::Space space;
  std::vector<codes::Observable<>> columns;
  std::function<Values(const Event&)> exact;
  std::function<Values(const Event&)> background;  // What is left without a wave.
  std::function<std::vector<codes::Score<>>(const codes::Output<>&)> score;
};

inline Problem problem_of(int kind, double eta_over_s) {
  const auto gas = testing::massless_gas(ConformalRelaxation{eta_over_s});
  const closures::IsraelStewart<> theory;
  const auto nothing = [](const Event&) { return Values{}; };
  const auto through = gas.state(1, gas.equilibrium(0.3));
  if (kind == 0) {
    const auto flow = gas.solve_hydro(theory, through, 4);
    const auto exact = [flow](const Event& at) {
      const auto state = flow.at(at.tau);
      return Values{state.temperature, state.energy_density, state.shear_pressure};
    };
    return {codes::Space::uniform, {"T", "E", "shear"}, exact, nothing, [flow](const auto& run) {
              return codes::score(flow, run);
            }};
  }
  const auto values_of = [](const gubser::Cell<>& cell) { return Values{cell.energy_density, cell.u_x, cell.pi_zz}; };
  if (kind == 1) {
    const auto curved = gas.with_flow(flows::Gubser{});
    const gubser::Field field{1.0, curved.solve_hydro(theory, curved.state(-3, curved.equilibrium(0.1)), 2)};
    return {codes::Space::transverse_plane,
            {"E", "u_x", "pi_zz"},
            [=](const Event& at) { return values_of(field.at(at.tau, at.x, at.y)); },
            nothing,
            [field](const auto& run) { return codes::score(field, run); }};
  }
  const auto wave = response::Background{gas, theory, through, 4}.wave(1.5);
  const response::Field field{wave, 1e-2};
  return {codes::Space::along_x,
          {"E", "u_x", "pi_zz"},
          [=](const Event& at) { return values_of(field.at(at.tau, at.x)); },
          [=, flat = response::Field{wave, 0}](const Event& at) { return values_of(flat.at(at.tau, at.x)); },
          [field](const auto& run) { return response::score(field, run); }};
}

enum class Fault { none, wrong_term, stops_early, lacks_a_region, frozen_column, damaged_cell };

class Draw {
 public:
  testing::Random random;
  int kind = random.below(3);
  Problem problem = problem_of(kind, 0.2);
  Problem wrong = problem_of(kind, 0.2 * (1 + random.log_uniform(0.01, 0.3)));
  int order = 1 + random.below(4);
  double amplitude = random.log_uniform(1e-9, 0.05);  // The error of the coarse run over the largest signal.
  double phase = random.uniform(0, 6);
  int digits = 3 + random.below(14);
  int notation = random.below(3);
  int place_digits = random.chance(0.5) ? 17 : 4 + random.below(8);
  double end = random.uniform(1.5, 3);
  double reach = random.uniform(1, 3);
  int times = kind == 0 ? 4 + random.below(60) : 2 + random.below(3);
  int places = kind == 0 ? 1 : 8 + random.below(kind == 1 ? 6 : 40);
  std::size_t column = static_cast<std::size_t>(random.below(3));
  double spot = random.uniform();
  codes::Limits<> limits{std::nullopt, order - 0.2, random.chance(0.5) ? codes::Norm::mean : codes::Norm::largest};
  Values signal{};       // The largest distance from both the background and the start.
  Values unit{};         // The largest change that the digits of a value, its time and its place can hide.
  double wrongness = 0;  // The largest effect of the wrong term, over what the steps and the digits can hide.

  explicit Draw(std::uint64_t seed) : random(seed) {
    Values effect{};
    for (const Event& at : grid(1, Fault::none)) {
      const Values exact = problem.exact(at);
      const Values base = problem.background(at);
      const Values start = problem.exact({1, at.x, at.y});
      const Values base_at_start = problem.background({1, at.x, at.y});
      const Values other = wrong.exact(at);
      const double shift = std::pow(10.0, 1 - place_digits);
      const Values moved = problem.exact({at.tau + shift, at.x + shift, at.y});
      for (std::size_t k = 0; k < 3; ++k) {
        const double size = exact[k] - base[k];
        signal[k] = std::max(signal[k], std::min(std::abs(size), std::abs(size - start[k] + base_at_start[k])));
        const double last_digit = std::pow(10.0, -digits) * (notation == 0 ? 1 : 10 * std::abs(exact[k]));
        unit[k] = std::max(unit[k], last_digit + std::abs(moved[k] - exact[k]) + 1e-9 * std::abs(exact[k]));
        effect[k] = std::max(effect[k], std::abs(other[k] - exact[k]));
      }
    }
    for (std::size_t k = 0; k < 3; ++k) wrongness = std::max(wrongness, effect[k] / (amplitude * signal[k] + unit[k]));
  }

  [[nodiscard]] bool shows(std::size_t k) const { return signal[k] > 30 * unit[k]; }

  // Whether the two runs hold what it takes to see the fault. No rule can find it otherwise.
  [[nodiscard]] bool shows(Fault fault) const {
    if (fault == Fault::none) return shows(0) || shows(1) || shows(2);
    if (fault == Fault::wrong_term) return wrongness > 10;
    return fault == Fault::stops_early || fault == Fault::lacks_a_region || shows(column);
  }

  [[nodiscard]] codes::Verdict verdict(Fault fault) const {
    return codes::judge(problem.score(run(1, fault)), problem.score(run(2, fault)), limits);
  }

 private:
  // Only Bjorken runs print more times when they are refined.
  [[nodiscard]] std::vector<Event> grid(int refinement, Fault fault) const {
    const int steps = kind == 0 ? times * refinement : times;
    const int cells = kind == 0 ? 0 : places * refinement;
    std::vector<Event> events;
    for (int t = 1; t <= steps; ++t) {
      for (int i = 0; i <= cells; ++i) {
        for (int j = 0; j <= (kind == 1 ? cells : 0); ++j) {
          const auto along = [&](int index) { return reach * (2.0 * index / cells - 1); };
          if (refinement == 2 && fault == Fault::stops_early && 2 * t > steps) continue;
          if (refinement == 2 && fault == Fault::lacks_a_region && (kind == 0 ? 2 * t <= steps : 2 * i > cells))
            continue;
          events.push_back({1 + (end - 1) * t / steps, kind == 0 ? 0 : along(i), kind == 1 ? along(j) : 0});
        }
      }
    }
    return events;
  }

  [[nodiscard]] codes::Output<> run(int refinement, Fault fault) const {
    const std::vector<Event> events = grid(refinement, fault);
    const double error = amplitude / std::pow(refinement, order) * (1 + 0.05 / refinement);
    std::ostringstream text;
    for (std::size_t row = 0; row < events.size(); ++row) {
      const Event& at = events[row];
      Values values = (fault == Fault::wrong_term ? wrong : problem).exact(at);
      if (fault == Fault::frozen_column) values[column] = problem.exact({1, at.x, at.y})[column];
      if (fault == Fault::damaged_cell && row == static_cast<std::size_t>(spot * static_cast<double>(events.size())))
        values[column] += 3 * std::max(std::abs(problem.exact({1, 0, 0})[column]), signal[column]);
      text << std::defaultfloat << std::setprecision(place_digits) << at.tau << ' ' << at.x << ' ' << at.y;
      text << std::setprecision(digits)
           << (notation == 0   ? std::fixed
               : notation == 1 ? std::scientific
                               : std::defaultfloat);
      for (std::size_t k = 0; k < 3; ++k) {
        const double shape =
            (0.7 + 0.3 * std::sin(phase + at.tau + at.x / 2 + static_cast<double>(k))) * (at.tau - 1) / (end - 1);
        // In Gubser's flow the error of E follows E, which falls by orders of magnitude toward the edge.
        text << ' '
             << values[k] +
                    error * shape * (kind == 1 && k != 1 ? std::min(signal[k], std::abs(values[k])) : signal[k]);
      }
      text << '\n';
    }
    std::vector<codes::Observable<>> columns{"tau", "x", "y"};
    columns.insert(columns.end(), problem.columns.begin(), problem.columns.end());
    return codes::parse_output(text.str(), "run", problem.space, columns);
  }
};

}  // namespace random_runs

TEST_CASE("correct runs pass, and faulty ones never do") {
  using random_runs::Fault;
  const std::uint64_t first = testing::from_environment("KINMIX_FIRST_SEED", 0);
  const std::uint64_t count = testing::from_environment("KINMIX_RANDOM_RUNS", 100);
  const std::map<Fault, std::string> names{{Fault::none, "correct"},
                                           {Fault::wrong_term, "a wrong term"},
                                           {Fault::stops_early, "stops early"},
                                           {Fault::lacks_a_region, "lacks a region"},
                                           {Fault::frozen_column, "a frozen column"},
                                           {Fault::damaged_cell, "a damaged cell"}};
  std::map<Fault, std::array<std::array<std::uint64_t, 3>, 2>> counts;  // By whether the runs show it, and the finding.
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const random_runs::Draw draw(seed);
    for (const auto& named : names) {
      const Fault fault = named.first;
      const auto verdict = draw.verdict(fault);
      INFO("seed ", seed, ", ", named.second, ", kind ", draw.kind, ", column ", draw.column, ", ", draw.digits,
           " digits in notation ", draw.notation, ", places ", draw.place_digits, ": ", verdict.summary);
      if (fault == Fault::none) CHECK(verdict.finding != kinmix::codes::Finding::failed);
      if (draw.shows(fault)) CHECK(verdict.passed() == (fault == Fault::none));
      ++counts[fault].at(draw.shows(fault) ? 1 : 0).at(static_cast<std::size_t>(verdict.finding));
    }
  }
  for (const auto& named : names) {
    const auto& hidden = counts[named.first][0];
    const auto& shown = counts[named.first][1];
    MESSAGE(named.second, ": ", shown[0], " passed, ", shown[1], " failed, ", shown[2],
            " without a verdict; hidden by the digits or the steps: ", hidden[0], ", ", hidden[1], ", ", hidden[2]);
    CHECK(2 * (shown[0] + shown[1] + shown[2]) > count);
  }
}
