// A case that is made from the case before it is the same as one that is read from its own text.
#include "studies/sweep/case_reader.hpp"

#include <boost/test/unit_test.hpp>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

// Returns how often the whole scenario was read.
std::size_t check_cases(const std::string& keys) {
  const Study study = study_of("set: {time.end: 1.2 ms}\n" + keys);
  CaseReader reader(study);
  for (std::size_t number = 0; number < study.sweep.cases(); ++number) {
    Entry text = study.scenario;
    study.sweep.apply(study.sweep.values(number), text);
    const Record expected = simulate(read_scenario(text))[0];
    const Record found = simulate(reader.read(study.sweep.values(number)))[0];
    BOOST_TEST_CONTEXT("case " << number) {
      for (const Channel& channel : expected.channels)
        BOOST_TEST((values(found, channel.name) == channel.values));
    }
  }
  return reader.whole_readings();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(studies_case_reader)

BOOST_AUTO_TEST_CASE(keys_of_components_and_recorders_do_not_read_the_scenario_again) {
  BOOST_TEST(check_cases(R"(
samples: 40
sweep:
  fault.kind: {choice: [AG, BC, lightning]}
  fault.time: {uniform: [0.1 ms, 0.4 ms]}
  fault.distance: {uniform: [5 %, 95 %]}
  fault.resistance: {choice: [0, 3 ohm, none]}
  fault.stroke.peak: {choice: [10 kA, 30 kA]}
  line.length: {choice: [92 km, 140 km]}
  maninjau.angle: {normal: [0 deg, 10 deg]}
  source_angle: {uniform: [0 deg, 360 deg]}
  local.rate: {choice: [1 MHz, 250 kHz]}
)") == 1U);
}

BOOST_AUTO_TEST_CASE(a_drawn_number_reaches_its_reader_without_text) {
  const Study study = study_of("samples: 3\nsweep: {line.length: {uniform: [80 km, 120 km]}}");
  const SweptValue drawn = study.sweep.value(0, 2);
  const Entry entry = drawn.entry();
  BOOST_TEST(Field(entry, "").real(Dimension::length, Sign::positive) == drawn.real().value());
  BOOST_TEST(entry.text.empty());
  BOOST_TEST(parse_quantity(to_yaml(entry)).value.real() == drawn.real().value());
  CHECK_CONTAINS(refusal([&] { static_cast<void>(Field(entry, "line.length").flag()); }),
                 "line.length is " + as_written(drawn));
}

BOOST_AUTO_TEST_CASE(a_distance_may_change_between_a_share_and_a_length) {
  check_cases(
      "sweep: {fault.time: [0.2 ms], fault.distance: [40 %, 0, 0 %, 20 km, 70 %, 30 %, 9 km]}");
}

BOOST_AUTO_TEST_CASE(presets_and_the_step_read_the_scenario_again) {
  BOOST_TEST(check_cases(R"(
presets:
  event:
    bolted: {fault.ground_resistance: 0}
    usual: {}
    opened: {components.gear: {type: switch, from: B, to: ground, resistance: 500 ohm, open: 0.3 ms}}
sweep:
  fault.time: [0.2 ms]
  time.step: [1 us, 0.5 us]
  event: [bolted, usual, opened]
  fault.ground_resistance: [2 ohm, 20 ohm]
)") == 6U);
}

BOOST_AUTO_TEST_CASE(the_times_of_a_switch_can_be_swept) {
  const Study study = study_of(R"(
set: {components.gear: {type: switch, from: B, to: ground, resistance: 500 ohm, open: 1 ms}}
sweep: {gear.open: [2 ms, 3 ms]}
)");
  CaseReader reader(study);
  reader.read(study.sweep.values(0));
  const Events& events = reader.read(study.sweep.values(1)).events;
  BOOST_TEST_REQUIRE(events.switchings.size() == 1U);
  BOOST_TEST(events.switchings[0].operations.at(0).instant.time == 3e-3);
}

BOOST_FIXTURE_TEST_CASE(a_failed_case_quotes_its_own_value, StudyScratch) {
  const Outcome outcome = run(R"(
sweep: {line.length: [92 km, 50 km], fault.distance: [10 km, 60 km, 70 km, 20 km]}
waveforms: false
)",
                              "out", {"--jobs", "1"});
  BOOST_TEST(outcome.status == 1);
  const std::vector<Row> all = rows();
  BOOST_TEST(all.at(5).at("reason") == R"(fault.distance is 60 km, but line "line" is 50 km long)");
  BOOST_TEST(all.at(6).at("reason") == R"(fault.distance is 70 km, but line "line" is 50 km long)");
  BOOST_TEST(all.at(7).at("status") == "simulated");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
