// Scoring a saved dataset, tables of estimates, splits in reports, forced answers, and tables for
// print.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/base/strings.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

// 240 cases on a line of 92 km, of which some are healthy.
const std::string dataset_study = R"(
set: {local.window: [9.7 ms, 11 ms], local.current_noise: 0.2 A}
sweep:
  fault.kind: {choice: [AG, BC, none], weights: [2, 2, 1]}
  fault.distance: {uniform: [5 km, 87 km]}
  local.rate: [500 kHz, 1 MHz]
samples: 120
splits: {train: 60 %, test: 40 %}
locators: [wavelet, tw-single]
features: [rms, arrivals]
)";

struct Scored : StudyScratch {
  Scored() { BOOST_TEST_REQUIRE(run(dataset_study).status == 0); }

  [[nodiscard]] Outcome score(std::vector<std::string> flags,
                              const std::string& folder = "scores") const {
    flags.insert(flags.begin(), {"score", *this / "out", "-o", *this / folder});
    return command(flags);
  }

  // Each fault of the test split is 0.92 km too far. Those beyond 60 km have no estimate.
  [[nodiscard]] std::string estimates(int first_case = 0) const {
    std::string text = "case,estimate_km\n";
    for (const Row& row : rows("out", "features.csv")) {
      if (row.at("split") != "test") continue;
      const double truth = row.at("true_km").empty() ? NAN : std::stod(row.at("true_km"));
      text += fmt::format("{},{}\n", std::stoi(row.at("case")) + first_case,
                          truth < 60 ? fmt::format("{}", truth + 0.92) : "NaN");
    }
    return write("my model.csv", text);
  }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(studies_scoring)

BOOST_FIXTURE_TEST_CASE(a_score_gives_the_studys_own_rows_and_features, Scored) {
  for (const std::string jobs : {"1", "2"}) {
    const Outcome outcome =
        score({"--locators", "wavelet,tw-single", "--features", "rms,arrivals", "-j", jobs}, jobs);
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
    for (const std::string name : {"/results.csv", "/features.csv", "/statistics.csv"})
      BOOST_TEST((read_file(*this / (jobs + name)) == read_file(*this / ("out" + name))), name);
  }
}

BOOST_FIXTURE_TEST_CASE(a_table_of_estimates_is_scored_on_its_split, Scored) {
  const std::vector<std::string> flags{"--locators", estimates() + ",wavelet", "--split", "test"};
  const Outcome outcome = score(flags);
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  CHECK_CONTAINS(outcome.out, "Only the test cases are counted");
  BOOST_TEST(rows("scores").size() == 2 * 96U);
  double faults = 0;
  double near = 0;
  for (const Row& row : rows("scores")) {
    BOOST_TEST(row.at("split") == "test");
    if (row.at("method") != "my model" || row.at("true_km").empty()) continue;
    ++faults;
    near += std::stod(row.at("true_km")) < 60 ? 1 : 0;
  }
  BOOST_TEST(command({"table", *this / "scores", "-o", *this / "table.csv"}).status == 0);
  for (const Row& all : {read_rows(*this / "table.csv")[0], rows("scores", "statistics.csv")[0]}) {
    BOOST_TEST(std::stod(all.at("mean_percent")) == 1, boost::test_tools::tolerance(1e-8));
    BOOST_TEST(std::stod(all.at("located_percent")) == 100 * near / faults,
               boost::test_tools::tolerance(1e-9));
  }
  BOOST_TEST(rows("scores", "statistics.csv")[0].at("wrong") == "0");  // It states no interval.
  BOOST_TEST(score(flags).out == outcome.out);
  write("my model.csv", "case,estimate_km\n0,12\n");
  CHECK_CONTAINS(score(flags).err, "the code or the data of the locator \"my model\"");
  CHECK_CONTAINS(command({"study", *this / "scores/resolved.yaml", "-o", *this / "again"}).err,
                 "which a study file does not hold");
}

BOOST_FIXTURE_TEST_CASE(bad_tables_and_changes_are_refused_and_nothing_is_lost, Scored) {
  CHECK_CONTAINS(score({"--locators", estimates(1)}).err, "count from");
  CHECK_CONTAINS(score({"--locators", estimates()}, "all").err, "has no row for 144 cases");
  for (const auto& [text, cause] :
       {std::pair("case,estimate_km\n3,5\n3,6\n",
                  "bad.csv:3:1: case is \"3\", but that case has an estimate already"),
        {"case,estimate_km\n240,5\n", "from 0 to 239"},
        {"case,estimate_km\n2.5,5\n", "whole numbers"},
        {"case,estimate_km\n2,far\n", "must be a number"},
        {"case,km\n2,5\n", "no column \"estimate_km\""},
        {"case,estimate\n2,5\n", "no unit is known"},
        {"2,5\n3,6\n", "a column called case"}})
    CHECK_CONTAINS(score({"--locators", write("bad.csv", text)}).err, cause);
  CHECK_CONTAINS(score({}).err, "name the locators");
  CHECK_CONTAINS(score({"--locators", "takagi", "--set", "local.rate=1kHz"}).err,
                 "without simulating again");
  CHECK_CONTAINS(score({"--locators", "takagi", "--split", "validation"}).err,
                 "no case is in that split");
  CHECK_CONTAINS(score({"--locators", "takagi", "--overwrite"}, "out").err, "holds a dataset");
  CHECK_CONTAINS(command({"table", *this / "out", "-o", *this / "out/results.csv"}).err,
                 "study's own files");
  BOOST_TEST(rows().size() == 480U);
  BOOST_TEST(score({"--locators", "wavelet"}).status == 0);
}

BOOST_FIXTURE_TEST_CASE(a_score_may_give_the_locators_wrong_line_data, Scored) {
  BOOST_TEST(
      score({"--locators", "wavelet", "--set", "locator_line.error.wave_speed=-4 %"}).status == 0);
  int checked = 0;
  for (const Row& row : rows("scores")) {
    if (row.at("status") != "located" || !contains(row.at("reason"), "came from the fault"))
      continue;
    BOOST_TEST(std::abs(std::stod(row.at("estimate_km")) - 0.96 * std::stod(row.at("true_km"))) <
               0.4);
    ++checked;
  }
  BOOST_TEST(checked > 30);
}

BOOST_FIXTURE_TEST_CASE(a_report_is_grouped_by_the_split_or_limited_to_one, Scored) {
  const auto count_in = [](const std::string& text, const std::string& start) {
    std::string line = text.substr(text.find('\n' + start) + 1);
    line = line.substr(line.find("wavelet") + 7);
    return std::stoi(line);
  };
  const std::string grouped = run(dataset_study + "report: {by: [split]}").out;
  BOOST_TEST(count_in(grouped, "train") == 144);
  BOOST_TEST(count_in(grouped, " test") == 96);
  BOOST_TEST(count_in(run(dataset_study + "report: {summary: [], where: {split: test}}").out,
                      "wavelet") == 96);
}

BOOST_FIXTURE_TEST_CASE(a_table_for_print_has_words_and_escapes_its_text, Scored) {
  const auto text_of = [this](const std::string& name) {
    const Outcome outcome =
        command({"table", *this / "out", "-o", *this / name, "--by", "local.rate", "--methods",
                 "wavelet=A_b & 5%|", "--where", "fault.distance={from: 20 km, to: 40 km}", "--of",
                 "absolute_error_km"});
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
    return read_file(*this / name);
  };
  int faults = 0;
  for (const Row& row : rows()) {
    faults += row.at("method") == "wavelet" && row.at("local.rate") == "500000" &&
                      !row.at("true_km").empty() &&
                      std::abs(std::stod(row.at("true_km")) - 30) <= 10
                  ? 1
                  : 0;
  }
  const std::string latex = text_of("t.tex");
  CHECK_CONTAINS(latex, "Sampling rate & Method & Faults & Located & Mean &");
  CHECK_CONTAINS(latex, fmt::format("\n500 & A\\_b \\& 5\\%$|$ & {} & ", faults));
  CHECK_CONTAINS(text_of("t.md"),
                 "| Sampling rate (kHz) | Method | Faults | Located (%) | Mean error (km) |");
  CHECK_CONTAINS(text_of("t.md"), "| A\\_b & 5%\\| |");
}

BOOST_AUTO_TEST_CASE(a_forced_method_always_answers_and_keeps_its_own_answers) {
  const StudyScratch folder;
  const Outcome outcome = folder.run(R"(
set: {local.voltage: none, recorders.remote: {bus: B, line: line, like: local}}
sweep: {local.rate: [1 kHz, 50 kHz, 1 MHz], fault.distance: [20 km, 75 km]}
locators: [tw-double, {method: tw-double, force: true, name: forced}])");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  CHECK_CONTAINS(outcome.out, "guessed");
  const std::vector<Row> rows = folder.rows();
  for (std::size_t k = 0; k < rows.size(); k += 2) {
    const Row& forced = rows[k + 1];
    const double rate = std::stod(forced.at("local.rate"));
    BOOST_TEST(forced.at("status") == "located");
    BOOST_TEST(rows[k].at("status") == (rate == 1e6 ? "located" : "unusable"));
    BOOST_TEST(forced.at("guessed") == (rate == 1e6 ? "0" : "1"));
    BOOST_TEST(forced.at("uncertainty_km") == rows[k].at("uncertainty_km"));
    CHECK_CONTAINS(forced.at("reason"), rows[k].at("reason"));
    if (rate == 1e6) BOOST_TEST(forced.at("estimate_km") == rows[k].at("estimate_km"));
    // One sample at 50 kHz stands for 3 km.
    if (rate == 5e4) BOOST_TEST(std::abs(std::stod(forced.at("error_km"))) < 3);
    if (rate == 1e3) BOOST_TEST(forced.at("estimate_km") == "46");
  }
}

BOOST_AUTO_TEST_CASE(every_method_can_be_forced_at_every_rate) {
  const StudyScratch folder;
  std::string study = R"(
set: {time.end: 50 ms, fault.time: 25 ms, local.voltage: none, recorders.remote: {bus: B, line: line, like: local}}
sweep: {local.rate: [100 Hz, 2 kHz, 10 kHz, 60 kHz], fault.kind: [BC, none], fault.distance: [0 km, 61 km]}
waveforms: false
locators:
)";
  for (const std::string_view method :
       split("tw-double tw-matched tw-single wavelet wavelet-peaks park feeder fit two-ended "
             "two-ended-newton eriksson takagi combined",
             ' '))
    study += fmt::format("  - {{method: {}, force: true}}\n", method);
  const Outcome outcome = folder.run(study);
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  for (const Row& row : folder.rows())
    BOOST_TEST(std::abs(std::stod(row.at("estimate_km")) - 46) < 47, row.at("method"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
