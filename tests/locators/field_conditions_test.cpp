// The locators under saturation, CCVT transients, bus capacitance and lines of several sections.
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

struct Score {
  int cases = 0;
  int located = 0;
  int outside_interval = 0;
  double worst = 0;  ///< km
};

std::map<std::string, Score> scores(const std::string& study, const Changes& changes) {
  const Scratch scratch;
  std::vector<std::string> arguments{"study", project_file(study), "-o", scratch / "out"};
  for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
  BOOST_TEST_REQUIRE(command(arguments).status == 0);
  std::map<std::string, Score> all;
  for (const Row& row : read_rows(scratch / "out/results.csv")) {
    Score& score = all[row.at("method")];
    ++score.cases;
    if (row.at("status") != "located") continue;
    const double error = std::abs(std::stod(row.at("estimate_km")) - std::stod(row.at("true_km")));
    ++score.located;
    score.outside_interval += error > std::stod(row.at("uncertainty_km")) ? 1 : 0;
    score.worst = std::max(score.worst, error);
  }
  return all;
}

// Saves the shipped substations' records as "a.h5", and returns the scenario as it was changed.
std::string simulate_substations(const Scratch& scratch, const Changes& changes) {
  std::string scenario = scratch.write(
      "a.yaml",
      to_yaml(document(read_file(project_file("scenarios/field/substations.yaml")), changes)));
  BOOST_TEST_REQUIRE(command({"simulate", scenario, "-o", scratch / "a.h5"}).status == 0);
  return scenario;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_field_conditions)

BOOST_AUTO_TEST_CASE(a_saturating_transformer_and_a_capacitive_bus_mislead_no_method) {
  const auto all =
      scores("scenarios/field/instruments.yaml",
             {"ct_a.knee_voltage=120 V", "local.voltage=cvt_a", "seed=7", "samples=40"});
  for (const char* const method : {"two-ended", "eriksson", "tw-double", "combined"}) {
    BOOST_TEST(all.at(method).located == 40, method);
    BOOST_TEST(all.at(method).worst < 1, method);
  }
  for (const auto& [method, score] : all) BOOST_TEST(score.outside_interval <= 2, method);
}

BOOST_AUTO_TEST_CASE(saturation_is_named_only_where_there_is_some) {
  const Scratch scratch;
  const std::string scenario = project_file("scenarios/field/substations.yaml");
  for (const std::string knee : {"100V", "2000V"}) {
    BOOST_TEST(
        command({"simulate", scenario, "-o", scratch / "a.h5", "--set", "ct_a.knee_voltage=" + knee,
                 "--set", "fault.distance=8km", "--set", "fault.inception_angle=20deg"})
            .status == 0);
    const Outcome outcome = command({"locate", scratch / "a.h5", "--line", scenario});
    BOOST_TEST(contains(outcome.out + outcome.err, "phase A saturates") == (knee == "100V"));
  }
}

BOOST_AUTO_TEST_CASE(a_series_capacitor_at_the_bus_misleads_no_phasor_method) {
  const Scratch scratch;
  const std::string line = simulate_substations(
      scratch, {"components.bank={type: series-capacitor, bus: A, line: line, reactance: 15 ohm}",
                "fault.distance=61 km"});
  const Outcome outcome = command(
      {"locate", scratch / "a.h5:local", scratch / "a.h5:remote", "--line", line, "--json"});
  BOOST_TEST(std::abs(nlohmann::json::parse(outcome.out)["distance_km"].get<double>() - 61) < 0.1);
  for (const auto& estimate : nlohmann::json(nlohmann::json::parse(outcome.out)["estimates"])) {
    if (estimate["status"] != "located" || contains(estimate["method"], "tw-")) continue;
    BOOST_TEST(std::abs(estimate["distance_km"].get<double>() - 61) <=
                   estimate["uncertainty_km"].get<double>(),
               estimate["method"]);
  }
  BOOST_TEST(!contains(outcome.err, "saturates"));
}

BOOST_AUTO_TEST_CASE(a_bus_that_rings_widens_the_interval_and_is_no_echo) {
  const Changes calm{
      "ct_a.knee_voltage=2000 V", "local.voltage=none", "locators=[tw-single, wavelet]",
      "time.end=90 ms",           "samples=30",         "seed=5"};
  for (const Changes& more :
       {Changes{"yard_a=none", "yard_b=none"},
        Changes{"components.trap={type: line-trap, bus: A, line: line, inductance: 1 mH, tuning: "
                "100 kHz, tuning_resistance: 600 ohm}"}}) {
    Changes changes = calm;
    changes.insert(changes.end(), more.begin(), more.end());
    const auto all = scores("scenarios/field/instruments.yaml", changes);
    BOOST_TEST(all.at("tw-single").located >= 5);
    BOOST_TEST(all.at("tw-single").outside_interval <= 2);
    BOOST_TEST(all.at("wavelet").worst < 3);
  }
}

BOOST_AUTO_TEST_CASE(a_record_from_the_far_end_turns_the_sections_round) {
  const Scratch scratch;
  const std::string sections =
      "[{length: 50 km, z1: 0.117+0.4j ohm/km, z0: 0.32+1.25j ohm/km, c1: 9 nF/km, c0: 5.6 nF/km}, "
      "{length: 10 km, z1: 0.04+0.13j ohm/km, z0: 0.17+0.09j ohm/km, c1: 170 nF/km, c0: 170 "
      "nF/km}]";
  simulate_substations(
      scratch, {"line={type: line, from: A, to: B, sections: " + sections + "}", "fault.kind=BC",
                "fault.distance=36.7 km", "fault.resistance=28 ohm"});
  std::vector<std::string> arguments{
      "locate",
      scratch / "a.h5:remote",
      scratch / "a.h5:local",
      "--json",
      "--line",
      scratch.write("line.yaml", "frequency: 50 Hz\nsections: " + sections)};
  CHECK_CONTAINS(command(arguments).err, "--from-far-end");
  arguments.emplace_back("--from-far-end");
  const Outcome outcome = command(arguments);
  BOOST_TEST(std::abs(nlohmann::json::parse(outcome.out)["distance_km"].get<double>() - 23.3) <
             0.5);
  BOOST_TEST(!contains(outcome.err, "saturates"));
}

BOOST_AUTO_TEST_CASE(faults_are_found_in_every_section) {
  const auto all =
      scores("scenarios/field/cable.yaml",
             {"fault.kind=[BG, CA]", "fault.distance={from: 5 km, to: 59 km, count: 16}"});
  BOOST_TEST(all.at("tw-double").located == 32);
  BOOST_TEST(all.at("tw-double").worst < 0.1);
  BOOST_TEST(all.at("tw-single").located > 16);
  BOOST_TEST(all.at("park").worst < 1);
  BOOST_TEST(all.at("two-ended").worst < 0.1);
  for (const auto& [method, score] : all) BOOST_TEST(score.outside_interval <= 2, method);
}

BOOST_AUTO_TEST_CASE(phasors_on_transposed_sections_are_exact_from_either_end) {
  const std::string hills =
      "line.sections.hills={length: 37 km, z1: 0.06+0.29j ohm/km, z0: 0.29+1.17j ohm/km, c1: 12.8 "
      "nF/km, c0: 7 nF/km}";
  for (const Changes& ends : {Changes{}, Changes{"local.bus=B", "remote.bus=A"}}) {
    Changes changes{hills, "engine=phasor", "locators=[two-ended, two-ended-newton, eriksson]"};
    changes.insert(changes.end(), ends.begin(), ends.end());
    for (const auto& [method, score] : scores("scenarios/field/cable.yaml", changes)) {
      BOOST_TEST(score.located == score.cases, method);
      BOOST_TEST(score.worst < 0.005, method);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_line_file_may_have_sections_and_a_tower) {
  const Scratch scratch;
  scratch.write("tower.yaml", read_file(project_file("scenarios/towers/double_circuit.yaml")));
  const std::string sections =
      "[{length: 20 km, geometry: tower.yaml}, {length: 6 km, z1: 0.04+0.13j ohm/km, z0: 0.2+0.3j "
      "ohm/km, "
      "c1: 170 nF/km, c0: 170 nF/km}]";
  const std::string line = scratch.write("line.yaml", "frequency: 50 Hz\nsections: " + sections);
  std::string scenario = read_file(project_file("scenarios/field/substations.yaml"));
  scenario.replace(scenario.find("    length: 92 km"),
                   scenario.find("  yard_a") - scenario.find("    length: 92 km"),
                   "    sections: " + sections + '\n');
  BOOST_TEST_REQUIRE(command({"simulate", scratch.write("a.yaml", scenario), "-o", scratch / "a.h5",
                              "--set", "fault.distance=22.5km"})
                         .status == 0);
  const auto answer = nlohmann::json::parse(
      command({"locate", scratch / "a.h5:local", scratch / "a.h5:remote", "--line", line, "--json"})
          .out);
  BOOST_TEST(std::abs(answer["distance_km"].get<double>() - 22.5) <
             answer["uncertainty_km"].get<double>());
  BOOST_TEST(answer["uncertainty_km"].get<double>() < 0.5);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
