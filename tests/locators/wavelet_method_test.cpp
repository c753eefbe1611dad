// The wavelet method on records drawn from a lattice diagram, which owe nothing to the solver.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "locators/registry.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// Not the thesis's line, rate or frequency.
constexpr double length = 140e3;
constexpr double speed = 2.981e8;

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

  // The waves run between phases B and C, where Clarke's alpha mode does not see them.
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
                                 (phase == 0 ? 0 : 3 - 2 * phase) * mode[k] +
                                 noise * normal(generator));
      }
      made.channels.push_back(std::move(channel));
    }
    return made;
  }
};

LineData known_line() {
  LineData line{length};
  line.stated_wave_speed = speed;
  return line;
}

Estimate locate(const Record& record, const std::string& settings = "wavelet",
                const LineData& line = known_line()) {
  const Entry entry = document("locator: " + settings);
  Observation observation({&record}, {}, line);
  return built_in_methods().read(Field(entry, "")["locator"]).locate(observation);
}

void check_located(const Estimate& estimate, double distance, double metres = 40) {
  BOOST_TEST_REQUIRE(status_name(estimate.status) == "located", estimate.reason);
  const double error = std::abs(estimate.distance.value() - distance);
  BOOST_TEST(error < metres);
  BOOST_TEST(error < estimate.uncertainty.value());
}

void check_refused(const Estimate& estimate, const std::string& status, const std::string& reason) {
  BOOST_TEST(status_name(estimate.status) == status);
  BOOST_TEST(!estimate.distance);
  CHECK_CONTAINS(estimate.reason, reason);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_wavelet_method)

BOOST_AUTO_TEST_CASE(the_half_is_found_whatever_the_buses_do_to_the_polarity) {
  for (const double distance : {8.4e3, 43.21e3, 61e3, 83e3, 117.7e3, 132e3}) {
    for (const double at_local : {-0.6, 0.7}) {
      for (const double at_far_bus : {-0.7, 0.8}) {
        BOOST_TEST_CONTEXT(distance << " m, " << at_local << ", " << at_far_bus) {
          check_located(locate(Lattice{distance, -0.6, at_local, at_far_bus}.record()), distance);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_far_fault_that_lets_nothing_through_is_not_mirrored) {
  check_located(locate(Lattice{117.7e3, -1}.record()), 117.7e3);
}

BOOST_AUTO_TEST_CASE(the_arrival_times_are_on_the_records_own_clock) {
  const Lattice lattice;
  Record record = lattice.record();
  for (double& time : record.time) time += 17.5;
  const Estimate estimate = locate(record);
  const double first = 17.5 + lattice.fault_time + lattice.distance / speed;
  BOOST_TEST(std::abs(estimate.detail("ta_s").value() - first) < 1 / lattice.rate);
  BOOST_TEST(std::abs(estimate.detail("tau_s").value() - 2 * lattice.distance / speed) <
             0.3 / lattice.rate);
}

BOOST_AUTO_TEST_CASE(other_wavelets_and_levels_find_it_too) {
  const Record record = Lattice{}.record();
  for (const std::string name : {"db1", "db2", "db10", "sym4", "coif4"}) {
    BOOST_TEST_CONTEXT(name) {
      check_located(locate(record, "{method: wavelet, wavelet: " + name + "}"), 43.21e3, 80);
    }
  }
  const Estimate coarse = locate(record, "{method: wavelet, level: 3}");
  BOOST_TEST(coarse.detail("level").value() == 3);
  check_located(coarse, 43.21e3, 150);
}

BOOST_AUTO_TEST_CASE(noise_moves_it_to_a_coarser_level) {
  Lattice lattice;
  lattice.noise = 400;
  const Estimate estimate = locate(lattice.record());
  BOOST_TEST(estimate.detail("level").value() > 1);
  check_located(estimate, lattice.distance, 500);
}

BOOST_AUTO_TEST_CASE(without_the_repeat_both_places_are_named) {
  Lattice lattice;
  lattice.duration = lattice.fault_time + 4 * lattice.distance / speed;
  const Estimate estimate = locate(lattice.record());
  check_refused(estimate, "ambiguous", "from the fault or from the far bus");
  BOOST_TEST(largest_difference(estimate.candidates, {43.21e3, length - 43.21e3}) < 40);
}

BOOST_AUTO_TEST_CASE(a_healthy_line_has_no_fault) {
  Lattice lattice;
  lattice.first_wave = 0;
  for (const double noise : {0.0, 30.0, 5000.0}) {
    lattice.noise = noise;
    check_refused(locate(lattice.record()), "no_fault", "no wave");
  }
  lattice.noise = 0;
  Record quantised = lattice.record();
  for (Channel& channel : quantised.channels) {
    for (double& value : channel.values) value = 400 * std::round(value / 400);
  }
  check_refused(locate(quantised), "no_fault", "no wave");
  for (Channel& channel : quantised.channels) std::ranges::fill(channel.values, 0);
  check_refused(locate(quantised), "no_fault", "no wave");
}

BOOST_AUTO_TEST_CASE(it_says_what_it_lacks) {
  const Record whole = Lattice{}.record();
  check_refused(locate(whole, "wavelet", LineData{length}), "unusable", "no wave speed");
  check_refused(locate(whole, "{method: wavelet, signal: current}"), "unusable",
                "no three-phase currents");

  Record changed = whole;
  changed.channels.pop_back();
  check_refused(locate(changed), "unusable", "no three-phase voltages or currents");
  changed = whole;
  changed.time.back() += 1e-3;
  check_refused(locate(changed), "unusable", "not evenly spaced");

  Lattice lattice;
  lattice.duration = lattice.fault_time + 2 * lattice.distance / speed;
  check_refused(locate(lattice.record()), "unusable", "ends before a second wave");
  lattice.duration = 10e-6;
  check_refused(locate(lattice.record()), "unusable", "15 samples");
  lattice.duration = 0.1;
  lattice.rate = 4800;
  check_refused(locate(lattice.record()), "unusable", "round trip on the line is 4.5 samples");
}

BOOST_AUTO_TEST_CASE(a_wave_at_any_place_in_a_short_record_is_safe) {
  for (int sample = 0; sample < 160; ++sample) {
    Lattice lattice;
    lattice.duration = 160 / lattice.rate;
    lattice.fault_time = sample / lattice.rate - lattice.distance / speed;
    for (const char* const settings :
         {"wavelet", "{method: wavelet, wavelet: db20}", "{method: wavelet, level: 2}"}) {
      BOOST_TEST(status_name(locate(lattice.record(), settings).status) != "located",
                 sample << settings);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
