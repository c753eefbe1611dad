// How evidence on the side and the place becomes one answer.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "locators/combination.hpp"
#include "locators/observation/side.hpp"
#include "locators/result/decision.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

constexpr double length = 100e3;
const Side internal{1, 0, 0};

Estimate placed(const std::string& method, Evidence evidence, double distance, double uncertainty) {
  Estimate estimate{Status::located, "reason", distance, uncertainty};
  estimate.method = method;
  estimate.role.evidence = evidence;
  return estimate;
}

SideEvidence looking(std::optional<bool> local, std::optional<bool> remote) {
  SideEvidence evidence;
  evidence.ends[0].is_forward = local;
  evidence.ends[1].is_forward = remote;
  return evidence;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_one_answer)

// Two places that the echoes cannot tell apart have the ratio of the impedance's densities there.
BOOST_AUTO_TEST_CASE(independent_beliefs_are_multiplied_by_bayes_rule) {
  const Belief echoes{{{40e3, 100, 0.4995}, {46e3, 100, 0.4995}}, 0, true};
  const Belief impedance{{{41e3, 8e3, 0.999}}, 0, true};
  const Posterior posterior(std::array{echoes, impedance}, internal, length);
  const double expected = std::exp((std::pow(5.0 / 4, 2) - std::pow(1.0 / 4, 2)) / 2);
  BOOST_TEST(posterior.near(echoes.places[0]) / posterior.near(echoes.places[1]) == expected,
             boost::test_tools::tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(a_wide_interval_chooses_between_a_place_and_its_mirror) {
  const Belief echoes{{{30e3, 400, 0.39}, {70e3, 400, 0.6}}};
  BOOST_TEST((decide(std::array{echoes}, internal, length).status == Status::ambiguous));
  const Decision both = decide(std::array{echoes, Belief{{{33e3, 9e3, 0.97}}}}, internal, length);
  BOOST_TEST_REQUIRE((both.status == Status::located));
  BOOST_TEST(both.places[0].distance == 30e3);
  BOOST_TEST(both.places[0].uncertainty == 400);
}

BOOST_AUTO_TEST_CASE(only_a_method_that_could_disagree_is_said_to_agree) {
  const Estimate waves = placed("waves", Evidence::two_ended_waves, 34e3, 300);
  const auto reason_with = [&waves](double distance, double uncertainty) {
    const Estimate other = placed("phasors", Evidence::one_ended_phasors, distance, uncertainty);
    return combine(std::array{waves, other}, length, internal).reason;
  };
  CHECK_CONTAINS(reason_with(36e3, 4e3), "phasors agrees");
  BOOST_TEST(!contains(reason_with(25e3, 35e3), "phasors"));
  CHECK_CONTAINS(reason_with(56e3, 4e3), "phasors does not");
}

BOOST_AUTO_TEST_CASE(no_place_is_located_against_the_directions) {
  const std::array sharp{placed("echoes", Evidence::all_reflections, 9e3, 500)};
  const auto status_if = [&sharp](const SideEvidence& evidence) {
    return status_name(combine(sharp, length, weigh_side(evidence).side).status);
  };
  BOOST_TEST(status_if(looking(true, true)) == "located");
  BOOST_TEST(status_if(looking(false, {})) == "external");
  BOOST_TEST(status_if(looking(true, false)) == "external");
  BOOST_TEST(status_if(looking(false, false)) == "external");  // On a parallel circuit.
}

BOOST_AUTO_TEST_CASE(the_load_tells_reversed_transformers_from_an_external_fault) {
  SideEvidence evidence = looking(true, false);
  evidence.load_passes = {false, true};
  evidence.fault_current_passes = {false, false};
  const WeighedSide reversed = weigh_side(evidence);
  BOOST_TEST(reversed.side.is_internal());
  BOOST_TEST(reversed.reversed[1] > 0.95);
  evidence.load_passes = evidence.fault_current_passes = {true, false};
  BOOST_TEST(weigh_side(evidence).side.is_external());
}

BOOST_FIXTURE_TEST_CASE(an_interval_that_reaches_the_far_bus_says_so, Substations) {
  const Changes changes = relays({"fault.distance=138 km"});
  const Located local = from_local(changes, {"--method", "takagi"});
  BOOST_TEST(local.covers(138));
  CHECK_CONTAINS(local.reason, "may lie beyond the far bus");
  const Located both = from_both(changes);
  BOOST_TEST(both.covers(138));
  BOOST_TEST(!contains(both.reason, "beyond"));
}

// The next line's echoes have the same delays as those of a fault 31 km from the recorder.
BOOST_FIXTURE_TEST_CASE(a_fault_on_the_next_line_competes_with_the_places, Substations) {
  BOOST_TEST(from_local({"fault.distance=31 km"}).error(31) < 0.3);
  BOOST_TEST(
      from_local({"fault.line=east", "fault.distance=31 km"}, {"--method", "tw-single"}).status ==
      "external");
}

BOOST_FIXTURE_TEST_CASE(the_waves_give_the_faulted_phases, Substations) {
  for (const std::string kind : {"AG", "BG", "CG", "AB", "BC", "CA"})
    BOOST_TEST(
        from_local({"fault.kind=" + kind, "fault.time=1.9 ms"}, {"--method", "tw-single"}).fault ==
        kind);
  // At some point on the wave, each of these faults begins like a simpler one.
  for (const std::string kind : {"ABC", "ABG"}) {
    for (int time = 1000; time < 3800; time += 700) {
      const Located answer = from_local(
          {"fault.kind=" + kind, "fault.time=" + std::to_string(time) + " us", "time.end=7 ms"},
          {"--method", "tw-single"});
      BOOST_TEST(answer.fault.empty(), kind << ' ' << time);
    }
  }
}

BOOST_FIXTURE_TEST_CASE(echoes_are_matched_between_ends_whose_clocks_differ, Substations) {
  const Located answer = from_both({"remote.clock_error=2.7 ms"});
  CHECK_CONTAINS(answer.by_method.at("tw-double").reason, "clocks are not in step");
  BOOST_TEST(answer.by_method.at("tw-matched").covers(52));
  BOOST_TEST(answer.error(52) < 0.3);
}

BOOST_FIXTURE_TEST_CASE(methods_without_a_place_are_folded_unless_asked_for, Substations) {
  std::vector<std::string> arguments{"locate", simulate(relays())[0], "--line", scenario};
  const std::string brief = command(arguments).out;
  CHECK_CONTAINS(brief, "No place from tw-double, ");
  BOOST_TEST(!contains(brief, "there is no record from the other end"));
  arguments.emplace_back("--all");
  CHECK_CONTAINS(command(arguments).out, "there is no record from the other end");
}

// A line file without c1 gives no wave speed, but that is not what stops these records.
BOOST_FIXTURE_TEST_CASE(a_refusal_names_the_real_obstacle, Substations) {
  const std::string line =
      write("line.yaml", "frequency: 60 Hz\nlength: 140 km\nz1: 0.06+0.48j ohm/km\n");
  const std::string record = simulate(relays())[0];
  CHECK_CONTAINS(locate({record}, write("bare.yaml", "length: 140 km\n")).reason, "add z1");
  CHECK_CONTAINS(locate({record}, line, {"--currents", "none"}).reason, "currents");
  CHECK_CONTAINS(locate({simulate(relays({"local.window=[38 ms, 47 ms]"}))[0]}, line).reason,
                 "too short");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
