// Methods that are added to the registry take part in a study and in the one answer.
#include <boost/test/unit_test.hpp>

#include "locators/combination.hpp"
#include "studies/sweep/runner.hpp"
#include "studies/sweep/survey.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

Method own_method(std::string name, Role role, const LocatingFunction& function) {
  return {std::move(name), role, {}, {}, [function](const Field&) { return function; }};
}

Estimate at_30_km(Observation& /*observation*/) { return {Status::located, "a guess", 30'001, 2}; }

// The rows of a study of one fault at 30 km.
std::vector<ResultRow> rows_of(const LocatorRegistry& methods, const std::string& locators) {
  Study study = read_study(document("scenario: " + project_file("scenarios/maninjau.yaml") +
                                    "\nwaveforms: false\nlocators: " + locators),
                           {}, methods);
  survey(study);
  std::vector<ResultRow> rows;
  run_cases(study, Workload(study.sweep, {}, std::vector<bool>(1)), {},
            [&rows](CaseResult& result) { rows = result.rows; });
  return rows;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(studies_own_locators)

BOOST_AUTO_TEST_CASE(an_exception_costs_only_its_own_row) {
  LocatorRegistry methods = built_in_methods();
  methods.add(own_method("broken", {Evidence::two_ended_waves, -1},
                         [](Observation&) -> Estimate { throw std::range_error("no index 7"); }));
  const std::vector<ResultRow> rows = rows_of(methods, "[wavelet, broken, tw-single, combined]");
  BOOST_TEST_REQUIRE(rows.size() == 4U);
  BOOST_TEST((rows[1].status == RowStatus::failed));
  BOOST_TEST(rows[1].reason == "internal error: no index 7");
  for (const std::size_t k : {0U, 2U, 3U})
    BOOST_TEST(std::abs(rows[k].figures[ResultRow::estimate_km].value() - 30) < 0.3);
}

BOOST_AUTO_TEST_CASE(a_refusal_costs_only_its_own_row) {
  LocatorRegistry methods = built_in_methods();
  methods.add(
      own_method("strict", {}, [](Observation&) -> Estimate { throw InputError("too short"); }));
  const std::vector<ResultRow> rows = rows_of(methods, "[strict, wavelet]");
  BOOST_TEST(rows.at(0).reason == "too short");
  BOOST_TEST((rows.at(1).status == RowStatus::located));
}

BOOST_AUTO_TEST_CASE(a_method_counts_in_the_one_answer_by_its_role) {
  for (const Evidence evidence : {Evidence::two_ended_waves, Evidence::none}) {
    LocatorRegistry methods = built_in_methods();
    methods.add(own_method("mine", {evidence}, at_30_km));
    BOOST_TEST(rows_of(methods, "[combined]").at(0).reason.starts_with("mine: ") ==
               (evidence != Evidence::none));
  }
}

BOOST_AUTO_TEST_CASE(the_one_answer_does_not_go_by_names) {
  const auto estimate = [](const char* method, Evidence evidence, double distance) {
    Estimate made{Status::located, "", distance, 100};
    made.method = method;
    made.role = {evidence};
    return made;
  };
  const std::array estimates{estimate("tw-double", Evidence::none, 10e3),
                             estimate("unknown", Evidence::one_ended_phasors, 55e3)};
  BOOST_TEST(combine(estimates, 92e3).distance.value() == 55e3);
}

BOOST_AUTO_TEST_CASE(a_name_that_is_taken_is_refused) {
  LocatorRegistry methods = built_in_methods();
  for (const char* const name : {"takagi", "combined"})
    CHECK_CONTAINS(refusal([&] { methods.add(own_method(name, {}, at_30_km)); }), name);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
