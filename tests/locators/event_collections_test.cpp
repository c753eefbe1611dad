// Every event of the collection github.com/oscilografia/oscilografia_TW, from both ends and from
// each end alone. With --log_level=message, the tests print the figures of docs/accuracy.md.
#include <fmt/format.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <numeric>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

using Names = std::vector<std::string>;

struct KnownEvent {
  std::string name;
  double length = 0;                ///< km
  std::optional<double> reference;  ///< km from the local end; nothing if no fault is on the line.
  double reference_error = 0;       ///< km
};

/// km. The collection's notes give this error for a reference that a recorder computed.
constexpr double of_recorder = 0.5;

struct Tally {
  int runs = 0;
  int right = 0;
  int wrong = 0;
  std::vector<double> widths;  ///< In % of the line.

  void add(const Answer& answer, const KnownEvent& event, const std::string& run) {
    const bool is_located = answer.status == "located";
    const double uncertainty = is_located ? answer.figures.at("uncertainty_km") : 0;
    const bool is_definite =
        is_located || answer.status == "external" || answer.status == "no_fault";
    const bool holds = event.reference
                           ? answer.error(*event.reference) <= uncertainty + event.reference_error
                           : !is_located;
    ++runs;
    if (is_definite) ++(holds ? right : wrong);
    if (is_located) widths.push_back(100 * uncertainty / event.length);
    BOOST_TEST_MESSAGE(fmt::format(
        "{:56} {:10} {}{}", run, answer.status,
        is_located ? fmt::format("{:.2f} +- {:.2f}", answer.figures.at("distance_km"), uncertainty)
                   : fmt::format("{:.1f}", fmt::join(answer.candidates, " ")),
        is_definite && !holds ? ", wrong" : ""));
  }

  void print(const std::string& name) {
    std::ranges::sort(widths);
    BOOST_TEST_MESSAGE(fmt::format(
        "{}: {} runs, {} right, {} wrong, median half-width {:.2f} %", name, runs, right, wrong,
        std::midpoint(widths.at((widths.size() - 1) / 2), widths.at(widths.size() / 2))));
  }
};

// The records of these ends, or none if one is missing.
Names records_in(const std::string& folder, const Names& ends, const std::string& kind) {
  Names paths;
  for (const std::string& end : ends) {
    for (const char* const extension : {".cfg", ".CFG", ".ZIC"}) {
      const std::filesystem::path path = std::filesystem::path(folder) / (end + kind + extension);
      if (std::filesystem::exists(path)) paths.push_back(path);
    }
  }
  return paths.size() == ends.size() ? paths : Names{};
}

struct Tallies {
  Tally one_ended;
  Tally two_ended;
  std::vector<Names> channels;

  /// Locates from each end and from both: with oscillography, with waves, and with the two.
  void add(KnownEvent event, const std::string& folder, const std::string& line) {
    for (const Names& ends : {Names{"local", "remote"}, Names{"local"}, Names{"remote"}}) {
      const bool is_reversed = ends[0] == "remote";
      if (is_reversed && event.reference) event.reference = event.length - *event.reference;
      const Names oscillography = records_in(folder, ends, "");
      const Names waves = records_in(folder, ends, "_tw");
      std::map<std::string, Names> runs{{"oscillography", oscillography}, {"waves", waves}};
      if (!waves.empty() && !oscillography.empty()) {
        Names& all = runs["waves and oscillography"] = waves;
        all.emplace_back("--oscillography");
        all.insert(all.end(), oscillography.begin(), oscillography.end());
      }
      for (const auto& [kind, records] : runs) {
        if (records.empty()) continue;
        const Located answer =
            locate(records, line, is_reversed ? Names{"--from-far-end"} : Names{});
        (ends.size() == 2 ? two_ended : one_ended)
            .add(answer, event, fmt::format("{}, {}, {}", event.name, fmt::join(ends, "+"), kind));
        channels.push_back(answer.channels);
      }
    }
  }

  void print() {
    one_ended.print("One end");
    two_ended.print("Two ends");
  }
};

}  // namespace

// recorded_faults_test.cpp gives this suite its precondition.
BOOST_AUTO_TEST_SUITE(public_faults)

BOOST_AUTO_TEST_CASE(real_faults) {
  Tallies tallies;
  for (const KnownEvent& event : {KnownEvent{"2016_09_28", 248.56, 101},
                                  {"2016_09_28_alternate", 248.56, 101},
                                  {"2019_03_28", 367.9, 61.3},
                                  {"2019_04_12", 367.9, 121},
                                  {"2020_06_22", 36.4, 19.68, of_recorder},
                                  {"2020_07_14", 190.77, 8.62, of_recorder},
                                  {"2020_09_29", 290.93, 60},
                                  {"2021_01_17", 105.2, 67.35, of_recorder},
                                  {"2021_09_14", 94, 31.16, of_recorder},
                                  {"2021_10_03", 58.81, 7.19, of_recorder},
                                  {"2021_10_23", 117.3, {}},
                                  {"2021_11_15", 334.32, 172.69, of_recorder},
                                  {"2021_12_16", 10.28, 6.961},
                                  {"2023_03_14", 314.4, {}},
                                  {"2023_12_15", 181.3, 30.66, of_recorder},
                                  {"2024_03_11", 237.4, 156.03},
                                  {"2024_05_29", 237.4, 204.7},
                                  {"2025_06_16", 237.4, 85.91},
                                  {"2025_10_17", 181.3, 146.9}}) {
    const std::string folder = public_file("field/" + event.name);
    tallies.add(event, folder, folder + "/line.yaml");
  }
  tallies.print();
  BOOST_TEST(tallies.one_ended.runs == 64);
  BOOST_TEST(tallies.two_ended.runs == 31);
  BOOST_TEST(tallies.one_ended.right >= 39);
  BOOST_TEST(tallies.two_ended.right >= 28);
  BOOST_TEST(tallies.one_ended.wrong + tallies.two_ended.wrong <= 4);
}

// These records also hold incremental quantities and copies from the other end, which change more.
BOOST_AUTO_TEST_CASE(simulated_events_recorded_by_relays) {
  Tallies tallies;
  for (const auto& [name, reference] :
       std::map<std::string, std::optional<double>>{{"internal_near_1", 44},
                                                    {"internal_near_2", 44},
                                                    {"internal_25_ohm", 44},
                                                    {"internal_150_ohm", 44},
                                                    {"internal_middle_1", 132.5},
                                                    {"internal_middle_2", 132.5},
                                                    {"internal_far_1", 221},
                                                    {"internal_far_2", 221},
                                                    {"parallel_then_internal", 132.5},
                                                    {"parallel_1", {}},
                                                    {"parallel_2", {}},
                                                    {"local_bus", {}},
                                                    {"remote_bus", {}},
                                                    {"capacitor_inserted", {}}})
    tallies.add({name, 265, reference}, public_file("playback/" + name),
                public_file("playback/line.yaml"));
  tallies.print();
  BOOST_TEST(tallies.two_ended.runs == 14);
  BOOST_TEST(tallies.two_ended.right >= 11);
  BOOST_TEST(tallies.two_ended.wrong <= 1);
  const Names own{"VA, VB, VC", "IA, IB, IC"};
  for (const Names& channels : tallies.channels) {
    BOOST_TEST(!channels.empty());
    for (const std::string& channel : channels)
      BOOST_TEST(std::ranges::count(own, channel) == 1, channel);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
