// What a study prints and draws for a comparison with a paper.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <regex>

#include "records/base/strings.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

// At 10 kHz both locators refuse. The paper's errors are made up.
const std::string paper_table = R"(rate_khz,distance_km,tau_s,estimate_km,error_percent
10,21,0.000140,24.7,4.02
10,63,0.000200,57.5,5.98
1000,21,0.000142,21.0,0.0001
1000,63,0.000196,63.0,0.0003
)";

const std::string small_study = R"(
sweep:
  local.rate: [10 kHz, 500 kHz, 1 MHz]
  fault.distance: [21 km, 63 km]
locators: [wavelet-peaks, wavelet]
published:
  file: paper.csv
  also: {key: local.rate, rows: 10 kHz, beside: 500 kHz}
)";

const std::string claims = R"(
report:
  claims:
    - {text: Fast beats slow., method: wavelet, cases: {local.rate: 1 MHz},
       better_than: {local.rate: 10 kHz}}
    - {text: Slow beats fast., method: wavelet, cases: {local.rate: 10 kHz},
       better_than: {local.rate: 1000 kHz}}
    - {text: "Borrowed: beaten.", method: wavelet, cases: {local.rate: 500 kHz}, better_than: paper}
    - {text: Exact rows beaten., method: wavelet-peaks, cases: {local.rate: 1 MHz}, better_than: paper}
    - {text: Refusals win., method: wavelet, cases: {local.rate: [10 kHz, 500 kHz]}, better_than: paper}
    - {text: Another method., method: takagi, better_than: paper}
  note: Read why.
)";

struct PaperScratch : StudyScratch {
  PaperScratch() { write("paper.csv", paper_table); }

  [[nodiscard]] std::string printed(const std::string& study, const Changes& changes = {}) const {
    std::vector<std::string> flags{"--overwrite"};
    for (const std::string& change : changes) flags.insert(flags.end(), {"--set", change});
    const Outcome outcome = run(study, "out", flags);
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
    return outcome.out;
  }

  [[nodiscard]] std::string page(const std::string& folder = "out") const {
    return read_file(*this / (folder + "/report.html"));
  }
};

std::string with_single_spaces(const std::string& text) {
  return std::regex_replace(text, std::regex(" +"), " ");
}

// The heading under which a claim stands.
std::string verdict_on(const std::string& claim, const std::string& output) {
  std::string_view heading;
  for (const std::string_view line : split(output, '\n')) {
    if (line.ends_with(':')) heading = line;
    if (trim(line).starts_with(claim)) return std::string(heading);
  }
  return "";
}

// The data of each chart that has this title.
std::vector<nlohmann::json> charts(const std::string& page, const std::string& title) {
  std::vector<nlohmann::json> all;
  const std::string caption = "<figcaption>" + title + "</figcaption>";
  for (std::size_t at = page.find(caption); at != std::string::npos;
       at = page.find(caption, at + 1)) {
    const std::size_t start = page.find('{', at);
    all.push_back(nlohmann::json::parse(page.substr(start, page.find("</script>", at) - start)));
  }
  return all;
}

// ms: the time of a chart's largest value before `end`.
double time_of_peak(const nlohmann::json& chart, double end) {
  const auto times = chart["series"][0]["x"].get<std::vector<double>>();
  const auto values = chart["series"][0]["y"].get<std::vector<double>>();
  std::size_t peak = 0;
  for (std::size_t k = 0; times[k] < end; ++k) {
    if (std::abs(values[k]) > std::abs(values[peak])) peak = k;
  }
  return times[peak];
}

const std::string agrees = "Agrees with the paper:";
const std::string differs = "Does not agree with the paper:";
const std::string untested = "Not tested:";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_paper_report, PaperScratch)

BOOST_AUTO_TEST_CASE(side_by_side_a_case_has_one_row_and_a_refusal_shows) {
  const std::string out =
      with_single_spaces(printed(small_study + "report: {side_by_side: [tau_s]}"));
  CHECK_CONTAINS(out, "\n 0 10 kHz 21 km 140.0 24.700 4.020 - unusable - - unusable -\n");
  std::string expected = "\n 4 1 MHz 21 km 142.0 21.000 0.000";
  for (const Row& row : rows()) {
    if (row.at("case") != "4") continue;
    expected += fmt::format(" {:.1f} {:.3f} {:.3f}", std::stod(row.at("tau_s")) * 1e6,
                            std::stod(row.at("estimate_km")), std::stod(row.at("error_percent")));
  }
  CHECK_CONTAINS(out, expected + '\n');
  CHECK_CONTAINS(page(), "<th colspan=3 class=group>wavelet-peaks");
}

BOOST_AUTO_TEST_CASE(side_by_side_a_locator_has_only_its_own_details_and_its_own_published_rows) {
  write("paper.csv",
        "method,distance_km,error_percent\nwavelet,21,1.25\na-long-name-for-takagi,21,3.5\n");
  const std::string out = printed(R"(
sweep: {fault.distance: [21 km]}
locators: [wavelet, {method: takagi, name: a-long-name-for-takagi}]
published: paper.csv
report: {side_by_side: [tau_s]}
)");
  const std::vector<std::string_view> lines = split(out, '\n');
  CHECK_CONTAINS(with_single_spaces(std::string(lines[1])),
                 "error tau estimate error error estimate error");
  BOOST_TEST(std::regex_search(std::string(lines[4]), std::regex("1\\.250 .* 3\\.500 +unusable")));
  BOOST_TEST(lines[0].ends_with("paper  a-long-name-for-takagi"));
  BOOST_TEST(lines[0].size() == lines[3].size());
}

BOOST_AUTO_TEST_CASE(borrowed_rows_are_marked_in_both_layouts_and_in_the_summary) {
  const std::string study = small_study + "report: {summary: [local.rate]}";
  const std::string out = with_single_spaces(printed(study));
  CHECK_CONTAINS(out, " 4.020 * located\n");
  CHECK_CONTAINS(out, " 4.020 unusable\n");
  CHECK_CONTAINS(out, " 5.000 5.980 *\n");
  const std::string note = "rows for local.rate = 10 kHz stand beside 500 kHz here.";
  CHECK_CONTAINS(out, note);
  CHECK_CONTAINS(page(), note);
  CHECK_CONTAINS(with_single_spaces(printed(study, {"report.side_by_side=true"})),
                 " 500 kHz 63 km 57.500 5.980 * ");
  // A case that has a row of its own borrows none.
  BOOST_TEST(!contains(
      printed(study, {"published.also={key: local.rate, rows: 10 kHz, beside: 1 MHz}"}), "*"));
}

BOOST_AUTO_TEST_CASE(claims_are_judged_by_the_results) {
  const std::string out = printed(small_study + claims);
  BOOST_TEST(verdict_on("Fast beats slow.", out) == agrees);
  BOOST_TEST(verdict_on("Slow beats fast.", out) == differs);
  BOOST_TEST(verdict_on("Borrowed: beaten.", out) == agrees);
  BOOST_TEST(verdict_on("Exact rows beaten.", out) == differs);
  BOOST_TEST(verdict_on("Refusals win.", out) == differs);
  BOOST_TEST(verdict_on("Another method.", out) == untested);
  CHECK_CONTAINS(out, "The study has no locator \"takagi\".");
  CHECK_CONTAINS(out, "with 2 of 4 located against the paper's 5.000 (5.980).");
  std::vector<double> errors;
  for (const Row& row : rows()) {
    if (row.at("method") == "wavelet" && row.at("local.rate") == "1000000")
      errors.push_back(std::stod(row.at("error_percent")));
  }
  CHECK_CONTAINS(out, fmt::format("wavelet: {:.3f} ({:.3f}) against none of 2 cases located; "
                                  "paper: 0.000 (0.000) against 5.000 (5.980).",
                                  (errors.at(0) + errors.at(1)) / 2, largest(errors)));
  BOOST_TEST(out.ends_with("\nRead why.\n"));
  CHECK_CONTAINS(page(), "Slow beats fast.");
  BOOST_TEST(command({"study", *this / "out/resolved.yaml", "-o", *this / "again"}).out == out);
}

BOOST_AUTO_TEST_CASE(claims_follow_a_changed_study) {
  std::string out = printed(small_study + claims, {"local.rate=[1 MHz]"});
  BOOST_TEST(verdict_on("Fast beats slow.", out) == untested);
  CHECK_CONTAINS(out, "No case has local.rate = 10 kHz.");
  out = printed(small_study + claims, {"fault.distance=[40 km]"});
  BOOST_TEST(verdict_on("Fast beats slow.", out) == agrees);
  BOOST_TEST(verdict_on("Borrowed: beaten.", out) == untested);
  CHECK_CONTAINS(out, "The paper has no row for these cases.");
  out = printed(small_study + claims, {"local.snr=-20 dB"});
  BOOST_TEST(verdict_on("Borrowed: beaten.", out) == differs);
}

BOOST_AUTO_TEST_CASE(the_page_draws_the_preferred_cases_around_their_fault) {
  const std::string study = small_study + R"(
set: {fault.time: 5.5 ms}
waveforms: false
report:
  waveforms: {each: fault.distance, prefer: {local.rate: 1 MHz}, window: [-0.2 ms, 0.6 ms]}
)";
  BOOST_TEST(!printed(study).empty());
  CHECK_CONTAINS(page(), "Case 5: local.rate = 1 MHz, fault.distance = 63 km");
  const std::vector<nlohmann::json> details = charts(page(), "Level-1 db4 detail");
  BOOST_TEST_REQUIRE(details.size() == 2U);
  BOOST_TEST(charts(page(), "Voltages").at(0)["series"].size() == 3U);
  BOOST_TEST(std::abs(details[0]["x"]["least"].get<double>() - 5.3) < 1e-9);
  const double km_per_ms = 1e-3 / std::sqrt(1.277e-3 * 9e-9);
  for (const auto& [chart, km] : {std::pair(details[0], 21.0), std::pair(details[1], 63.0)}) {
    const double arrival = 5.5 + km / km_per_ms;
    BOOST_TEST(std::abs(time_of_peak(chart, arrival + 0.1) - arrival) < 0.006);
  }

  BOOST_TEST(!printed(study, {"local.rate=[500 kHz]"}).empty());
  CHECK_CONTAINS(page(), "Case 1: local.rate = 500 kHz, fault.distance = 63 km");
  BOOST_TEST(!printed(study, {"report.waveforms={window: [1 s, 2 s]}"}).empty());
  CHECK_CONTAINS(page(), "Case 0 is not drawn: its record has no samples in report.waveforms");
}

BOOST_AUTO_TEST_CASE(a_merged_or_finished_study_has_the_same_figures_with_the_cases_own_noise) {
  const std::string study =
      small_study + "set: {local.snr: 50 dB}\nreport: {waveforms: {prefer: {local.rate: 1 MHz}}}";
  BOOST_TEST(!printed(study).empty());
  const std::vector<nlohmann::json> voltages = charts(page(), "Voltages");
  BOOST_TEST_REQUIRE(voltages.size() == 1U);
  BOOST_TEST_REQUIRE(
      command({"convert", *this / "out/waveforms.h5", "--case", "4", "-o", *this / "case.csv"})
          .status == 0);
  const nlohmann::json& drawn = voltages[0]["series"][0];
  const auto sample = static_cast<std::size_t>(std::lround(drawn["x"][500].get<double>() * 1e3));
  BOOST_TEST(
      drawn["y"][500].get<double>() == std::stod(read_rows(*this / "case.csv").at(sample).at("va")),
      boost::test_tools::tolerance(1e-5));

  std::filesystem::remove(*this / "out/report.html");
  CHECK_CONTAINS(run(study).err, "none was run");
  BOOST_TEST((charts(page(), "Voltages") == voltages));
  for (const std::string shard : {"1", "2"})
    BOOST_TEST_REQUIRE(run(study, shard, {"--shard", shard + "/2"}).status == 0);
  BOOST_TEST_REQUIRE(command({"merge", *this / "1", *this / "2", "-o", *this / "all"}).status == 0);
  BOOST_TEST((charts(page("all"), "Voltages") == voltages));
}

BOOST_AUTO_TEST_CASE(a_wrong_key_is_refused_with_its_cause) {
  const std::vector<std::pair<std::string, std::string>> slips{
      {"report.side_by_side=[tau]", "tau_s"},
      {"report.side_by_side=sideways", "report.side_by_side"},
      {"published.also={key: local.rat, rows: 10 kHz, beside: 1 MHz}", "local.rate"},
      {"published.also={key: [], rows: 10 kHz, beside: 1 MHz}", "one swept key"},
      {"published.also={key: local.rate, rows: 20 kHz, beside: 1 MHz}", "no row with that value"},
      {"published.also={key: local.rate, rows: 10 kHz, beside: 1 km}", "same kind of quantity"},
      {"published.also={key: local.rate, rows: 10 kHz}", "beside"},
      {"report.claims=[{text: a, method: b}]", "better_than"},
      {"report.claims=[{text: a, method: b, better_than: us}]", "must be \"paper\""},
      {"report.claims=[{text: a, method: b, better_than: {rate: 1 MHz}}]", "local.rate"},
      {"report.waveforms={each: [fault.kind]}", "report.waveforms.each"},
      {"report.waveforms={window: [1 ms]}", "two times"},
      {"report.waveforms={window: [2 ms, 1 ms]}", "end after it starts"},
      {"report.waveforms={wavelet: db99}", "db1 to db38"}};
  for (const auto& [change, cause] : slips) {
    const Outcome outcome = run(small_study, "out", {"--set", change});
    BOOST_TEST(outcome.status == 2, change);
    CHECK_CONTAINS(outcome.err, cause);
  }
  const Outcome outcome = run("report: {claims: {text: a, method: b, better_than: paper}}");
  CHECK_CONTAINS(outcome.err, "study.yaml:2:");
  CHECK_CONTAINS(outcome.err, "no \"published\" table");
}

BOOST_AUTO_TEST_CASE(the_thesis_study_fits_a_terminal_and_ends_with_its_verdicts) {
  const Outcome outcome =
      command({"study", project_file("scenarios/thesis.yaml"), "-o", *this / "out"});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  const std::vector<std::string_view> lines = split(outcome.out, '\n');
  BOOST_TEST(lines.size() < 2 * 144U + 24);
  for (const std::string_view line : lines) BOOST_TEST(count_characters(line) <= 120U, line);
  for (int table = 4; table <= 15; ++table)
    CHECK_CONTAINS(outcome.out, "beside the published table 4." + std::to_string(table) + "\n");
  for (const std::string figures : {"3.779  6.900\n", "3.779  6.900  *\n", "0.162  0.420\n"})
    CHECK_CONTAINS(outcome.out, figures);
  CHECK_CONTAINS(outcome.out, agrees);
  CHECK_CONTAINS(outcome.out, differs);
  BOOST_TEST(!contains(outcome.out, untested));
  CHECK_CONTAINS(std::string(lines.at(lines.size() - 2)), "docs/papers/thesis.md");
  BOOST_TEST(charts(page(), "Voltages").size() == 12U);
  BOOST_TEST(charts(page(), "Level-1 db4 detail").size() == 12U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
