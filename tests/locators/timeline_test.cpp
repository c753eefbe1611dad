// Records with more than one plain fault: the states that they are cut into, and their events.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "locators/timeline/breaker.hpp"
#include "records/files/record_files.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

constexpr double inception = 43.1e-3;  // s, as in relays().

double time_of(const ListedEvent& event) { return event.figures.at("time_s"); }

// Puts a breaker between each bus and the line. Both open after the fault, and close again.
Changes with_reclosure(const Changes& more) {
  Changes changes =
      relays({"time.end=420 ms", "line.from=LA", "line.to=LB", "local.bus=LA", "remote.bus=LB",
              "components.breaker_a={type: breaker, from: A, to: LA, open: 100 ms, close: 300 ms}",
              "components.breaker_b={type: breaker, from: B, to: LB, open: 105 ms}"});
  changes.insert(changes.end(), more.begin(), more.end());
  return changes;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_timeline, Substations)

BOOST_AUTO_TEST_CASE(an_evolving_fault_is_located_in_each_of_its_states) {
  const Changes changes =
      relays({"components.second={type: fault, line: line, distance: 52 km, kind: CG, "
              "resistance: 3 ohm, time: 71 ms}"});
  for (const Located& answer : {from_local(changes), from_both(changes)}) {
    BOOST_TEST(answer.covers(52));
    BOOST_TEST(answer.error(52) < 2);
    BOOST_TEST_REQUIRE(answer.sequence() == "fault fault_change");
    BOOST_TEST(answer.events[0].fault == "AG");
    BOOST_TEST(std::abs(time_of(answer.events[0]) - inception) < 1e-3);
    BOOST_TEST(answer.events[1].fault == "CAG");
    BOOST_TEST(std::abs(time_of(answer.events[1]) - 71e-3) < 1e-3);
    BOOST_TEST(answer.events[1].covers(52));
  }
}

BOOST_AUTO_TEST_CASE(a_fault_of_less_than_a_cycle_is_located) {
  const Changes changes = relays({"fault.duration=7 ms"});
  for (const Located& answer : {from_local(changes), from_both(changes)}) {
    BOOST_TEST(answer.covers(52));
    BOOST_TEST(answer.error(52) < 5);
    BOOST_TEST_REQUIRE(answer.sequence() == "fault fault_end");
    // It goes out at a current zero, and those are at most a cycle apart.
    BOOST_TEST(time_of(answer.events[1]) > inception + 7e-3);
    BOOST_TEST(time_of(answer.events[1]) < inception + 7e-3 + 1.0 / 60);
  }
}

BOOST_AUTO_TEST_CASE(a_second_fault_on_the_next_line_does_not_move_the_first) {
  const Changes changes =
      relays({"components.second={type: fault, line: east, distance: 12 km, kind: BG, "
              "resistance: 2 ohm, time: 68 ms}"});
  const Located local = from_local(changes);
  BOOST_TEST(local.covers(52));
  BOOST_TEST(local.fault == "AG");
  const Located both = from_both(changes);
  BOOST_TEST(both.error(52) < 1);
  BOOST_TEST_REQUIRE(both.sequence() == "fault fault");
  BOOST_TEST(both.events[1].status == "external");
}

BOOST_AUTO_TEST_CASE(the_answer_is_the_first_fault_that_is_on_the_line) {
  const Located answer = from_local(
      relays({"time.end=220 ms", "fault.time=143 ms",
              "components.first={type: fault, line: north, distance: 20 km, kind: BC, time: 40 ms, "
              "duration: 45 ms}"}));
  BOOST_TEST(answer.covers(52));
  BOOST_TEST_REQUIRE(answer.sequence() == "fault fault_end fault");
  BOOST_TEST(answer.events[0].status == "external");
  BOOST_TEST(answer.events[2].fault == "AG");
}

BOOST_AUTO_TEST_CASE(trips_a_reclosure_and_a_second_shot_are_listed) {
  const Located answer = from_both(with_reclosure({}));
  BOOST_TEST(answer.error(52) < 1);
  BOOST_TEST_REQUIRE(answer.sequence() == "fault trip trip reclosure fault");
  BOOST_TEST(answer.events[1].poles == "ABC");
  BOOST_TEST(std::abs(time_of(answer.events[1]) - 0.104) < 5e-3);
  BOOST_TEST(std::abs(time_of(answer.events[3]) - 0.3) < 1e-3);
  BOOST_TEST(answer.events[4].covers(52));

  const Located cleared = from_local(with_reclosure({"fault.duration=70 ms"}));
  BOOST_TEST(cleared.covers(52));
  BOOST_TEST(cleared.sequence() == "fault trip reclosure");
}

BOOST_AUTO_TEST_CASE(a_breakers_status_channel_is_used_in_either_sense) {
  Record record = read_record(simulate(with_reclosure({"fault.duration=70 ms"}))[0]);
  for (const bool closed : {true, false}) {
    record.statuses = {{"TRIP 52"}, {"52A"}};
    for (const double time : record.time) {
      record.statuses[0].values.push_back(time > 0.06 && time < 0.12);
      record.statuses[1].values.push_back((time < 0.11 || time > 0.297) == closed);
    }
    const Located answer = locate({save(record, "status.h5")}, scenario);
    BOOST_TEST_REQUIRE(answer.sequence() == "fault trip reclosure");
    BOOST_TEST(answer.events[1].channel == "52A");
    BOOST_TEST(answer.events[2].channel == "52A");
  }
  for (const char* const name : {"52A", "CB Open L1", "Breaker 1 closed", "3PO", "DJ ABERTO"})
    BOOST_TEST(is_breaker_status(name), name);
  for (const char* const name : {"TRIP", "CB Fail", "IN152", "Z1G", "Breaker close command"})
    BOOST_TEST(!is_breaker_status(name), name);
}

BOOST_AUTO_TEST_CASE(switching_is_an_event_but_no_fault) {
  const Located answer = from_both(relays(
      {"fault=none", "components.gear={type: breaker, from: A, to: X, close: 50 ms}",
       "components.plant={type: inductor, from: X, inductance: 0.4 H, resistance: 400 ohm}"}));
  BOOST_TEST(answer.status == "no_fault");
  BOOST_TEST_REQUIRE(answer.sequence() == "switching");
  BOOST_TEST(std::abs(time_of(answer.events[0]) - 0.05) < 1e-3);
}

// This fault almost cancels the load current of a healthy phase.
BOOST_AUTO_TEST_CASE(a_small_current_is_not_taken_for_an_open_pole) {
  const std::string network = project_file("scenarios/field/substations.yaml");
  const std::string file = *this / "small.h5";
  BOOST_TEST_REQUIRE(
      command({"simulate", network, "-o", file, "--set", "fault.distance=3.2037 km", "--set",
               "fault.resistance=11.309 ohm", "--set", "fault.inception_angle=191.83 deg"})
          .status == 0);
  BOOST_TEST(locate({file + ":local", file + ":remote"}, network, {"--method", "two-ended"})
                 .error(3.2037) < 0.05);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
