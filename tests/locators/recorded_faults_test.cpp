// Records that this simulator did not make: an independent solver's, and real faults from the
// collection github.com/oscilografia/oscilografia_TW.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <numeric>

#include "records/input/fields.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

Located field_event(const std::string& event, const std::string& ending, bool both_ends = true) {
  const std::string folder = public_file("field/" + event + "/");
  std::vector<std::string> records{folder + "local" + ending, folder + "remote" + ending};
  records.resize(both_ends ? 2 : 1);
  return locate(records, folder + "line.yaml");
}

// km
double length_in(const std::string& folder) {
  return Field(read_yaml_file(folder + "line.yaml"), "")["length"].real(Dimension::length,
                                                                        Sign::positive) /
         1e3;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(public_faults,
                      *boost::unit_test::precondition([](auto) { return has_public_data(); }))

BOOST_AUTO_TEST_CASE(synthetic_records) {
  std::vector<double> wave_errors;
  int single_ended_hits = 0;
  for (const Row& row : read_rows(public_file("synthetic/truth.csv"))) {
    const std::string folder = public_file("synthetic/" + row.at("case") + "/");
    const double truth = std::stod(row.at("distance_km"));
    const Located both =
        locate({folder + "local.cfg", folder + "remote.cfg"}, folder + "line.yaml");
    const Located local = locate({folder + "local.cfg"}, folder + "line.yaml");
    BOOST_TEST(both.covers(truth), row.at("case"));
    if (row.at("case").starts_with("wave")) {
      wave_errors.push_back(both.error(truth));
      single_ended_hits += local.by_method.at("tw-single").error(truth) < 0.3 ? 1 : 0;
      continue;
    }
    BOOST_TEST(both.error(truth) < 0.001 * length_in(folder), row.at("case"));
    BOOST_TEST(both.fault == row.at("fault"));
    BOOST_TEST(local.fault == row.at("fault"));
  }
  std::ranges::sort(wave_errors);
  BOOST_TEST_REQUIRE(wave_errors.size() == 20U);
  BOOST_TEST(wave_errors[10] <= 0.015);
  BOOST_TEST(wave_errors.back() <= 0.06);
  BOOST_TEST(single_ended_hits >= 18);
}

BOOST_AUTO_TEST_CASE(coarse_records) {
  std::vector<double> errors;
  std::vector<double> widths;
  int covered = 0;
  for (const Row& row : read_rows(public_file("coarse/truth.csv"))) {
    const std::string folder = public_file("coarse/" + row.at("case") + "/");
    const double truth = std::stod(row.at("distance_km"));
    const Located answer = locate({folder + "local.cfg"}, folder + "line.yaml");
    BOOST_TEST_REQUIRE(answer.status == "located", row.at("case"));
    BOOST_TEST(answer.fault == row.at("fault"));
    errors.push_back(100 * answer.error(truth) / length_in(folder));
    widths.push_back(100 * answer.figures.at("uncertainty_km") / length_in(folder));
    covered += answer.covers(truth) ? 1 : 0;
  }
  std::ranges::sort(errors);
  std::ranges::sort(widths);
  BOOST_TEST_MESSAGE("Median " << std::midpoint(errors.at(9), errors.at(10)) << " %, 19th "
                               << errors.at(18) << " %, worst " << errors.back() << " %, covered "
                               << covered << ", median half-width "
                               << std::midpoint(widths[9], widths[10]) << " %");
  BOOST_TEST_REQUIRE(errors.size() == 20U);
  BOOST_TEST(errors[10] <= 0.3);
  BOOST_TEST(errors[16] <= 0.6);
  BOOST_TEST(covered >= 18);
  BOOST_TEST(widths[10] <= 1.5);
}

// The reference of a remote record is the line's length less the distance from the local end.
BOOST_AUTO_TEST_CASE(a_fit_of_one_real_end_holds_the_reference_and_spoils_no_answer) {
  for (const auto& [event, record, truth] : {std::tuple("2016_09_28", "local.cfg", 101.0),
                                             {"2016_09_28", "remote.cfg", 248.56 - 101},
                                             {"2021_09_14", "local.ZIC", 31.16},
                                             {"2020_06_22", "local.ZIC", 19.68},
                                             {"2021_09_14", "remote.ZIC", 94 - 31.16},
                                             {"2021_10_03", "remote.ZIC", 58.81 - 7.19}}) {
    const std::string folder = public_file(std::string("field/") + event + "/");
    const Located answer = locate({folder + record}, folder + "line.yaml");
    BOOST_TEST(answer.by_method.at("fit").covers(truth), event << ' ' << record);
    BOOST_TEST(answer.covers(truth), event << ' ' << record);
  }
}

BOOST_AUTO_TEST_CASE(field_waves) {
  BOOST_TEST(field_event("2025_10_17", "_tw.CFG").error(146.9) < 0.3);
  BOOST_TEST(field_event("2020_06_22", "_tw.ZIC").error(19.68) < 1);
  BOOST_TEST(field_event("2021_11_15", "_tw.ZIC").error(172.69) < 1);
  const Located zones = field_event("2021_09_14", "_tw.ZIC");
  BOOST_TEST(zones.error(31.16) < 1);
  CHECK_CONTAINS(zones.warnings, "3 h ahead");
  CHECK_CONTAINS(zones.warnings, "clipped");
  BOOST_TEST(field_event("2023_03_14", "_tw.cfg").status == "external");
  BOOST_TEST(field_event("2025_06_16", "_tw.cfg", false).error(85.91) < 0.5);
  const Located unsynchronised = field_event("2025_06_16", "_tw.cfg");
  BOOST_TEST(unsynchronised.error(85.91) < 0.5);
  CHECK_CONTAINS(unsynchronised.warnings, "25/00/0 is impossible");
  CHECK_CONTAINS(unsynchronised.warnings, "the file says 50 Hz");
}

BOOST_AUTO_TEST_CASE(field_phasors) {
  for (const auto& [event, ending, truth, length, kind] :
       {std::tuple("2019_03_28", ".CFG", 61.3, 367.9, "CAG"),
        {"2020_06_22", ".ZIC", 19.68, 36.4, "AG"},
        {"2021_09_14", ".ZIC", 31.16, 94.0, "CG"}}) {
    const Located answer = field_event(event, ending);
    BOOST_TEST(answer.error(truth) < 0.025 * length, event);
    BOOST_TEST(answer.fault == kind);
    BOOST_TEST(!contains(answer.warnings, "reversed"));
  }
}

// These records also hold incremental quantities and copies from the other end, which change more.
BOOST_AUTO_TEST_CASE(a_relays_own_signals_are_used) {
  const std::string folder = public_file("playback/internal_middle_1/");
  const Located answer =
      locate({folder + "local.CFG", folder + "remote.CFG"}, public_file("playback/line.yaml"));
  BOOST_TEST(answer.covers(132.5));
  CHECK_CONTAINS(answer.warnings, "IAR, IBR, ICR are not used");
  BOOST_TEST(!contains(answer.warnings, "are used"));  // No other set was left to choose from.
}

// The recorder also holds another line. A slow fault has unbalanced only the faulted line's load.
BOOST_AUTO_TEST_CASE(the_faulted_circuit_is_chosen_from_one_end) {
  const Located answer = field_event("2020_09_29", ".cfg", false);
  BOOST_TEST_REQUIRE(answer.channels.size() == 2U);
  for (const std::string& channels : answer.channels) CHECK_CONTAINS(channels, "LT_SE_A_SE_B");
}

// The first line rings with its reactors after the trip. The second has little load, and its
// voltages come from the bus.
BOOST_AUTO_TEST_CASE(a_line_without_current_after_a_fault_has_tripped) {
  for (const auto& [event, record] : {std::pair("2016_09_28", "remote.cfg"),
                                      {"2020_06_22", "remote.ZIC"},
                                      {"2019_03_28", "local.CFG"}}) {
    const std::string folder = public_file(std::string("field/") + event + "/");
    BOOST_TEST(locate({folder + record}, folder + "line.yaml").sequence() == "fault trip", event);
  }
}

BOOST_AUTO_TEST_CASE(impossible_line_data_widen_the_interval) {
  const Located compensated = field_event("2016_09_28", ".cfg");
  BOOST_TEST(compensated.covers(101));
  CHECK_CONTAINS(compensated.warnings, "speed of light");
}

BOOST_AUTO_TEST_CASE(a_fault_near_a_cable_is_said_to_be_so) {
  const Located answer = field_event("2020_07_14", "_tw.CFG");
  BOOST_TEST(answer.error(8.62) < 1);
  CHECK_CONTAINS(answer.section, "cable");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
