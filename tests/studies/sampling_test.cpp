// Designs, presets, splits, and what the locators are told of the line.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "records/base/random.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

const std::string cube = R"(
sweep:
  fault.distance: {uniform: [0, 1 m]}
  fault.resistance: {uniform: [0, 1 ohm]}
  fault.time: {uniform: [0, 1 s]}
)";

std::size_t cells_filled(const std::vector<double>& xs, int columns, const std::vector<double>& ys,
                         int rows) {
  std::set<std::pair<int, int>> cells;
  for (std::size_t k = 0; k < xs.size(); ++k) cells.emplace(xs[k] * columns, ys[k] * rows);
  return cells.size();
}

const std::string events = R"(
set:
  components.bank: {type: capacitor, from: C, capacitance: 2 uF}
  components.bank_switch: {type: switch, from: A, to: C, resistance: 20 ohm, closed: false}
presets:
  event:
    switching: {fault.kind: none, bank_switch.close: 9 ms}
    fault: {}
    healthy: {fault.kind: none}
sweep:
  event: [switching, fault, healthy]
  fault.kind: [BC]
locators: [wavelet]
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_sampling, StudyScratch)

BOOST_AUTO_TEST_CASE(a_shuffle_is_an_order_and_favours_none) {
  for (const std::size_t count : {1U, 7U, 64U, 1000U}) {
    std::set<std::size_t> places;
    for (std::size_t k = 0; k < count; ++k) places.insert(shuffled(k, count, 5));
    BOOST_TEST((places.size() == count && *places.rbegin() == count - 1));
  }
  std::map<std::size_t, int> orders;
  for (std::size_t seed = 0; seed < 6000; ++seed)
    ++orders[3 * shuffled(0, 3, seed) + shuffled(1, 3, seed)];
  BOOST_TEST(orders.size() == 6U);
  for (const auto& order : orders)
    BOOST_TEST(std::abs(order.second - 1000) < 120);  // 4 deviations.
}

BOOST_AUTO_TEST_CASE(a_latin_hypercube_has_one_draw_in_each_stratum_of_each_key) {
  const Study study = study_of(cube + "samples: 300\nsampling: latin-hypercube");
  for (std::size_t axis = 0; axis < 3; ++axis)
    BOOST_TEST(cells_filled(drawn(study, axis), 300, drawn(study, axis), 1) == 300U);
  BOOST_TEST(cells_filled(drawn(study, 0), 5, drawn(study, 1), 5) == 25U);
  const std::vector<double> random = drawn(study_of(cube + "samples: 300"), 0);
  BOOST_TEST(cells_filled(random, 300, random, 1) < 220U);
}

BOOST_AUTO_TEST_CASE(a_sobol_sequence_is_a_net_and_only_grows_at_its_end) {
  const Study study = study_of(cube + "samples: 256\nsampling: sobol\nseed: 7");
  for (int columns = 1; columns <= 256; columns *= 2)
    BOOST_TEST(cells_filled(drawn(study, 0), columns, drawn(study, 1), 256 / columns) == 256U);
  BOOST_TEST(cells_filled(drawn(study, 2), 256, drawn(study, 2), 1) == 256U);
  BOOST_TEST(drawn(study_of(cube + "samples: 9\nsampling: sobol\nseed: 7"), 2)[8] ==
             drawn(study, 2)[8]);
  BOOST_TEST(drawn(study_of(cube + "samples: 9\nsampling: sobol\nseed: 8"), 2)[8] !=
             drawn(study, 2)[8]);
}

BOOST_AUTO_TEST_CASE(a_choice_follows_its_weights) {
  const std::vector<double> all =
      drawn(study_of("sweep: {fault.distance: {choice: [3 m, 5 m, 7 m], weights: [6, 3, "
                     "1]}}\nsamples: 200\nsampling: latin-hypercube"),
            0);
  BOOST_TEST(std::ranges::count(all, 3.0) == 120);
  BOOST_TEST(std::ranges::count(all, 7.0) == 20);
}

BOOST_AUTO_TEST_CASE(complex_bounds_give_values_between_them) {
  BOOST_TEST(as_written(study_of("sweep: {maninjau.z1: {from: 1+10j ohm, to: 3+50j ohm, count: 3}}")
                            .sweep.value(0, 1)) == "2+30j ohm");
  const Study study =
      study_of("sweep: {maninjau.z1: {log_uniform: [1+10j ohm, 9+90j ohm]}}\nsamples: 1");
  BOOST_TEST(as_written(study.sweep.axes()[0].quantile(0.5)) == "3+30j ohm");
}

BOOST_AUTO_TEST_CASE(a_preset_changes_its_own_cases_and_their_columns) {
  BOOST_TEST_REQUIRE(run(events, "out", {"--jobs", "1"}).status == 0);
  BOOST_TEST(rows()[0].at("fault.kind") == "none");
  BOOST_TEST(rows()[0].at("true_km") == "");
  BOOST_TEST(rows()[1].at("fault.kind") == "BC");
  BOOST_TEST(std::stod(rows()[1].at("error_percent")) < 0.1);  // So the bank has stayed off.
  BOOST_TEST(rows()[2].at("status") == "no_fault");
  BOOST_TEST(rows("out", "statistics.csv")[0].at("without_fault") == "2");
}

BOOST_AUTO_TEST_CASE(splits_have_their_shares_and_keep_versions_together) {
  const std::string keys = R"(
sweep:
  fault.kind: [AG, BC]
  cvt.stray: [false, true]
  fault.distance: {uniform: [0, 92 km]}
  local.snr: [none, 50 dB]
splits: {validation: 10 %, test: 25 %}
)";
  const auto split_of = [](const Study& study, std::size_t number) {
    return study.splits.name_of(study.sweep, number);
  };
  const Study study = study_of(keys + "samples: 100");
  const Study more = study_of(keys + "samples: 333");
  const Study other = study_of(keys + "samples: 100\nseed: 2");
  std::map<std::string_view, int> counts;
  int moved = 0;
  for (std::size_t number = 0; number < 800; ++number) {
    ++counts[split_of(study, number)];
    BOOST_TEST(split_of(study, number) == split_of(study, number / 4 * 4));
    BOOST_TEST(split_of(study, number) == split_of(more, number));
    moved += split_of(study, number) == split_of(other, number) ? 0 : 1;
  }
  BOOST_TEST((counts ==
              std::map<std::string_view, int>{{"train", 520}, {"validation", 80}, {"test", 200}}));
  BOOST_TEST(moved > 200);
  const Study whole = study_of("sweep: {fault.kind: [AG, BC]}\nsplits: {versions: fault.kind}");
  BOOST_TEST(whole.splits.group(whole.sweep, 1) == 0U);
}

BOOST_AUTO_TEST_CASE(a_choice_that_comes_again_is_the_same_event) {
  const Study study = study_of("sweep: {fault.distance: {choice: [3 m, 5 m, 7 m]}}\nsamples: 40");
  const std::vector<double> places = drawn(study, 0);
  for (std::size_t k = 0; k < places.size(); ++k) {
    BOOST_TEST((study.splits.group(study.sweep, k) == study.splits.group(study.sweep, 0)) ==
               (places[k] == places[0]));
  }
}

BOOST_AUTO_TEST_CASE(a_fault_after_the_record_is_no_truth) {
  BOOST_TEST_REQUIRE(run(R"(
sweep: {local.window: [[0, 9 ms], [0, 12 ms]], fault.time: [10 ms, 30 ms]}
locators: [wavelet]
)")
                         .status == 0);
  for (const Row& row : rows())
    BOOST_TEST(row.at("true_km") == (row.at("case") == "2" ? "30" : ""));
}

BOOST_AUTO_TEST_CASE(a_preset_that_replaces_a_component_replaces_its_swept_keys) {
  BOOST_TEST_REQUIRE(run(R"(
presets:
  event:
    own: {}
    fixed: {fault: {type: fault, line: line, distance: 61 km, kind: BC, resistance: 2 ohm, time: 9 ms}}
sweep: {event: [own, fixed], fault.distance: [17 km]}
locators: [wavelet]
)")
                         .status == 0);
  BOOST_TEST(rows()[0].at("fault.distance") == "17000");
  BOOST_TEST(rows()[1].at("fault.distance") == "61000");
  BOOST_TEST(std::abs(std::stod(rows()[1].at("estimate_km")) - 61) < 0.2);
}

BOOST_AUTO_TEST_CASE(morris_refuses_a_choice_that_its_levels_would_not_cover) {
  const Outcome outcome = run(R"(
sweep: {fault.kind: {choice: [AG, BG, CG, AB, BC, CA]}}
samples: 4
sensitivity: morris
locators: [wavelet]
)");
  CHECK_CONTAINS(outcome.err, "4 levels meet only 4 of its values");
}

// A wave locator's distance is in proportion to the speed that it is told, 1 / sqrt(LC).
BOOST_AUTO_TEST_CASE(the_locator_gets_the_stated_line_data_and_the_simulation_keeps_its_own) {
  const Outcome outcome = run(R"(
sweep:
  locator_line:
    - none
    - {error: {wave_speed: 1 %}}
    - {error: {l1: 4 %}}
    - {c1: 9.9 nF/km}
    - {length: 93 km}
locators: [wavelet]
)");
  CHECK_CONTAINS(outcome.err, "5 cases from 1 simulation");
  const auto figure = [this](std::size_t number, const char* column) {
    return std::stod(rows()[number].at(column));
  };
  const std::array ratios{1.0, 1.01, 1 / std::sqrt(1.04), 1 / std::sqrt(1.1), 1.0};
  for (std::size_t k = 0; k < ratios.size(); ++k) {
    BOOST_TEST(std::abs(figure(k, "estimate_km") / figure(0, "estimate_km") - ratios.at(k)) < 1e-9);
    BOOST_TEST(std::abs(figure(k, "error_percent") -
                        std::abs(figure(k, "estimate_km") - 30) / 0.92) < 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(slips_are_refused_at_their_place) {
  for (const auto& [study, cause] : std::vector<std::pair<std::string, std::string>>{
           {"sampling: sobol", "no swept key has a distribution"},
           {cube + "samples: 4\nsampling: lhs", "latin-hypercube"},
           {"sweep: {fault.kind: {choice: [AG, BC], weights: [1]}}\nsamples: 2", "has 2 values"},
           {"presets: {event: {a: {}}}", "is not swept"},
           {"presets: {event: {calm: {}}}\nsweep: {event: [clam]}", "did you mean \"calm\""},
           {"presets: {event: {a: {falt.kind: AB}}}\nsweep: {event: [a]}",
            "did you mean \"fault\""},
           {"presets: {split: {a: {}}}\nsweep: {split: [a]}", "is named as a column"},
           {"splits: {train: 80 %, test: 30 %}", "these make 110 %"},
           {"locator_line: {error: {x1: 3}}", "as in 2 %"},
           {"locator_line: {lenght: 3 km}", "did you mean \"length\""},
           {"sensitivity: sobol\nlocators: wavelet", "a swept key with a distribution"},
           {"compression: zip", "gzip"}}) {
    const Outcome outcome = run(study);
    BOOST_TEST(outcome.status == 2, study);
    CHECK_CONTAINS(outcome.err, cause);
    CHECK_CONTAINS(outcome.err, "study.yaml:");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
