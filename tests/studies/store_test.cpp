// Studies that are stopped, damaged, divided and run again. tools/dataset_test.py kills real ones.
#include <boost/test/unit_test.hpp>
#include <fstream>

#include "records/base/version.hpp"
#include "records/files/record_files.hpp"
#include "studies/store/campaign.hpp"
#include "studies/sweep/survey.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

namespace fs = std::filesystem;

struct Store : StudyScratch {
  [[nodiscard]] Study surveyed() const {
    Study study =
        read_study(read_yaml_file(write("study.yaml", "scenario: line.yaml\n" + noisy_study)));
    survey(study);
    return study;
  }

  void stop_after(std::size_t cases, const std::string& folder = "out") const {
    StudyCallbacks callbacks;
    callbacks.advance = [&cases] {
      if (--cases == 0) throw InputError("stopped");
    };
    CHECK_CONTAINS(refusal([&] { run_study(surveyed(), *this / folder, {true}, {1}, callbacks); }),
                   "--resume");
  }

  void check_as_unbroken(const std::string& folder = "out") const {
    BOOST_TEST_REQUIRE(run(noisy_study, "unbroken").status == 0);
    BOOST_TEST(names(folder) == names("unbroken"), boost::test_tools::per_element());
    BOOST_TEST(read_file(*this / (folder + "/results.csv")) ==
               read_file(*this / "unbroken/results.csv"));
    for (std::size_t number = 0; number < 80; ++number) {
      BOOST_TEST((values(read_record(*this / (folder + "/waveforms.h5"), {number}), "ic") ==
                  values(read_record(*this / "unbroken/waveforms.h5", {number}), "ic")));
    }
  }
};

void spoil(const fs::path& file, double share) {
  std::fstream stream(file, std::ios::in | std::ios::out | std::ios::binary);
  stream.seekp(static_cast<std::streamoff>(share * static_cast<double>(fs::file_size(file))));
  stream << std::string(20000, 'x');
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_store, Store)

BOOST_AUTO_TEST_CASE(a_resumed_study_runs_only_what_is_missing) {
  stop_after(30);
  stop_after(21);
  CHECK_CONTAINS(run(noisy_study).err, "add --resume");
  BOOST_TEST(run_study(surveyed(), *this / "out", {true}, {}).cases_run == 29U);
  BOOST_TEST(run(noisy_study).status == 0);
  check_as_unbroken();
}

BOOST_AUTO_TEST_CASE(what_is_cut_short_or_damaged_is_run_again) {
  stop_after(50);
  const fs::path journal = parts_in(*this / "out").at(0);
  fs::resize_file(journal, fs::file_size(journal) - 9);
  spoil(waveforms_of_part(journal), 0.4);
  const std::size_t again = run_study(surveyed(), *this / "out", {true}, {}).cases_run - 30;
  BOOST_TEST((again == 2 || again == 3), again);
  BOOST_TEST(run(noisy_study).status == 0);
  check_as_unbroken();
}

BOOST_AUTO_TEST_CASE(a_case_without_its_rows_counts_as_missing) {
  stop_after(79);
  const Study study = surveyed();
  std::vector<bool> done(80);
  mark_cases(parts_in(*this / "out").at(0), study, done);
  const auto missing = static_cast<std::size_t>(std::ranges::find(done, false) - done.begin());
  Journal(*this / "out/parts/other.journal", {std::string(program_version()), study.resolved()})
      .add({missing});
  CHECK_CONTAINS(command({"merge", *this / "out"}).err, "1 of the 80 cases are missing");
}

BOOST_AUTO_TEST_CASE(a_stop_between_the_last_renames_costs_no_case) {
  stop_after(80);
  write("out/parts/overwrite.bewley-lock", "");  // The first thing that the renaming does.
  fs::rename(waveforms_of_part(parts_in(*this / "out").at(0)), *this / "out/waveforms.h5");
  BOOST_TEST(run_study(surveyed(), *this / "out", {true}, {}).cases_run == 0U);
  BOOST_TEST(run(noisy_study).status == 0);
  check_as_unbroken();
}

BOOST_AUTO_TEST_CASE(a_changed_study_is_not_resumed_but_a_changed_report_is) {
  stop_after(10);
  const std::vector<std::string> before = names("out/parts");
  const Outcome refused = run(noisy_study, "out", {"--resume", "--set", "line.r1=0.2ohm/km"});
  BOOST_TEST(refused.status == 2);
  CHECK_CONTAINS(refused.err, "the study has changed in scenario.components.line.r1");
  CHECK_CONTAINS(run(noisy_study, "out", {"--resume", "--set", "seed=4"}).err, "changed in seed");
  BOOST_TEST(names("out/parts") == before);
  CHECK_CONTAINS(run(noisy_study + "report: {by: local.snr}", "out", {"--resume"}).err,
                 "10 cases kept, 70 cases to run");
}

BOOST_AUTO_TEST_CASE(finished_results_are_printed_again_and_not_touched) {
  const Outcome first = run(noisy_study);
  const auto written = fs::last_write_time(*this / "out/results.csv");
  const Outcome again = run(noisy_study);
  BOOST_TEST(again.out == first.out);
  CHECK_CONTAINS(again.err, "none was run");
  CHECK_CONTAINS(run(noisy_study + "report: {bins: 2}").err, "statistics.csv is kept");
  BOOST_TEST((fs::last_write_time(*this / "out/results.csv") == written));
  fs::resize_file(*this / "out/results.csv",
                  read_file(*this / "out/results.csv").find("\n41,") + 1);
  CHECK_CONTAINS(run(noisy_study).err, "from case 41 on");
}

BOOST_AUTO_TEST_CASE(files_of_the_users_own_are_neither_replaced_nor_removed) {
  fs::create_directories(*this / "out/parts");
  write("out/parts/gear.part", "mine");
  write("out/statistics.csv", "mine");
  CHECK_CONTAINS(run(noisy_study).err, "statistics.csv, which this study would replace");
  BOOST_TEST(read_file(*this / "out/statistics.csv") == "mine");
  BOOST_TEST(run(noisy_study, "out", {"--overwrite"}).status == 0);
  BOOST_TEST(read_file(*this / "out/parts/gear.part") == "mine");
}

BOOST_AUTO_TEST_CASE(parts_alone_give_no_leave_to_replace_results) {
  stop_after(10);
  write("out/results.csv", "mine");
  BOOST_TEST(run(noisy_study, "out", {"--resume"}).status == 2);
  BOOST_TEST(read_file(*this / "out/results.csv") == "mine");
}

BOOST_AUTO_TEST_CASE(a_study_whose_waveforms_are_gone_is_not_called_finished) {
  BOOST_TEST_REQUIRE(run(noisy_study).status == 0);
  fs::remove(*this / "out/waveforms.h5");
  CHECK_CONTAINS(run(noisy_study).err, "add --overwrite to run the study again");
}

BOOST_AUTO_TEST_CASE(a_folder_takes_one_run_at_a_time) {
  const Study study = surveyed();
  const StudyFolder held(*this / "out", study, {false, false, Share{0, 2}});
  CHECK_CONTAINS(run(noisy_study).err, "another run is writing there");
  CHECK_CONTAINS(run(noisy_study, "out", {"--shard", "1/2"}).err, "another run is writing there");
  BOOST_TEST(run(noisy_study, "out", {"--shard", "2/2"}).status == 0);
}

BOOST_AUTO_TEST_CASE(shards_merge_from_one_folder_or_several_and_a_missing_one_is_named) {
  for (const std::string shard : {"0/3", "1/3"})
    BOOST_TEST_REQUIRE(run(noisy_study, "out", {"--shard", shard}).status == 0);
  const Outcome early = command({"merge", *this / "out"});
  BOOST_TEST(early.status == 2);
  CHECK_CONTAINS(early.err, "28 of the 80 cases are missing (of --shard 2/3)");
  BOOST_TEST_REQUIRE(run(noisy_study, "other", {"--shard", "2/3", "--set", "seed=9"}).status == 0);
  CHECK_CONTAINS(command({"merge", *this / "out", *this / "other"}).err, "changed in seed");
  BOOST_TEST_REQUIRE(run(noisy_study, "second", {"--shard", "2/3"}).status == 0);
  const Outcome merged = command({"merge", *this / "out", *this / "second"});
  BOOST_TEST(merged.out == run(noisy_study, "unbroken").out);
  BOOST_TEST(parts_in(*this / "second").size() == 1U);
  check_as_unbroken();
  CHECK_CONTAINS(run(noisy_study, "bad", {"--shard", "4/3"}).err, "it must be I/N");
}

BOOST_AUTO_TEST_CASE(a_merge_prints_the_published_table_without_its_file) {
  write("paper.csv", "distance_km,estimate_km\n30,28.5\n");
  BOOST_TEST_REQUIRE(
      run("sweep: {fault.distance: [30 km]}\nlocators: wavelet\npublished: paper.csv", "out",
          {"--shard", "1/1"})
          .status == 0);
  fs::remove(*this / "paper.csv");
  CHECK_CONTAINS(command({"merge", *this / "out"}).out, "28.500");
}

BOOST_AUTO_TEST_CASE(a_case_is_simulated_again_and_located_from_the_file_alone) {
  BOOST_TEST_REQUIRE(run("set: {local.snr: 60 dB}\nsweep: {line.length: [92 km, 70 km], "
                         "fault.distance: [20 km, 50 km]}\n"
                         "locators: wavelet\ncompression: gzip")
                         .status == 0);
  fs::remove(*this / "line.yaml");
  const std::string dataset = *this / "out/waveforms.h5";
  BOOST_TEST_REQUIRE(
      command({"simulate", dataset, "--case", "3", "-o", *this / "again.h5"}).status == 0);
  BOOST_TEST_REQUIRE(command({"simulate", *this / "again.h5", "-o", *this / "third.h5"}).status ==
                     0);
  const std::vector<double> saved = values(read_record(dataset, {3}), "ia");
  BOOST_TEST(largest_difference(values(read_record(*this / "third.h5"), "ia"), saved) <
             1e-7 * largest(saved));
  CHECK_CONTAINS(command({"locate", dataset, "--case", "3", "--method", "wavelet", "--json"}).out,
                 "\"distance_km\": " + rows()[3].at("estimate_km").substr(0, 5));
  CHECK_CONTAINS(command({"simulate", dataset, "--case", "4"}).err, "the cases are 0 to 3");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
