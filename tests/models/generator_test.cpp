// The generator against the closed forms of a short circuit, of its inertia and of its regulators.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// The base impedance is 2 ohm.
const std::string unit = R"(
frequency: 50 Hz
time: {step: 50 us, end: 1 s}
components:
  unit: {type: generator, bus: G, flow: slack, voltage: 20 kV, rating: 200 MVA, rated_voltage: 20 kV,
         xd: 1.8, xq: 1.7, xd_transient: 0.3, xq_transient: 0.55, xd_subtransient: 0.2, xl: 0.15,
         td0_transient: 6 s, tq0_transient: 0.5 s, td0_subtransient: 0.04 s, ra: 0.004, inertia: 4 s}
  fault: {type: fault, bus: G, kind: none, time: 20 ms}
recorders:
  local: {bus: G, through: unit, rate: 4 kHz}
)";
const double peak_voltage = 20e3 * std::sqrt(2.0 / 3);
const double peak_current = peak_voltage / 2;

Changes ending_at(double time, Changes changes) {
  changes.push_back("time.end=" + std::to_string(time) + " s");
  return changes;
}

// A load of `keys` is switched on at 20 ms.
Changes with_load_step(const std::string& keys, Changes changes) {
  changes.emplace_back("components.on={type: switch, from: G, to: L, close: 20 ms}");
  changes.push_back("components.step={type: load, bus: L, voltage: 20 kV, " + keys + "}");
  return changes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_generator)

// Kundur, section 3.7. The short-circuit time constants are T'do x'd / xd and T''do x''d / x'd.
BOOST_AUTO_TEST_CASE(a_short_circuit_decays_through_the_three_reactances) {
  for (const double time : {0.06, 0.3, 1.0, 3.0}) {
    const Record record =
        record_of(unit, ending_at(0.03 + time, {"fault.kind=ABC", "unit.inertia=1e6 s"}));
    Complex positive = 0;
    for (int k = 0; k < 3; ++k)
      positive +=
          last_phasor(record, std::string("i") + "abc"[k], 50) * std::polar(1.0, k * 2 * pi / 3);
    const double exact = 1 / 1.8 + (1 / 0.3 - 1 / 1.8) * std::exp(-time / (6 * 0.3 / 1.8)) +
                         (1 / 0.2 - 1 / 0.3) * std::exp(-time / (0.04 * 0.2 / 0.3));
    BOOST_TEST(std::abs(positive) / 3 / peak_current == exact, boost::test_tools::tolerance(0.03));
  }
}

BOOST_AUTO_TEST_CASE(the_speed_falls_with_the_inertia_and_settles_on_the_droop) {
  const Changes signals{"recorders.local={signals: unit, rate: 100 Hz}"};
  const Record early = record_of(unit, with_load_step("power: 4 MW", signals));
  BOOST_TEST(50 - values(early, "frequency").back() == 50 * 0.02 * 0.98 / (2 * 4),
             boost::test_tools::tolerance(0.01));

  Changes regulated = ending_at(40, signals);
  regulated.emplace_back("unit.governor={droop: 4 %, time_constant: 0.5 s}");
  regulated.emplace_back("unit.exciter={gain: 100, time_constant: 50 ms}");
  const Record late = record_of(unit, with_load_step("power: 40 MW", regulated));
  BOOST_TEST(50 - values(late, "frequency").back() == 50 * 0.2 * 0.04,
             boost::test_tools::tolerance(0.01));
  BOOST_TEST(values(late, "mechanical_power").back() == 40e6, boost::test_tools::tolerance(0.01));
}

// With a reactance X as the load, V = Ef X / (X + xd), and Ef = 1 + gain (1 - V) up to its limit.
BOOST_AUTO_TEST_CASE(the_exciter_holds_the_voltage_within_its_gain_and_its_limit) {
  const double divider = 4 / (4 + 1.8);
  for (const auto& [exciter, exact] : {std::pair("none", divider),
                                       {"{gain: 15}", 16 * divider / (1 + 15 * divider)},
                                       {"{gain: 15, limits: [0, 1.2]}", 1.2 * divider}}) {
    const Record record = record_of(
        unit, with_load_step(
                  "power: 0.05 MW, reactive_power: 50 Mvar",
                  ending_at(40, {"unit.inertia=1e6 s", std::string("unit.exciter=") + exciter})));
    BOOST_TEST(std::abs(last_phasor(record, "va", 50)) / peak_voltage == exact,
               boost::test_tools::tolerance(1e-3));
  }
}

// The q axis lies along V + (ra + j xq) I.
BOOST_AUTO_TEST_CASE(it_starts_at_the_rotor_angle_and_field_voltage_of_its_phasor_diagram) {
  const Record record = record_of(
      unit, {"components.town={type: load, bus: G, power: 160 MW, reactive_power: 60 Mvar}",
             "recorders.local={signals: unit, rate: 100 Hz}", "time.from_zero=true"});
  const Complex current(0.8, -0.3);
  const Complex axis = 1.0 + Complex(0.004, 1.7) * current;
  const double direct_current = -(current / axis * std::abs(axis)).imag();
  BOOST_TEST(largest_error(record, "rotor_angle", [&](double) { return std::arg(axis); }) < 1e-3);
  BOOST_TEST(largest_error(record, "field_voltage",
                           [&](double) { return std::abs(axis) + 0.1 * direct_current; }) < 1e-3);
}

BOOST_AUTO_TEST_CASE(reactances_in_the_wrong_order_are_refused) {
  CHECK_CONTAINS(refusal([] { record_of(unit, {"unit.xd_transient=1.9"}); }), "less than xd");
  CHECK_CONTAINS(refusal([] { record_of(unit, {"unit.xd_subtransient=0.1"}); }),
                 "above the leakage");
  CHECK_CONTAINS(refusal([] { record_of(unit, {"unit.governor={droop: 5}"}); }), "5 %");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
