// The load flow of a scenario, and values in per unit.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

// The base impedance is 484 ohm, so the tie has 0.2 pu.
const std::string two_buses = R"(
frequency: 50 Hz
time: {step: 20 us, end: 40 ms, from_zero: true}
base: {power: 100 MVA, voltage: 220 kV}
components:
  grid: {type: source, bus: A, flow: slack, voltage: 1.05 pu, angle: 10 deg, z1: 0.01+0.1j pu}
  tie: {type: coupled, from: A, to: B, z1: 96.8j ohm, z0: 0.5j pu}
  town: {type: load, bus: B, power: 120 MW, reactive_power: 0.4 pu}
recorders:
  local: {bus: B, through: town}
)";

const std::string in_ohms = R"(
frequency: 50 Hz
time: {step: 10 us, end: 120 ms}
components:
  grid: {type: source, bus: A, voltage: 231 kV, z1: 4.84+48.4j ohm}
  line: {type: line, from: A, to: B, length: 100 km, z1: 9.68+38.72j ohm, z0: 29.04+121j ohm,
         b1: 0.25 mS, b0: 0.125 mS}
  town: {type: load, bus: B, voltage: 220 kV, power: 80 MW}
  fault: {type: fault, line: line, distance: 37 km, kind: AG, resistance: 2.42 ohm, time: 45 ms}
recorders:
  local: {bus: A, line: line, rate: 5 kHz, antialias: 1 kHz}
)";

Complex voltage_of(const Changes& changes) {
  return last_phasor(record_of(two_buses, changes), "va", 50) / (220e3 * std::sqrt(2.0 / 3));
}

// The higher of the two voltages at which a power arrives through 0.2 pu from 1.05 pu.
Complex received_voltage(Complex power) {
  const double half = 1.05 * 1.05 / 2 - 0.2 * power.imag();
  const double size = std::sqrt(half + std::sqrt(half * half - 0.04 * std::norm(power)));
  return std::polar(size, 10 * degree - std::asin(0.2 * power.real() / (1.05 * size)));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_load_flow)

BOOST_AUTO_TEST_CASE(a_run_starts_from_the_closed_form_of_two_buses) {
  BOOST_TEST(std::abs(voltage_of({}) - received_voltage({1.2, 0.4})) < 1e-5);
  BOOST_TEST(std::abs(voltage_of({"load_flow.loading=160 %"}) - received_voltage({1.92, 0.64})) <
             1e-5);
  BOOST_TEST(std::abs(voltage_of({"source_angle=25 deg"}) -
                      received_voltage({1.2, 0.4}) * std::polar(1.0, 25 * degree)) < 1e-5);
}

BOOST_AUTO_TEST_CASE(a_pv_source_holds_its_voltage_up_to_its_reactive_limit) {
  Changes changes{
      "components.unit={type: source, bus: B, flow: pv, power: 50 MW, voltage: 1.03 pu, "
      "reactive_limits: [-10 Mvar, 15 Mvar], z1: 0.3j pu}",
      "load_flow.dispatch=60 %"};
  BOOST_TEST(std::abs(voltage_of(changes) -
                      std::polar(1.03, 10 * degree - std::asin(0.2 * 0.9 / (1.05 * 1.03)))) < 1e-5);
  changes.emplace_back("load_flow.limits=true");
  BOOST_TEST(std::abs(voltage_of(changes) - received_voltage({0.9, 0.25})) < 1e-5);
}

// At this power factor, the nose of the curve is at 165.6 % of the load.
BOOST_AUTO_TEST_CASE(it_solves_up_to_the_nose_and_then_names_the_bus) {
  BOOST_TEST(std::abs(voltage_of({"load_flow.loading=165 %"}) - received_voltage({1.98, 0.66})) <
             1e-4);
  CHECK_CONTAINS(refusal([] { voltage_of({"load_flow.loading=166 %"}); }), R"(worst bus is "B")");
  CHECK_CONTAINS(refusal([] { voltage_of({"grid.flow=pq", "grid.power=1 MW"}); }), "no slack");
}

BOOST_AUTO_TEST_CASE(each_case_of_a_study_has_its_own_load_flow) {
  const Scratch scratch;
  scratch.write("grid.yaml", two_buses);
  const std::string study =
      scratch.write("study.yaml",
                    "scenario: grid.yaml\nsweep: {load_flow.loading: [50 %, 150 %], "
                    "town.reactive_power: [10 Mvar, 30 Mvar]}\n");
  BOOST_TEST_REQUIRE(command({"study", study, "-o", scratch / "out"}).status == 0);
  BOOST_TEST_REQUIRE(
      command({"convert", scratch / "out/waveforms.h5", scratch / "last.csv", "--case", "3"})
          .status == 0);
  const double first = std::stod(read_rows(scratch / "last.csv").at(0).at("va"));
  BOOST_TEST(first / (220e3 * std::sqrt(2.0 / 3)) == received_voltage({1.8, 0.45}).real(),
             boost::test_tools::tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(per_unit_values_give_the_same_record_as_ohms) {
  const Record record =
      record_of(in_ohms, {"base={power: 100 MVA, voltage: 220 kV}", "grid.voltage=1.05 pu",
                          "grid.z1=1+10j %", "line.z1=0.02+0.08j pu",
                          "line.z0=0.0006+0.0025j pu/km", "line.b1=0.121 pu", "line.b0=6.05 %",
                          "town.voltage=1 pu", "town.power=0.8 p.u.", "fault.resistance=0.005 pu"});
  BOOST_TEST(largest_difference(values(record, "ia"), values(record_of(in_ohms), "ia")) < 1e-6);
  CHECK_CONTAINS(refusal([] { record_of(in_ohms, {"line.z1=0.02+0.08j pu"}); }), "base");
}

BOOST_AUTO_TEST_CASE(a_line_file_may_be_in_per_unit) {
  const Scratch scratch;
  const std::string scenario = scratch.write("grid.yaml", in_ohms);
  BOOST_TEST_REQUIRE(command({"simulate", scenario, "-o", scratch / "record.h5"}).status == 0);
  const std::string sheet = scratch.write("line.yaml", R"(
frequency: 50 Hz
base: {power: 100 MVA, voltage: 220 kV}
length: 100 km
z1: 2+8j %
z0: 0.06+0.25j pu
b1: 0.121 pu
b0: 0.0605 pu
)");
  const auto distance = [&](const std::string& line) {
    return locate({scratch / "record.h5"}, line, {"--method", "takagi"}).error(0);
  };
  BOOST_TEST(distance(sheet) == distance(scenario), boost::test_tools::tolerance(1e-6));
  BOOST_TEST(distance(sheet) == 37, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(a_component_may_have_the_name_base_or_load_flow) {
  for (const std::string name : {"base", "load_flow"}) {
    const Record record = record_of(
        in_ohms, {"components." + name + "={type: load, bus: B, voltage: 220 kV, power: 1 MW}",
                  name + ".power=80 MW", "town=none"});
    BOOST_TEST(largest_difference(values(record, "ia"), values(record_of(in_ohms), "ia")) < 1e-6);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
