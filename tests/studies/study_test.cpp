// Sweeps, their results and their reports.
#include "studies/definition/study.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "records/files/record_files.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

std::vector<double> draws(const std::string& distribution) {
  return drawn(study_of("samples: 20000\nsweep: {fault.distance: " + distribution + "}"), 0, 1e3);
}

double share_below(const std::vector<double>& values, double bound) {
  return static_cast<double>(
             std::ranges::count_if(values, [bound](double value) { return value < bound; })) /
         static_cast<double>(values.size());
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_study, StudyScratch)

BOOST_AUTO_TEST_CASE(results_have_a_row_per_case_and_method_with_values_in_si) {
  const Outcome outcome = run(R"(
sweep:
  fault.kind: [AG, BC]
  fault.distance: {from: 20 km, to: 70 km, count: 3}
  line.r1: [0.2 ohm/km]
locators: [wavelet, {method: wavelet, wavelet: sym4, name: symlet}]
)");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(read_file(*this / "out/results.csv")
                 .starts_with("case,fault.kind,fault.distance,line.r1,method,status,true_km,"
                              "estimate_km,error_percent,"));
  BOOST_TEST_REQUIRE(rows().size() == 12U);
  const Row row = rows()[11];
  BOOST_TEST(row.at("case") == "5");
  BOOST_TEST(row.at("fault.kind") == "BC");
  BOOST_TEST(row.at("fault.distance") == "70000");
  BOOST_TEST(row.at("line.r1") == "0.0002");
  BOOST_TEST(row.at("method") == "symlet");
  BOOST_TEST(row.at("true_km") == "70");
  BOOST_TEST(std::abs(std::stod(row.at("estimate_km")) - 70) < 0.1);
  BOOST_TEST(rows()[2].at("fault.distance") == "45000");
}

BOOST_AUTO_TEST_CASE(distributions_have_their_quantiles) {
  BOOST_TEST(std::abs(share_below(draws("{uniform: [10 km, 90 km]}"), 30) - 0.25) < 0.01);
  BOOST_TEST(std::abs(share_below(draws("{log_uniform: [1 km, 81 km]}"), 3) - 0.25) < 0.01);
  BOOST_TEST(std::abs(share_below(draws("{normal: [40 km, 6 km]}"), 46) - 0.8413) < 0.01);
  BOOST_TEST(std::abs(share_below(draws("{choice: [5 km, 7 km, 9 km]}"), 6) - 1.0 / 3) < 0.01);
}

BOOST_AUTO_TEST_CASE(threads_and_lanes_change_nothing) {
  BOOST_TEST_REQUIRE(run(noisy_study, "one", {"--jobs", "1", "--lanes", "1"}).status == 0);
  BOOST_TEST_REQUIRE(run(noisy_study, "many", {"--jobs", "3"}).status == 0);
  BOOST_TEST(read_file(*this / "one/results.csv") == read_file(*this / "many/results.csv"));
  for (std::size_t number = 0; number < 80; number += 7) {
    BOOST_TEST(
        largest_difference(values(read_record(*this / "one/waveforms.h5", {number}), "ib"),
                           values(read_record(*this / "many/waveforms.h5", {number}), "ib")) == 0);
  }
}

BOOST_AUTO_TEST_CASE(more_samples_keep_the_earlier_cases_and_another_seed_does_not) {
  BOOST_TEST_REQUIRE(run(noisy_study, "few", {"--set", "samples=2"}).status == 0);
  BOOST_TEST_REQUIRE(run(noisy_study, "more", {"--set", "samples=3"}).status == 0);
  BOOST_TEST_REQUIRE(run(noisy_study, "other", {"--set", "samples=2", "--set", "seed=4"}).status ==
                     0);
  BOOST_TEST(
      read_file(*this / "more/results.csv").starts_with(read_file(*this / "few/results.csv")));
  BOOST_TEST(rows("few")[0].at("true_km") != rows("other")[0].at("true_km"));
}

BOOST_AUTO_TEST_CASE(cases_that_differ_in_a_recorder_share_a_simulation_but_not_their_noise) {
  CHECK_CONTAINS(run(noisy_study).err, "80 cases from 20 simulations");
  CHECK_CONTAINS(run("set: {local.snr: 60 dB}\nsamples: 3", "noise").err,
                 "3 cases from 1 simulation");
  BOOST_TEST(largest_difference(values(read_record(*this / "noise/waveforms.h5", {0}), "va"),
                                values(read_record(*this / "noise/waveforms.h5", {1}), "va")) > 0);
}

BOOST_AUTO_TEST_CASE(each_saved_case_is_the_simulation_of_its_values) {
  // No key alone makes the longest record, so the file must grow for it.
  BOOST_TEST_REQUIRE(
      run("sweep: {local.rate: [100 kHz, 1 MHz], time.end: [11 ms, 13 ms]}").status == 0);
  std::size_t number = 0;
  for (const std::string rate : {"100 kHz", "1 MHz"}) {
    for (const std::string end : {"11 ms", "13 ms"}) {
      const Record saved = read_record(*this / "out/waveforms.h5", {number++});
      const Record alone = record_of(maninjau(), {"local.rate=" + rate, "time.end=" + end});
      BOOST_TEST(largest_difference(saved.time, alone.time) == 0);
      BOOST_TEST(largest_difference(values(saved, "ia"), values(alone, "ia")) <
                 1e-7 * largest(values(alone, "ia")));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_resolved_study_runs_by_itself_to_the_same_results) {
  BOOST_TEST_REQUIRE(run(noisy_study, "out", {"--set", "fault.resistance=9 ohm"}).status == 0);
  std::filesystem::remove(*this / "line.yaml");
  BOOST_TEST_REQUIRE(
      command({"study", *this / "out/resolved.yaml", "-o", *this / "again"}).status == 0);
  BOOST_TEST(read_file(*this / "out/results.csv") == read_file(*this / "again/results.csv"));
}

BOOST_AUTO_TEST_CASE(a_draw_that_cannot_be_simulated_is_a_row_with_its_reason) {
  const Outcome outcome =
      run("sweep: {fault.distance: {normal: [88 km, 9 km]}}\nsamples: 12\nlocators: wavelet");
  BOOST_TEST(outcome.status == 1);
  CHECK_CONTAINS(outcome.err, "of them failed");
  std::set<bool> kinds;
  for (const Row& row : rows()) {
    const bool is_beyond = std::stod(row.at("fault.distance")) > 92e3;
    kinds.insert(is_beyond);
    BOOST_TEST((row.at("status") == "failed") == is_beyond);
    BOOST_TEST(row.at("reason").starts_with("fault.distance is ") == is_beyond);
  }
  BOOST_TEST(kinds.size() == 2U);
}

BOOST_AUTO_TEST_CASE(set_takes_the_place_of_a_swept_key) {
  const std::string study =
      "sweep: {fault.distance: [30 km, 60 km], local.window: [[9 ms, 12 ms], [0, 13 ms]]}";
  BOOST_TEST_REQUIRE(
      run(study, "one", {"--set", "fault.distance=12km", "--set", "local.window=[8ms, 11ms]"})
          .status == 0);
  BOOST_TEST(rows("one").size() == 1U);
  BOOST_TEST(rows("one")[0].at("true_km") == "12");
  BOOST_TEST_REQUIRE(run(study, "list", {"--set", "fault.distance=[1km, 2km, 3km]"}).status == 0);
  BOOST_TEST(rows("list").size() == 6U);
}

BOOST_AUTO_TEST_CASE(the_long_form_of_an_address_is_the_same_key) {
  const std::string study = "sweep:\n  fault.distance: [30 km, 60 km]\n";
  BOOST_TEST_REQUIRE(run(study, "out", {"--set", "components.fault.distance=12km"}).status == 0);
  BOOST_TEST(rows().size() == 1U);
  BOOST_TEST(rows()[0].at("fault.distance") == "12000");
  CHECK_CONTAINS(run(study + "  components.fault.distance: [5 km]", "twice").err, "would undo");
}

BOOST_AUTO_TEST_CASE(a_wrong_combination_fails_alone_in_whichever_order) {
  for (const std::string lengths : {"[50 km, 92 km]", "[92 km, 50 km]"}) {
    BOOST_TEST(run("sweep: {fault.distance: [60 km, 30 km], line.length: " + lengths + "}", lengths)
                   .status == 1);
    BOOST_TEST(std::ranges::count(rows(lengths), "failed",
                                  [](const Row& row) { return row.at("status"); }) == 1);
  }
}

BOOST_AUTO_TEST_CASE(the_truth_is_measured_from_the_recorders_end_and_a_healthy_case_has_none) {
  BOOST_TEST_REQUIRE(run("set: {local.bus: B, local.voltage: none}\nsweep: {fault.kind: [AG, "
                         "none]}\nlocators: wavelet")
                         .status == 0);
  BOOST_TEST(rows()[0].at("true_km") == "62");
  BOOST_TEST(std::stod(rows()[0].at("error_percent")) < 0.1);
  BOOST_TEST(rows()[1].at("true_km") == "");
  BOOST_TEST(rows()[1].at("status") == "no_fault");
}

BOOST_AUTO_TEST_CASE(a_different_study_does_not_overwrite_results_unasked) {
  BOOST_TEST_REQUIRE(run("sweep: {fault.kind: [AG, BC]}").status == 0);
  const std::string first = read_file(*this / "out/results.csv");
  BOOST_TEST(run("sweep: {fault.kind: [AG, BC]}").status == 0);
  const std::string other = "sweep: {fault.kind: [CG]}\nwaveforms: false";
  const Outcome refused = run(other);
  BOOST_TEST(refused.status == 2);
  CHECK_CONTAINS(refused.err, "--overwrite");
  BOOST_TEST(read_file(*this / "out/results.csv") == first);
  BOOST_TEST(run(other, "out", {"--overwrite"}).status == 0);
  BOOST_TEST(
      (names("out") == std::vector<std::string>{"report.html", "resolved.yaml", "results.csv"}));
}

BOOST_AUTO_TEST_CASE(published_values_stand_beside_their_own_cases_and_change_nothing) {
  const std::string study =
      "sweep: {cvt.stray: [false, true], fault.distance: [30 km, 60 km]}\nlocators: wavelet\n";
  write("paper.csv",
        "Table 7\n\nstray_capacitance;Distance_km;estimate_km\nyes;60;61,25\nno;30,0;28,5\n");
  const Outcome outcome = run(study + "published: paper.csv", "beside");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  const auto line_with = [&](const std::string& text) {
    const std::size_t start = outcome.out.rfind('\n', outcome.out.find(text)) + 1;
    return outcome.out.substr(start, outcome.out.find('\n', start) - start);
  };
  CHECK_CONTAINS(line_with("61.250"), "true           60 km");
  CHECK_CONTAINS(line_with("28.500"), "false           30 km");
  BOOST_TEST_REQUIRE(run(study).status == 0);
  BOOST_TEST(read_file(*this / "out/results.csv") == read_file(*this / "beside/results.csv"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
