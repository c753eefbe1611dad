// Locating behind an inverter, and on a line with an open conductor.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

struct Verdicts {
  int located = 0;
  int wrong = 0;
  int right_kind = 0;
};

// 128 faults behind the two inverters. Of intervals that claim 95 %, a tenth may miss by chance.
Verdicts behind_inverter(const std::string& method, Changes changes = {}) {
  const Scratch scratch;
  changes.insert(changes.end(),
                 {"source=[suppressed, inductive]", "seed=5", "samples=64", "locators=" + method});
  Verdicts verdicts;
  for (const Row& row :
       run_study(project_file("scenarios/grids/inverter_study.yaml"), scratch / "out", changes)) {
    if (row.at("status") != "located") continue;
    ++verdicts.located;
    if (std::abs(std::stod(row.at("error_km"))) > std::stod(row.at("uncertainty_km")))
      ++verdicts.wrong;
    if (row.at("found_kind") == row.at("fault.kind")) ++verdicts.right_kind;
  }
  BOOST_TEST_MESSAGE(method << ": " << verdicts.located << " located, " << verdicts.wrong
                            << " wrong");
  return verdicts;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_grid_events)

BOOST_AUTO_TEST_CASE(behind_an_inverter_one_end_is_unsure_and_two_ends_are_not) {
  for (const std::string method : {"takagi", "eriksson"}) {
    const Verdicts verdicts = behind_inverter(method);
    BOOST_TEST(verdicts.located >= 40);
    BOOST_TEST(verdicts.wrong <= verdicts.located / 10);
    BOOST_TEST(verdicts.right_kind >= 0.9 * verdicts.located);
  }
  const Verdicts both = behind_inverter("two-ended");
  BOOST_TEST(both.located >= 120);
  BOOST_TEST(both.wrong == 0);
}

BOOST_AUTO_TEST_CASE(the_echoes_at_a_resistive_bus_seldom_give_the_mirror_image) {
  const Verdicts verdicts = behind_inverter(
      "tw-single", {"time.step=1us", "time.end=85ms", "local.rate=1MHz", "local.antialias=300kHz"});
  BOOST_TEST(verdicts.located >= 110);
  BOOST_TEST(verdicts.wrong <= verdicts.located / 20);
}

BOOST_AUTO_TEST_CASE(the_response_of_an_inverter_is_no_second_fault) {
  const Scratch scratch;
  const std::string scenario = project_file("scenarios/grids/inverter.yaml");
  BOOST_TEST_REQUIRE(command({"simulate", scenario, "-o", scratch / "run.h5"}).status == 0);
  const Located found = locate({scratch / "run.h5:local", scratch / "run.h5:remote"}, scenario);
  BOOST_TEST(found.sequence() == "fault");
  BOOST_TEST(found.covers(40));
}

BOOST_AUTO_TEST_CASE(two_ends_recognise_an_open_conductor) {
  const Scratch scratch;
  const std::string scenario = project_file("scenarios/grids/reclosing.yaml");
  for (const std::string kind : {"A-open", "C-open"}) {
    BOOST_TEST_REQUIRE(
        command({"simulate", scenario, "-o", scratch / "run.h5", "--set", "relays=none", "--set",
                 "time.end=200 ms", "--set", "fault.kind=" + kind})
            .status == 0);
    const Located found = locate({scratch / "run.h5:local", scratch / "run.h5:remote"}, scenario);
    BOOST_TEST(found.status == "unusable");
    BOOST_TEST(found.fault == kind);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
