// The inverter's current limit, and its references in each sequence.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

const double peak_voltage = 33e3 * std::sqrt(2.0 / 3);
const double peak_current = 200e6 / 1.5 / peak_voltage;

// The recorder is at the plant's terminals, and its current flows into the plant.
Record terminals(Changes changes) {
  changes.emplace_back("remote=none");
  changes.emplace_back("local=none");
  return record_of(read_file(project_file("scenarios/grids/inverter.yaml")), changes);
}

// In per unit. The order is 1 for the positive sequence, and 2 for the negative one.
Complex sequence(const Record& record, char quantity, int order) {
  Complex sum = 0;
  for (int k = 0; k < 3; ++k)
    sum += last_phasor(record, {quantity, "abc"[k]}, 50) * std::polar(1.0, order * k * 2 * pi / 3);
  return sum / 3.0 / (quantity == 'v' ? peak_voltage : peak_current);
}

double largest_current(const Record& record, double from) {
  double most = 0;
  for (const std::string channel : {"ia", "ib", "ic"})
    most = std::max(most, largest_error(
                              record, channel, [](double) { return 0; }, from));
  return most / peak_current;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(models_inverter)

// The conductance at the terminals adds a little to the current while the voltage changes.
BOOST_AUTO_TEST_CASE(no_phase_exceeds_the_limit_in_any_fault) {
  for (const std::string behaviour : {"suppressed", "inductive"}) {
    for (const std::string kind : {"AG", "BC", "BCG", "ABC"}) {
      for (const std::string distance : {"2 km", "90 km"}) {
        BOOST_TEST_CONTEXT(behaviour << ' ' << kind << ' ' << distance) {
          const Record record =
              terminals({"plant.negative_sequence=" + behaviour, "fault.kind=" + kind,
                         "fault.distance=" + distance, "plant.current_limit=1.1"});
          BOOST_TEST(largest_current(record, 0) < 1.1 * 1.03);
          BOOST_TEST(largest_current(record, 0.12) < 1.1 * 1.005);
          BOOST_TEST(std::abs(sequence(record, 'i', 1)) + std::abs(sequence(record, 'i', 2)) >
                     1.1 * 0.95);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_mild_fault_gets_the_currents_of_the_references) {
  const Changes mild{"fault.resistance=15 ohm", "fault.distance=95 km", "plant.power=40 MW",
                     "time.end=500 ms"};
  const double before =
      std::abs(sequence(terminals({"plant.power=40 MW", "fault.kind=none"}), 'v', 1));
  const Record suppressed = terminals(mild);
  const Complex voltage = sequence(suppressed, 'v', 1);
  const Complex power = -voltage * std::conj(sequence(suppressed, 'i', 1));
  BOOST_TEST(std::abs(sequence(suppressed, 'v', 2)) > 0.2);
  BOOST_TEST(std::abs(sequence(suppressed, 'i', 2)) < 2e-3);
  BOOST_TEST(power.real() == 0.2, boost::test_tools::tolerance(0.01));
  BOOST_TEST(std::abs(power.imag() / std::abs(voltage) -
                      2 * std::max(0.0, before - 0.1 - std::abs(voltage))) < 2e-3);

  Changes changes = mild;
  changes.insert(changes.end(), {"plant.negative_sequence=inductive", "plant.negative_gain=2.5"});
  const Record inductive = terminals(changes);
  BOOST_TEST(std::abs(sequence(inductive, 'i', 2) / sequence(inductive, 'v', 2) -
                      Complex(0, -2.5)) < 0.02);
}

BOOST_AUTO_TEST_CASE(it_returns_to_its_power_after_a_fault) {
  const Record record = terminals({"fault.kind=ABC", "fault.duration=100 ms", "time.end=800 ms"});
  BOOST_TEST(std::abs(sequence(record, 'v', 1) * std::conj(sequence(record, 'i', 1)) + 0.8) < 2e-3);
}

BOOST_AUTO_TEST_CASE(it_is_no_slack_and_cannot_start_beyond_its_limit) {
  CHECK_CONTAINS(refusal([] {
                   terminals({"plant.flow=slack", "plant.voltage=1 pu"});
                 }),
                 "pq or pv");
  CHECK_CONTAINS(refusal([] { terminals({"plant.current_limit=0.7"}); }), "its limit is 0.7 pu");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
