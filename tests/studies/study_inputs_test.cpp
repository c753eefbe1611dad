// Ways to write a scenario or a study that must work, and slips that must be pointed out.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

struct StudyFolder : Scratch {
  [[nodiscard]] std::string study(const std::string& rest) const {
    write("line.yaml", maninjau());
    return write("study.yaml",
                 "scenario: line.yaml\nlocators: [wavelet]\nwaveforms: false\n" + rest);
  }
  [[nodiscard]] Outcome beside(const std::string& table) const {
    write("paper.csv", table);
    return command({"study",
                    study("published: paper.csv\nsweep: {fault.distance: [30 km, 46 km]}\n"), "-o",
                    *this / "out", "--overwrite"});
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_inputs, StudyFolder)

BOOST_AUTO_TEST_CASE(a_faults_distance_may_be_a_share_of_its_line) {
  BOOST_TEST(values(record_of(maninjau(), {"fault.distance=25 %"}), "ia") ==
             values(record_of(maninjau(), {"fault.distance=23 km"}), "ia"));
  CHECK_CONTAINS(refusal([] { record_of(maninjau(), {"fault.distance=101%"}); }),
                 "a line ends at 100 %");
  BOOST_TEST_REQUIRE(
      command({"study", study("sweep: {fault.distance: {from: 25 %, to: 75 %, count: 3}}\n"), "-o",
               *this / "out"})
          .status == 0);
  const std::vector<Row> rows = read_rows(*this / "out/results.csv");
  BOOST_TEST(rows.at(2).at("true_km") == "69");
  BOOST_TEST(std::abs(std::stod(rows.at(2).at("estimate_km")) - 69) < 0.5);
}

BOOST_AUTO_TEST_CASE(a_study_takes_its_defaults_from_the_one_that_it_is_like) {
  std::ignore = study("sweep: {fault.kind: [AG, BC], fault.resistance: [2 ohm, 9 ohm]}\n");
  const std::string child = write(
      "child.yaml", "like: study.yaml\nsweep: {fault.resistance: , fault.distance: [25 %]}\n");
  BOOST_TEST_REQUIRE(command({"study", child, "-o", *this / "out"}).status == 0);
  const std::vector<Row> rows = read_rows(*this / "out/results.csv");
  BOOST_TEST_REQUIRE(rows.size() == 2U);
  BOOST_TEST(rows[1].at("fault.kind") == "BC");
  BOOST_TEST(rows[1].at("true_km") == "23");
  BOOST_TEST(!rows[1].contains("fault.resistance"));

  const auto error_of = [this](const std::string& like) {
    return command({"study", write("bad.yaml", "like: " + like + '\n'), "-o", *this / "bad"}).err;
  };
  CHECK_CONTAINS(error_of("line.yaml"), "that file is no study");
  CHECK_CONTAINS(error_of("child.yaml"), R"(cannot have "like")");
  CHECK_CONTAINS(error_of("bad.yaml"), R"(cannot have "like")");
  CHECK_CONTAINS(error_of("missing.yaml"), "missing.yaml");
}

BOOST_AUTO_TEST_CASE(a_flag_puts_a_study_on_another_scenario) {
  const std::string file = study("sweep: {fault.distance: [25 %]}\n");
  BOOST_TEST_REQUIRE(command({"study", file, "-o", *this / "out", "--set",
                              "scenario=" + project_file("scenarios/substations.yaml")})
                         .status == 0);
  BOOST_TEST(read_rows(*this / "out/results.csv").at(0).at("true_km") == "35");
}

// The second line file is 20 % too long, so that its answers miss.
BOOST_AUTO_TEST_CASE(right_and_wrong_answers_are_counted) {
  const std::string file = study(
      "sweep: {locator_line.error.length: [0 %, 20 %], fault.distance: [60 km, 70 km, 80 km]}\n"
      "report: {summary: [], verdicts: true}\n");
  const Outcome outcome = command({"study", file, "-o", *this / "out"});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  CHECK_CONTAINS(outcome.out, "right  wrong");
  const Row all = read_rows(*this / "out/statistics.csv").at(0);
  BOOST_TEST(all.at("right") == "3");
  BOOST_TEST(all.at("wrong") == "3");
}

BOOST_AUTO_TEST_CASE(a_share_of_a_feeder_is_one_of_the_way_to_its_bus) {
  const std::string feeder = project_file("tests/data/simulation/laterals/i13.yaml");
  const Outcome outcome =
      command({"faults", feeder, "--set",
               "components.x={type: fault, line: f, toward: 633, distance: 50 %, kind: AG}"});
  CHECK_CONTAINS(outcome.out, "0.381");  // Half of 2500 ft.
}

BOOST_AUTO_TEST_CASE(every_bus_is_faulted_on_the_phases_that_it_has) {
  const std::string feeder = project_file("tests/data/simulation/laterals/i13.yaml");
  BOOST_TEST_REQUIRE(command({"faults", feeder, "-o", *this / "all.csv"}).status == 0);
  std::map<std::string, std::string> kinds;
  for (const Row& row : read_rows(*this / "all.csv"))
    kinds[row.at("place")] += row.at("kind") + ' ';
  BOOST_TEST(kinds["f/611"] == "CG ");
  BOOST_TEST(kinds["f/645"] == "BC BG ");
  BOOST_TEST(kinds["f/646"] == "BC BG ");
  BOOST_TEST(kinds["f/684"] == "CA AG ");
  BOOST_TEST(kinds["f/671"] == "ABC AG ");
  CHECK_CONTAINS(command({"faults", feeder, "--kind", "AG"}).err, "f/611, f/645, f/646");
}

BOOST_AUTO_TEST_CASE(check_finds_faults_that_start_after_the_record_ends) {
  const Outcome all = command({"check", study("sweep: {fault.time: [1 s, 2 s]}\n")});
  BOOST_TEST(all.status == 2);
  CHECK_CONTAINS(all.err, "no case has a fault in its record");
  const Outcome some = command({"check", study("sweep: {fault.time: [5 ms, 2 s]}\n")});
  BOOST_TEST(some.status == 0);
  CHECK_CONTAINS(some.err, R"("fault" does not act before the recording ends)");
  // The cosine of phase A is 270 degrees into its sine at 10 ms, and next at 30 ms.
  const std::string late = "set: {fault.time: 15 ms}\nsweep: {fault.inception_angle: [270 deg]}\n";
  BOOST_TEST(command({"check", study(late)}).status == 2);
  BOOST_TEST(command({"check", study("sweep: {fault.time: [5 ms]}\n")}).err == "");
}

BOOST_AUTO_TEST_CASE(a_published_table_matches_in_any_letter_case_or_says_why_not) {
  for (const std::string header : {"DISTANCE_KM,ESTIMATE_KM", "Distance [KM],Estimate km"})
    CHECK_CONTAINS(beside(header + "\n30,31.234\n46,47.567\n").out, "47.567");
  CHECK_CONTAINS(
      beside("DISTANCE,ESTIMATE_KM\n30,31\n46,47\n").out,
      "its column distance has values such as 30, and fault.distance has values such as 30000");
  CHECK_CONTAINS(beside("PLACE_KM,ESTIMATE_KM\n30,31\n46,47\n").out,
                 "no swept key is named like place_km");
  CHECK_CONTAINS(beside("distance_km,method,estimate_km\n30,dwt,31\n").out, R"(Its method "dwt")");
  CHECK_CONTAINS(command({"check", *this / "study.yaml"}).err, R"(Its method "dwt")");
}

BOOST_AUTO_TEST_CASE(a_damaged_number_in_stored_results_is_not_read_as_none) {
  const Changes run{"study", study("sweep: {fault.distance: [30 km]}\n"), "-o", *this / "out"};
  BOOST_TEST_REQUIRE(command(run).status == 0);
  std::string results = read_file(*this / "out/results.csv");
  const std::string error = read_rows(*this / "out/results.csv").at(0).at("error_km");
  write("out/results.csv", results.replace(results.rfind(error), 1, "x"));
  CHECK_CONTAINS(command(run).err, "it is not as the study wrote it");
}

BOOST_AUTO_TEST_CASE(a_list_of_maps_is_merged_with_the_first_one_winning) {
  BOOST_TEST(
      command({"check", project_file("tests/data/records/yaml-merge-list/merge.yaml")}).status ==
      0);
  const Entry merged =
      document("a: &a {x: 1, y: 2}\nb: &b {y: 3, z: 4}\nc: {<<: [*a, *b], x: 5}\n");
  std::string pairs;
  for (const Entry& child : merged.find("c")->children) pairs += child.key + child.text;
  BOOST_TEST(pairs == "x5y2z4");
  CHECK_CONTAINS(refusal([] { document("c: {<<: [7]}\n"); }), "takes a map or a list of maps");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
