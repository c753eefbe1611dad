// Both readers keep the healthy network apart from what happens to it.
#include <boost/test/unit_test.hpp>

#include "records/input/text.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// The largest change of a channel from one cycle to the next, as a share of its peak.
double largest_change(const Record& record) {
  const auto cycle =
      static_cast<std::size_t>(std::lround(0.02 / (record.time[1] - record.time[0])));
  double most = 0;
  for (const Channel& channel : record.channels) {
    const std::vector<double> later(channel.values.begin() + static_cast<std::ptrdiff_t>(cycle),
                                    channel.values.end());
    const std::vector<double> earlier(channel.values.begin(),
                                      channel.values.begin() + std::ssize(later));
    if (largest(later) > 1)
      most = std::max(most, largest_difference(later, earlier) / largest(later));
  }
  return most;
}

void check_is_healthy_without_events(Scenario scenario) {
  BOOST_TEST(largest_change(simulate(scenario)[0]) > 0.5);
  scenario.events = {};
  RecordCollector records;
  BOOST_TEST(simulate(scenario, records).events.empty());
  BOOST_TEST(largest_change(records.records()[0]) < 1e-4);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_network)

BOOST_AUTO_TEST_CASE(a_scenario_s_network_has_no_fault_surge_or_switching) {
  const Scenario scenario = read_scenario(document(
      maninjau(), {"time.end=45 ms",
                   "components.bolt={type: surge, bus: B.a, shape: step, peak: 1 kA, time: 5 ms}",
                   "components.gear={type: breaker, from: B, to: C, open: 3 ms}",
                   "components.town={type: resistor, from: C, resistance: 900 ohm}"}));
  BOOST_TEST(scenario.events.faults.size() == 1U);
  BOOST_TEST(scenario.events.surges.size() == 1U);
  BOOST_TEST(scenario.events.switchings.size() == 1U);
  check_is_healthy_without_events(scenario);
}

BOOST_AUTO_TEST_CASE(a_deck_s_network_has_no_switching) {
  check_is_healthy_without_events(read_scenario(
      scenario_document(read_text_file(project_file("scenarios/deck/line_fault.atp")))));
}

BOOST_AUTO_TEST_CASE(an_error_carries_its_place_and_its_cause) {
  try {
    static_cast<void>(
        read_scenario(document("frequency: 50 Hz\ntime: {step: -1 us, end: 1 ms}\n")));
    BOOST_FAIL("the step was accepted");
  } catch (const InputError& error) {
    BOOST_TEST(error.place().source->name == "test.yaml");
    BOOST_TEST(error.place().line == 2);
    BOOST_TEST(error.place().column == 14);
    BOOST_TEST(error.cause() == "time.step is -1 us, but it must be positive");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
