// Records drawn from a lattice diagram, which owe nothing to the solver, and checks of estimates.
#pragma once

#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "locators/observation/observation.hpp"
#include "locators/registry.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test::lattice_diagram {

// Not the thesis's line, rate or frequency.
inline constexpr double length = 140e3;
inline constexpr double speed = 2.981e8;

struct Lattice {
  double distance = 43.21e3;
  double at_fault = -0.6;  // Reflection coefficients.
  double at_local = -0.45;
  double at_far_bus = 0.8;
  double rate = 1.5625e6;
  double fault_time = 1.2345e-3;
  double duration = 4e-3;
  double first_wave = 40e3;
  double noise = 30;
  // Each phase's share of a wave. Clarke's alpha mode does not see this one, between B and C.
  std::array<double, 3> shares{0, 1, -1};

  // Adds the wave that leaves the fault at `time` towards one end, and all that comes of it.
  void follow(bool to_local, double time, double size, std::vector<double>& mode) const {
    const double way = (to_local ? distance : length - distance) / speed;
    if (std::abs(size) < 1e-3 * first_wave || time > duration) return;
    for (std::size_t k = 0; to_local && k < mode.size(); ++k) {
      const double late = static_cast<double>(k) / rate - time - way;
      mode[k] += size * (1 + at_local) * (1 + std::tanh(late / 0.5e-6)) / 2;
    }
    const double back = size * (to_local ? at_local : at_far_bus);
    follow(to_local, time + 2 * way, back * at_fault, mode);
    follow(!to_local, time + 2 * way, back * (1 + at_fault), mode);
  }

  [[nodiscard]] Record record() const {
    Record made{"local", TimeGrid{0, rate, static_cast<std::size_t>(duration * rate)}.times()};
    std::vector<double> mode(made.time.size());
    if (first_wave > 0) {
      for (const bool to_local : {true, false}) follow(to_local, fault_time, first_wave, mode);
    }
    std::mt19937 generator(7);
    std::normal_distribution<double> normal;
    for (int phase = 0; phase < 3; ++phase) {
      Channel channel{std::string(voltage_channels.at(static_cast<std::size_t>(phase))), "V"};
      for (std::size_t k = 0; k < mode.size(); ++k) {
        channel.values.push_back(190e3 * std::cos(2 * pi * (60 * made.time[k] - phase / 3.0)) +
                                 shares.at(static_cast<std::size_t>(phase)) * mode[k] +
                                 noise * normal(generator));
      }
      made.channels.push_back(std::move(channel));
    }
    return made;
  }
};

inline LineData known_line() {
  LineData line{length};
  line.stated_wave_speed = speed;
  return line;
}

inline Estimate locate(const Record& record, const std::string& settings = "wavelet",
                       const LineData& line = known_line()) {
  const Entry entry = document("locator: " + settings);
  Observation observation({&record}, {}, line);
  return built_in_methods().read(Field(entry, "")["locator"]).locate(observation);
}

inline void check_located(const Estimate& estimate, double distance, double metres = 40) {
  BOOST_TEST_REQUIRE(status_name(estimate.status) == "located", estimate.reason);
  const double error = std::abs(estimate.distance.value() - distance);
  BOOST_TEST(error < metres);
  BOOST_TEST(error < estimate.uncertainty.value());
}

inline void check_refused(const Estimate& estimate, const std::string& status,
                          const std::string& reason) {
  BOOST_TEST(status_name(estimate.status) == status);
  BOOST_TEST(!estimate.distance);
  CHECK_CONTAINS(estimate.reason, reason);
}

}  // namespace bewley::test::lattice_diagram
