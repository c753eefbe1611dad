// Short circuits against the method of symmetrical components.
#include <fmt/format.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// Sources in phase and a line without capacitance, so that no current flows before the fault.
const std::string two_sources = R"(
frequency: 50 Hz
time: {step: 20 us, end: 240 ms}
components:
  near: {type: source, bus: A, voltage: 150 kV, z1: 4+15j ohm, z0: 3+10j ohm}
  far: {type: source, bus: B, voltage: 150 kV, z1: 6+20j ohm, z0: 9+30j ohm}
  line: {type: line, from: A, to: B, model: pi, sections: 1, length: 92 km,
         z1: 11+37j ohm, z0: 56+165j ohm, c1: 0, c0: 0}
  fault: {type: fault, line: line, distance: 30 km, kind: AG, time: 3.013 ms}
recorders:
  local: {bus: A, line: line}
)";

using Phases = std::array<Complex, 3>;
const Complex turn = std::polar(1.0, 2 * pi / 3);

struct Kind {
  std::string name;
  int special;  // The phase that differs from the other two.
};
const std::vector<Kind> kinds{{"AG", 0},  {"BG", 1},  {"CG", 2},  {"BC", 0},  {"CA", 1},  {"AB", 2},
                              {"BCG", 0}, {"CAG", 1}, {"ABG", 2}, {"ABC", 0}, {"ABCG", 0}};

// Zero, positive and negative sequence currents into the fault, for a driving voltage of 1.
Phases sequence_currents(const std::string& kind, Complex z0, Complex z1, double each,
                         double ground) {
  z1 += each;
  z0 += each + 3 * ground;
  if (kind.starts_with("ABC")) return {0, 1.0 / z1, 0};
  if (!kind.ends_with('G')) return {0, 0.5 / z1, -0.5 / z1};
  if (kind.size() == 2)
    return {1.0 / (2.0 * z1 + z0), 1.0 / (2.0 * z1 + z0), 1.0 / (2.0 * z1 + z0)};
  const Complex positive = 1.0 / (z1 + z1 * z0 / (z1 + z0));
  return {-positive * z1 / (z1 + z0), positive, -positive * z0 / (z1 + z0)};
}

Phases local_currents(const Kind& kind, double share, double each, double ground) {
  const Complex near1 = Complex(4, 15) + share * Complex(11, 37);
  const Complex far1 = Complex(6, 20) + (1 - share) * Complex(11, 37);
  const Complex near0 = Complex(3, 10) + share * Complex(56, 165);
  const Complex far0 = Complex(9, 30) + (1 - share) * Complex(56, 165);
  const Complex share1 = far1 / (near1 + far1);
  const Complex share0 = far0 / (near0 + far0);
  const auto [zero, positive, negative] =
      sequence_currents(kind.name, near0 * share0, near1 * share1, each, ground);
  const Complex voltage = 150e3 * std::sqrt(2.0 / 3) * std::pow(turn, -kind.special);
  Phases currents;
  for (int k = 0; k < 3; ++k) {
    currents.at(static_cast<std::size_t>((kind.special + k) % 3)) =
        voltage *
        (zero * share0 + (positive * std::pow(turn, -k) + negative * std::pow(turn, k)) * share1);
  }
  return currents;
}

void check_currents(const Kind& kind, double kilometres, double each, double ground) {
  const Record record = record_of(
      two_sources, {"fault.kind=" + kind.name, fmt::format("fault.distance={} km", kilometres),
                    fmt::format("fault.resistance={} ohm", each),
                    fmt::format("fault.ground_resistance={} ohm", ground)});
  const Phases exact = local_currents(kind, kilometres / 92, each, ground);
  const double scale = std::max({std::abs(exact[0]), std::abs(exact[1]), std::abs(exact[2])});
  for (std::size_t k = 0; k < 3; ++k) {
    const Complex found = last_phasor(record, std::string(current_channels.at(k)), 50);
    BOOST_TEST(std::abs(found - exact.at(k)) < 2e-5 * scale,
               kind.name << " at " << kilometres << " km, " << each << " ohm: " << found << " for "
                         << exact.at(k));
  }
}

std::vector<std::string> events(const Changes& changes) {
  RecordCollector sink;
  return simulate(read_scenario(document(two_sources, changes)), sink).events;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_fault)

BOOST_AUTO_TEST_CASE(all_eleven_kinds_give_the_currents_of_symmetrical_components) {
  for (const Kind& kind : kinds) {
    for (const double kilometres : {0.0, 0.05, 30.0, 92.0}) {
      check_currents(kind, kilometres, 0, 0);
      check_currents(kind, kilometres, 13, 4);
    }
  }
}

// With I = 0 at the fault's far side and V = R I there, the near side is a loaded long line.
BOOST_AUTO_TEST_CASE(a_fault_on_a_distributed_line_settles_to_the_long_line_equations) {
  const Complex series(0.117, omega * 1.277e-3);
  const Complex spread = std::sqrt(series * Complex(0, omega * 9e-9));
  const Complex surge = series / spread;
  for (const double kilometres : {0.1, 60.0, 91.9}) {  // A wave runs 0.6 km in one step.
    const Record record = record_of(
        maninjau(), {"time={step: 2 us, end: 400 ms}", "local.rate=50 kHz", "cvt=none",
                     "local.voltage=none", "pauh_limo=none", "fault.kind=ABC",
                     "fault.resistance=8 ohm", fmt::format("fault.distance={} km", kilometres)});
    const Complex load = 1.0 / (1.0 / 8 + std::tanh(spread * (92 - kilometres)) / surge);
    const Complex slope = std::tanh(spread * kilometres);
    const Complex input = surge * (load + surge * slope) / (surge + load * slope);
    const Complex exact = 150e3 * std::sqrt(2.0 / 3) / (input + Complex(1.5, 15));
    BOOST_TEST(std::abs(last_phasor(record, "ia", 50) / exact - 1.0) < 1e-4, kilometres);
  }
}

BOOST_AUTO_TEST_CASE(a_fault_nearer_than_one_step_joins_up_with_the_others) {
  const auto current = [](const std::string& distance) {
    return values(record_of(maninjau(), {"fault.distance=" + distance, "fault.resistance=20 ohm",
                                         "local.antialias=5 kHz"}),
                  "ia");
  };
  for (const auto& [first, second] : {std::pair("0 m", "1 mm"),
                                      {"0 m", "10 m"},
                                      {"589 m", "591 m"},
                                      {"91.99 km", "92 km"},
                                      {"91.409 km", "91.411 km"}}) {
    BOOST_TEST(largest_difference(current(first), current(second)) < 2e-3 * largest(current(first)),
               first << " and " << second);
  }
}

// va = cos(w t) = sin(w t + 90 deg), and vb - vc = sqrt(3) sin(w t).
BOOST_AUTO_TEST_CASE(the_inception_angle_is_that_of_the_voltage_across_the_fault) {
  CHECK_CONTAINS(events({"fault.time=none", "fault.inception_angle=126 deg"}).at(0), "2.000000 ms");
  CHECK_CONTAINS(events({"fault.inception_angle=126 deg"}).at(0), "22.000000 ms");
  CHECK_CONTAINS(events({"fault.kind=BC", "fault.inception_angle=126 deg"}).at(0), "7.000000 ms");
}

BOOST_AUTO_TEST_CASE(a_fault_with_a_duration_goes_out) {
  const Record record = record_of(two_sources, {"fault.duration=40 ms", "fault.resistance=5 ohm"});
  BOOST_TEST(largest(values(record, "ia")) > 2e3);
  BOOST_TEST(std::abs(last_phasor(record, "ia", 50)) < 1e-2);
}

// The stroke sees the channel beside the two halves of the line, and the wave doubles at the bus.
BOOST_AUTO_TEST_CASE(a_stroke_launches_its_current_times_the_impedance_that_it_sees) {
  const Record record = record_of(
      maninjau(), {"maninjau=none", "pauh_limo.voltage=0", "cvt=none", "local.voltage=none",
                   "line.model=lossless", "fault.kind=lightning", "fault.time=10 us",
                   "time={step: 0.1 us, end: 140 us}", "local.rate=none"});
  const double own = (2 * std::sqrt(1.277e-3 / 9e-9) + std::sqrt(5.7e-3 / 3.89e-9)) / 3;
  const double current = 20e3 * 400 / (400 + own / 2);
  const double aerial = current / 2 * std::sqrt(1.277e-3 / 9e-9) * 2 / 3;
  BOOST_TEST(largest(values(record, "va")) == 2 * aerial, boost::test_tools::tolerance(1e-3));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
