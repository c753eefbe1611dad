// Recorders at a fault, between two terminals, and of a component's power, against closed forms.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

const std::string divider = R"(
frequency: 50 Hz
phases: 1
time: {step: 10 us, end: 100 ms}
components:
  grid: {type: source, bus: A, voltage: 230 V, angle: 25 deg, z1: 0 ohm}
  coil: {type: inductor, from: A, to: B, inductance: 40 mH}
  lamp: {type: resistor, from: B, resistance: 17 ohm}
recorders:
  probe: {power: lamp, rate: 10 kHz}
)";
const Complex source = std::polar(230 * std::sqrt(2.0), 25 * degree);
const Complex current = source / Complex(17, omega * 40e-3);

double at(Complex phasor, double time) { return (phasor * std::polar(1.0, omega * time)).real(); }

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_recorded_quantities)

BOOST_AUTO_TEST_CASE(a_resistor_takes_its_power_and_a_coil_stores_its_energy) {
  for (const Changes& way :
       {Changes{"time.from_zero=false"}, Changes{"time.from_zero=true", "probe.rate=10 kHz"},
        Changes{"time.from_zero=true", "probe.rate=7.7 kHz"}, Changes{"engine=ida"}}) {
    const Record lamp = record_of(divider, way);
    BOOST_TEST(lamp.find("energy")->unit == "J");
    BOOST_TEST(largest_error(lamp, "power", [](double time) {
                 return 17 * std::pow(at(current, time), 2);
               }) < 0.05);
    const auto heat = [](double time) {
      const Complex ripple = current * current / Complex(0, 2 * omega);
      return 17 / 2.0 * (std::norm(current) * time + at(ripple, 2 * time) - ripple.real());
    };
    BOOST_TEST(largest_error(lamp, "energy", heat) < 1e-3);
    Changes of_coil = way;
    of_coil.emplace_back("probe.power=coil");
    BOOST_TEST(largest_error(record_of(divider, of_coil), "energy", [](double time) {
                 return 40e-3 / 2 * (std::pow(at(current, time), 2) - std::pow(at(current, 0), 2));
               }) < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(sources_of_two_frequencies_beat_in_the_power) {
  const Record record = record_of(
      divider, {"coil={type: source, bus: C, voltage: 90 V, frequency: 130 Hz, z1: 0 ohm}",
                "lamp.from=A", "lamp.to=C"});
  BOOST_TEST(largest_error(record, "power", [](double time) {
               return std::pow(at(source, time) - at(90 * std::sqrt(2.0), 2.6 * time), 2) / 17;
             }) < 1e-6);
  BOOST_TEST(values(record, "energy").back() == (230 * 230 + 90 * 90) / 17.0 * 0.1,
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(the_energies_of_all_components_add_up_to_zero_through_a_fault) {
  Changes changes{"time.end=30 ms", "fault.resistance=4 ohm", "local.rate=10 kHz"};
  for (const std::string name : {"maninjau", "pauh_limo", "line", "cvt", "fault"})
    changes.push_back(fmt::format("recorders.of_{0}={{power: {0}, like: local}}", name));
  changes.emplace_back("recorders.arc={fault: fault}");
  const std::vector<Record> records = simulate(read_scenario(document(maninjau(), changes)));
  double sum = 0;
  for (std::size_t k = 1; k <= 5; ++k) sum += values(records[k], "energy").back();
  const double heat = values(records[5], "energy").back();
  BOOST_TEST(std::abs(sum) < 1e-9 * heat);
  double squares = 0;
  for (const double ampere : values(records[6], "ia")) squares += ampere * ampere;
  BOOST_TEST(heat == 5 * squares * 1e-6, boost::test_tools::tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(the_voltage_between_two_terminals_is_their_difference) {
  const Record across = record_of(divider, {"probe={bus: A, to: B, through: coil}"});
  BOOST_TEST(largest_error(across, "va",
                           [](double time) { return at(source - 17.0 * current, time); }) < 1e-3);
  const Record between = record_of(divider, {"phases=3", "probe={bus: A.b, to: A.c}"});
  BOOST_TEST(between.channels.size() == 1U);
  BOOST_TEST(largest_error(between, "vb",
                           [](double time) { return at(source * Complex(0, -1), time); }) < 1e-9);
}

BOOST_AUTO_TEST_CASE(at_a_fault_ohms_law_holds_and_the_healthy_phases_carry_nothing) {
  const Record record =
      record_of(maninjau(), {"local={fault: fault}", "fault.kind=BG", "fault.resistance=6 ohm"});
  const std::vector<double>& ib = values(record, "ib");
  BOOST_TEST(largest(ib) > 1e3);
  for (std::size_t k = 10'001; k < ib.size(); k += 97)
    BOOST_TEST(std::abs(values(record, "vb")[k] - 7 * ib[k]) < 1e-6);
  BOOST_TEST(largest({ib.begin(), ib.begin() + 10'000}) + largest(values(record, "ia")) < 1e-9);
  // Without the fault, the recorder shows the same place before the fault's time.
  const Record healthy = record_of(maninjau(), {"local={fault: fault}", "fault.kind=none"});
  BOOST_TEST(std::abs(values(healthy, "vc")[7000] - values(record, "vc")[7000]) < 1e-6);
  BOOST_TEST(largest(values(healthy, "ib")) == 0);
}

BOOST_AUTO_TEST_CASE(the_locators_never_get_such_a_record) {
  const StudyScratch folder;
  const Outcome outcome = folder.run(R"(
set:
  recorders: {arc: {fault: fault}, heat: {power: fault}, first: {bus: A, line: line}, across: {bus: B, to: A, line: line}}
sweep: {fault.kind: [AG, none], fault.distance: [30 km, 50 km]}
locators: [wavelet, tw-double])");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(std::abs(std::stod(folder.rows()[0].at("estimate_km")) - 30) < 0.3);
  CHECK_CONTAINS(folder.rows()[1].at("reason"), "no record from the other end");
  CHECK_CONTAINS(folder.run("set: {local: {fault: fault}}\nlocators: [wavelet]", "other").err,
                 "need a recorder at a bus");
}

BOOST_AUTO_TEST_CASE(bad_recorders_are_refused) {
  for (const auto& [change, cause] : {std::pair("local={fault: line}", "no fault has that name"),
                                      {"local={power: lien}", "\"line\""},
                                      {"local={power: line, snr: 40 dB}", "unknown key \"snr\""},
                                      {"local={bus: A, to: A}", "own terminal"},
                                      {"local={bus: A.a, to: B}", "name one phase"},
                                      {"local={bus: A, to: Q}", "no component is joined"},
                                      {"local.to=B", "is given too"},
                                      {"local.fault=fault", "unknown key"}}) {
    const Changes changes{change};
    CHECK_CONTAINS(refusal([&changes] { record_of(maninjau(), changes); }), cause);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
