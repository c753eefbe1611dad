// What must hold for every component. Each row puts one between the buses A and B, or at B.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "records/base/strings.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// The grid has a second path to B, whose switch disturbs the network for 30 ms.
const std::string network = R"(
frequency: 50 Hz
time: {step: 10 us, end: 60 ms, from_zero: true}
components:
  grid: {type: source, bus: A, flow: slack, voltage: 110 kV, z1: 3+8j ohm, z0: 4+9j ohm}
  tie: {type: inductor, from: A, to: B, inductance: 60 mH, resistance: 9 ohm}
  town: {type: load, bus: B, power: 30 MW, form: parallel}
  dip: {type: fault, bus: B, kind: none, ground_resistance: 150 ohm, time: 13 ms, duration: 30 ms}
recorders:
  local: {bus: B, through: town}
)";

struct Sample {
  std::string type;
  std::string keys;
  bool is_passive = true;
  double settling = 0.6;  ///< s
};

const std::string line_data =
    "length: 40 km, z1: 6+16j ohm, z0: 14+50j ohm, c1: 9 nF/km, c0: 5 nF/km";
const std::vector<Sample> samples{
    {"arrester", "from: B, voltage: 220 kV, current: 1 kA, exponent: 25"},
    {"breaker", "from: A, to: B, closed: true, resistance: 30 ohm"},
    {"bus-capacitance", "bus: B, capacitance: 40 nF"},
    {"capacitor", "from: B, capacitance: 3 uF"},
    {"coupled", "from: A, to: B, z1: 6+16j ohm, z0: 14+50j ohm"},
    {"fault", "bus: B, kind: BC, resistance: 200 ohm, time: 70 ms, duration: 30 ms"},
    {"fault",
     "bus: B, kind: BG, resistance: 900 ohm, time: 70 ms, arc: {model: dynamic, length: 9 m}", true,
     1},
    {"fault",
     "bus: B, kind: BG, time: 70 ms, duration: 30 ms, arc: {model: high-impedance, "
     "positive_voltage: 20 kV, negative_voltage: 30 kV, positive_resistance: 900 ohm, "
     "negative_resistance: 1 kohm}"},
    {"gap", "from: B, flashover: 400 kV"},
    {"generator",
     "bus: B, flow: pv, power: 20 MW, voltage: 110 kV, rating: 50 MVA, rated_voltage: 110 kV, "
     "xd: 1.6, xq: 1.1, xd_transient: 0.3, xd_subtransient: 0.2, xq_subtransient: 0.25, "
     "td0_transient: 4 s, inertia: 3 s, exciter: {gain: 20}, governor: {droop: 5 %}",
     false, 6},
    {"ideal-transformer", "primary: B, secondary: C, ratio: 2.5"},
    {"inductor", "from: B, inductance: 2 H, resistance: 90 ohm"},
    {"inverter",
     "bus: B, flow: pq, power: 20 MW, reactive_power: 5 Mvar, rating: 30 MVA, "
     "rated_voltage: 110 kV, negative_sequence: inductive",
     false},
    {"line", "from: A, to: B, " + line_data},
    {"line", "from: A, to: B, model: pi, sections: 2, equivalent_pi: true, " + line_data},
    {"line-trap", "from: A, to: B, inductance: 40 mH, resistance: 2 ohm"},
    {"load", "bus: B, power: 12 MW, reactive_power: 5 Mvar, connection: delta"},
    {"nonlinear-resistor", "from: B, curve: [[100 A, 120 kV], [900 A, 150 kV]]"},
    {"resistor", "from: B, resistance: 700 ohm"},
    {"saturable-inductor",
     "from: B, curve: [[20 A, 600 Wb], [900 A, 700 Wb]], resistance: 900 ohm"},
    {"saturable-transformer",
     "primary: {from: A, voltage: 110 kV, resistance: 4 ohm, inductance: 30 mH}, "
     "secondary: {from: B, voltage: 112 kV, resistance: 4 ohm, inductance: 30 mH}, "
     "curve: [[1 A, 600 Wb], [900 A, 700 Wb]]"},
    {"series-capacitor", "from: A, to: B, reactance: 80 ohm"},
    {"shunt-reactor", "bus: B, voltage: 110 kV, reactive_power: 8 Mvar, x_over_r: 15"},
    {"source", "bus: B, flow: pq, power: 9 MW, z1: 20+90j ohm", false},
    {"switch", "from: A, to: B, closed: true, resistance: 30 ohm"},
    {"transformer",
     "primary: A, secondary: B, power: 60 MVA, primary_voltage: 110 kV, secondary_voltage: 112 kV, "
     "vector_group: YNyn0, impedance: 2+11j %, phase_shift: 3 deg"},
};

// These need a recorder, a table or an impulse, and their own suites test them.
const std::set<std::string> without_sample{"ccvt", "ct", "feeder", "surge"};

Record run(const Sample& sample, Changes changes = {}) {
  changes.insert(changes.begin(),
                 "components.sample={type: " + sample.type + ", " + sample.keys + "}");
  return record_of(network, changes);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_identities)

BOOST_AUTO_TEST_CASE(every_type_has_a_sample) {
  std::set<std::string> types = without_sample;
  for (const Sample& sample : samples) types.insert(sample.type);
  std::string listed;
  for (const std::string& type : types) listed += (listed.empty() ? "" : ", ") + type;
  CHECK_CONTAINS(refusal([] {
                   run({"zzzzzzzz", "bus: B"});
                 }) + '\n',
                 "choices are " + listed + '\n');
}

BOOST_AUTO_TEST_CASE(the_steady_state_has_the_loads_power_and_stays_steady) {
  for (const Sample& sample : samples) {
    BOOST_TEST_CONTEXT(sample.type << ": " << sample.keys) {
      const Record record = run(sample);
      const Complex voltage = last_phasor(record, "vb", 50);
      const auto exact = [&](double time) {
        return (voltage * std::polar(1.0, omega * time)).real();
      };
      BOOST_TEST(largest_error(record, "vb", exact) < 2e-5 * std::abs(voltage));
      BOOST_TEST(std::abs(1.5 * voltage * std::conj(last_phasor(record, "ib", 50)) - 30e6) < 2e3);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_transient_settles_on_the_phasor_solution) {
  for (const Sample& sample : samples) {
    BOOST_TEST_CONTEXT(sample.type << ": " << sample.keys) {
      const Complex steady = last_phasor(run(sample), "va", 50);
      const Record record =
          run(sample, {"dip.kind=AG", "time.end=" + std::to_string(sample.settling) + " s"});
      const auto exact = [&](double time) {
        return (steady * std::polar(1.0, omega * time)).real();
      };
      BOOST_TEST(largest_error(record, "va", exact) > 0.01 * std::abs(steady));
      BOOST_TEST(largest_error(record, "va", exact, sample.settling - 0.02) <
                 2e-4 * std::abs(steady));
    }
  }
}

// The network starts dead, so no component has energy of its own to give back.
BOOST_AUTO_TEST_CASE(a_passive_component_creates_no_energy) {
  for (const Sample& sample : samples) {
    if (!sample.is_passive) continue;
    BOOST_TEST_CONTEXT(sample.type << ": " << sample.keys) {
      const Record record =
          run(sample, {"grid.bus=G", "components.on={type: switch, from: G, to: A, close: 3 ms}",
                       "town.voltage=110 kV", "dip.kind=AG", "time.end=150 ms",
                       "recorders.local={power: sample}"});
      const std::vector<double>& energy = values(record, "energy");
      BOOST_TEST(std::ranges::min(energy) > -1e-4 * largest(energy) - 1e-3);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
