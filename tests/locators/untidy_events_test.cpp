// Events that mislead simple locators, from tests/data/location and scenarios/hard.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

struct Cases : Scratch {
  /// A folder with a scenario and a line file; or a scenario that is its own line file.
  [[nodiscard]] Located locate_case(const std::string& name, std::size_t ends,
                                    const std::vector<std::string>& flags = {}) const {
    const std::string path = project_file("tests/data/location/" + name);
    const bool is_folder = !name.ends_with(".yaml");
    const std::string file = *this / "case.h5";
    BOOST_TEST_REQUIRE(
        command({"simulate", is_folder ? path + "/scenario.yaml" : path, "-o", file}).status == 0);
    std::vector<std::string> records{file + ":local", file + ":remote"};
    records.resize(ends);
    return locate(records, is_folder ? path + "/line.yaml" : path, flags);
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_untidy_events, Cases)

BOOST_AUTO_TEST_CASE(faults_on_the_line_are_located) {
  for (const auto& [name, ends, truth] : {std::tuple("evolving", 1U, 35.0),
                                          {"brief-fault", 1U, 26.9},
                                          {"brief-fault-two-ends", 2U, 111.7},
                                          {"cross-country", 2U, 34.3},
                                          {"length-error", 2U, 52},
                                          {"networks/ieee9.yaml", 1U, 48},
                                          {"networks/double_circuit.yaml", 1U, 143}})
    BOOST_TEST(locate_case(name, ends).covers(truth), name);
  BOOST_TEST(locate_case("far-end-waves/scenario.yaml", 1).covers(138.8));
  BOOST_TEST(locate_case("rolled-phases", 1, {"--currents", "ib,ic,ia"}).covers(110));
}

BOOST_AUTO_TEST_CASE(faults_on_other_lines_are_external) {
  for (const auto& [name, ends] : {std::pair("beyond-far-bus", 1U),
                                   {"reverse-located", 1U},
                                   {"external-ct-saturation", 2U},
                                   {"external-parallel", 2U}})
    BOOST_TEST(locate_case(name, ends).status == "external", name);
}

BOOST_AUTO_TEST_CASE(a_fault_current_that_cancels_the_load_is_no_trip) {
  const Located answer = locate_case("networks/load_cancelled.yaml", 2);
  BOOST_TEST(answer.covers(210));
  BOOST_TEST(answer.sequence() == "fault");
  BOOST_TEST(!answer.figures.contains("local.clearing_s"));
  BOOST_TEST(!answer.figures.contains("remote.clearing_s"));
}

// The benchmark runs 50 samples on four networks. Here each family has 3 samples on one.
BOOST_AUTO_TEST_CASE(the_hard_families_are_mostly_right_and_seldom_wrong) {
  std::map<std::string, std::map<std::string, int>> counts;
  for (const auto& entry : std::filesystem::directory_iterator(project_file("scenarios/hard"))) {
    if (!entry.is_regular_file()) continue;
    const std::string folder = *this / entry.path().stem().string();
    BOOST_TEST(run_study(entry.path(), folder, {"samples=3"}).size() == 12U);
    for (const Row& row : read_rows(folder + "/statistics.csv")) {
      if (row.at("key") != "ends") continue;
      for (const char* const column : {"cases", "right", "wrong"})
        counts[row.at("value")][column] += std::stoi(row.at(column));
    }
  }
  BOOST_TEST(counts["one"]["cases"] == 78);
  BOOST_TEST(counts["one"]["right"] >= 58);
  BOOST_TEST(counts["one"]["wrong"] <= 2);
  BOOST_TEST(counts["two"]["right"] >= 75);
  BOOST_TEST(counts["two"]["wrong"] <= 1);
}

// The town's load changes the angle of the far end's infeed by about 5 degrees. The locator is not
// told of this load.
BOOST_AUTO_TEST_CASE(a_load_at_the_far_bus_does_not_mislead_one_end) {
  const std::string scenario = "scenario=" + project_file("scenarios/hard/networks/short.yaml");
  int located = 0;
  for (const Row& row :
       run_study(project_file("scenarios/hard/high_resistance.yaml"), *this / "out",
                 {scenario, "record=relay", "ends=one", "samples=16"})) {
    if (row.at("status") != "located") continue;
    ++located;
    BOOST_TEST(std::abs(std::stod(row.at("error_km"))) <= std::stod(row.at("uncertainty_km")));
  }
  BOOST_TEST(located >= 8);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
