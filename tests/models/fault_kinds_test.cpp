// Open conductors, faults between circuits, evolving faults and arcs, against closed forms.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

const std::string loaded_line = R"(
frequency: 50 Hz
time: {step: 20 us, end: 300 ms}
components:
  near: {type: source, bus: A, voltage: 150 kV, z1: 4+15j ohm, z0: 3+10j ohm}
  far: {type: source, bus: B, voltage: 150 kV, angle: -20 deg, z1: 6+20j ohm, z0: 9+30j ohm}
  line: {type: line, from: A, to: B, model: pi, sections: 1, length: 92 km,
         z1: 11+37j ohm, z0: 56+165j ohm, c1: 0, c0: 0}
  fault: {type: fault, line: line, distance: 23 km, kind: A-open, time: 13 ms}
recorders:
  local: {bus: A, line: line}
)";

// Two circuits from an ideal source, which are open at their far ends.
const std::string two_circuits = R"(
frequency: 50 Hz
time: {step: 20 us, end: 300 ms}
components:
  grid: {type: source, bus: A, voltage: 150 kV, z1: 0 ohm}
  one: &circuit {type: line, from: A, to: B, model: pi, sections: 1, length: 80 km,
                 z1: 12+32j ohm, z0: 40+100j ohm, c1: 0, c0: 0}
  two: {<<: *circuit, to: C, coupled_to: one, z0m: 24+60j ohm, c0m: 0}
  fault: {type: fault, line: one, distance: 20 km, kind: A1B2, resistance: 3 ohm, time: 13 ms}
recorders:
  local: {bus: A, line: one}
)";

const std::string feeder_bus = R"(
frequency: 50 Hz
time: {step: 10 us, end: 400 ms}
components:
  grid: {type: source, bus: A, voltage: 12 kV, z1: 0 ohm}
  fault: {type: fault, bus: A, kind: AG, time: 5 ms,
          arc: {model: high-impedance, positive_voltage: 3 kV, negative_voltage: 4.5 kV,
                positive_resistance: 200 ohm, negative_resistance: 260 ohm, variation: 0}}
recorders:
  local: {fault: fault}
)";

const double emf = 150e3 * std::sqrt(2.0 / 3);
const Complex turn = std::polar(1.0, 2 * pi / 3);

void check_phasor(const Record& record, const std::string& channel, Complex exact) {
  BOOST_TEST(std::abs(last_phasor(record, channel, 50) - exact) < 1e-3 * std::abs(exact) + 1e-3,
             channel << " is " << last_phasor(record, channel, 50) << ", not " << exact);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_fault_kinds)

// One open phase puts the sequence networks in parallel, and two put them in series.
BOOST_AUTO_TEST_CASE(open_conductors_follow_their_sequence_networks) {
  const Complex drive = emf * (1.0 - std::polar(1.0, -20 * degree));
  const Complex z1(21, 72);
  const Complex z0(68, 205);
  const Record one = record_of(loaded_line);
  const Complex positive = drive / (z1 + z1 * z0 / (z1 + z0));
  check_phasor(one, "ia", 0);
  check_phasor(one, "ib", positive * (turn * turn - (z1 + turn * z0) / (z1 + z0)));
  const Record two = record_of(loaded_line, {"fault.kind=BC-open"});
  check_phasor(two, "ia", 3.0 * drive / (2.0 * z1 + z0));
  check_phasor(two, "ic", 0);
}

BOOST_AUTO_TEST_CASE(a_broken_conductor_falls_on_one_side) {
  const auto fallen = [](const std::string& side) {
    return record_of(loaded_line, {"fault.kind=ABC-open",
                                   "fault.evolves={after: 40 ms, kind: AG, "
                                   "ground_resistance: 7 ohm, side: " +
                                       side + "}"});
  };
  const Complex loop =
      (2.0 * Complex(4, 15) + Complex(3, 10) + 0.25 * (2.0 * Complex(11, 37) + Complex(56, 165))) /
      3.0;
  check_phasor(fallen("from"), "ia", emf / (loop + 7.0));
  check_phasor(fallen("to"), "ia", 0);
}

// The loop goes out on one circuit and back on the other, so it has twice Zs - Z0m / 3.
BOOST_AUTO_TEST_CASE(a_fault_between_two_circuits_has_their_mutual_impedance) {
  const Complex self = (2.0 * Complex(12, 32) + Complex(40, 100)) / 3.0;
  const Complex exact = emf * (1.0 - turn * turn) / (0.5 * (self - Complex(24, 60) / 3.0) + 6.0);
  const Record first = record_of(two_circuits);
  check_phasor(first, "ia", exact);
  check_phasor(first, "ib", 0);
  check_phasor(record_of(two_circuits, {"local.line=two"}), "ib", -exact);
}

BOOST_AUTO_TEST_CASE(each_stage_of_an_evolving_fault_is_the_fault_of_that_kind) {
  const Changes first{"fault.kind=AG", "fault.ground_resistance=9 ohm"};
  Changes evolving = first;
  evolving.emplace_back(
      "fault.evolves=[{after: 30 ms, kind: ABG, resistance: 2 ohm}, "
      "{after: 300 ms, kind: BC}]");
  const Record record = record_of(loaded_line, evolving);
  const auto until_change = [](std::vector<double> all) {
    all.resize(2100);
    return all;
  };
  BOOST_TEST(largest_difference(until_change(values(record, "ia")),
                                until_change(values(record_of(loaded_line, first), "ia"))) < 1e-3);
  const Record second = record_of(
      loaded_line, {"fault.kind=ABG", "fault.resistance=2 ohm", "fault.ground_resistance=9 ohm"});
  evolving.emplace_back("time.end=600 ms");
  const Record later = record_of(loaded_line, evolving);
  const Record third = record_of(loaded_line, {"fault.kind=BC", "fault.resistance=2 ohm"});
  for (const std::string channel : {"ia", "ib", "ic"}) {
    check_phasor(record, channel, last_phasor(second, channel, 50));
    check_phasor(later, channel, last_phasor(third, channel, 50));
  }
}

BOOST_AUTO_TEST_CASE(the_high_impedance_arc_conducts_beyond_a_voltage_of_each_polarity) {
  const auto exact = [](double time) {
    const double voltage = 12e3 * std::sqrt(2.0 / 3) * std::cos(omega * time);
    return std::max(0.0, voltage - 3e3) / 200 + std::min(0.0, voltage + 4.5e3) / 260;
  };
  BOOST_TEST(largest_error(record_of(feeder_bus), "ia", exact, 5.1e-3) < 0.01);
}

BOOST_AUTO_TEST_CASE(its_seed_fixes_a_variation_that_stays_in_its_range) {
  const auto current = [](const std::string& seed) {
    return values(record_of(feeder_bus, {"fault.arc.variation=10 %", "fault.arc.seed=" + seed}),
                  "ia");
  };
  const std::vector<double> first = current("7");
  BOOST_TEST(largest_difference(first, current("7")) == 0);
  BOOST_TEST(largest_difference(first, current("8")) > 2);
  std::vector<double> crests;
  for (std::size_t k = 2000; k < first.size(); k += 2000) crests.push_back(first[k]);
  const auto [lowest, highest] = std::ranges::minmax(crests);
  const double crest = 12e3 * std::sqrt(2.0 / 3);
  BOOST_TEST(lowest > (crest - 3300) / 220);
  BOOST_TEST(highest < (crest - 2700) / 180);
  BOOST_TEST(highest - lowest > 4);
}

// A direct current holds the arc on its static characteristic. A step of that current changes the
// conductance with the arc's time constant.
BOOST_AUTO_TEST_CASE(the_dynamic_arc_has_its_static_voltage_and_its_memory) {
  const Record record = record_of(R"(
phases: 1
time: {step: 2 us, end: 24 ms}
components:
  first: {type: surge, bus: A, shape: step, peak: 2 kA, time: 1 ms, resistance: 1 Mohm}
  second: {type: surge, bus: A, shape: step, peak: 3 kA, time: 20 ms}
  fault: {type: fault, bus: A, kind: AG, time: 0.9 ms,
          arc: {model: dynamic, length: 2 m, gradient: 1.2 kV/m, resistance: 0.05 ohm/m, time_constant: 0.8 ms}}
recorders:
  local: {bus: A}
)");
  const auto conductance = [](double current) { return current / (2 * (1200 + 0.05 * current)); };
  BOOST_TEST(values(record, "va").at(9900) == 2600, boost::test_tools::tolerance(1e-4));
  const auto exact = [&](double time) {
    return 5e3 / std::lerp(conductance(5e3), conductance(2e3), std::exp((20e-3 - time) / 0.8e-3));
  };
  BOOST_TEST(largest_error(record, "va", exact, 20.1e-3) < 30);
}

BOOST_AUTO_TEST_CASE(impossible_kinds_are_refused) {
  const auto refused = [](const std::string& yaml, const Changes& changes) {
    return refusal([&] { record_of(yaml, changes); });
  };
  CHECK_CONTAINS(refused(loaded_line, {"fault.kind=A1B2"}), "other_line");
  CHECK_CONTAINS(refused(two_circuits, {"fault.kind=A1B1"}), "at least one of each circuit");
  CHECK_CONTAINS(refused(feeder_bus, {"fault.kind=A-open"}), "must be on a line");
  CHECK_CONTAINS(
      refused(loaded_line, {"fault.evolves=[{after: 9 ms, kind: AG}, {after: 8 ms, kind: BG}]"}),
      "after the one before");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
