// A recorder's clock: its quality, its time zone and its leap seconds.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "records/files/record_files.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

std::string sample(const std::string& name) { return project_file("tests/data/records/" + name); }

// The fault is at 45 km. The remote clock is 20 us late, which moves the answer by 3 km.
struct ClockFolder : Scratch {
  [[nodiscard]] nlohmann::json locate(const std::string& quality, const std::string& method) const {
    std::string config = read_file(sample("clock-quality/bad.cfg"));
    config.replace(config.rfind("F,"), 1, quality);
    write("remote.dat", read_file(sample("clock-quality/bad.dat")));
    return nlohmann::json::parse(
        command({"locate", sample("clock-quality/tq.local.cfg"), write("remote.cfg", config),
                 "--line", sample("clock-quality/line.yaml"), "--voltages", "none",
                 "--remote-voltages", "none", "--method", method, "--json"})
            .out);
  }
};

bool covers_the_fault(const nlohmann::json& answer) {
  return answer["status"] == "located" && std::abs(answer["distance_km"].get<double>() - 45) <
                                              answer["uncertainty_km"].get<double>();
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_clock, ClockFolder)

BOOST_AUTO_TEST_CASE(methods_that_need_a_common_clock_obey_its_quality) {
  for (const std::string method : {"tw-double", "park"}) {
    BOOST_TEST_CONTEXT(method) {
      BOOST_TEST(!covers_the_fault(locate("0", method)));
      BOOST_TEST(covers_the_fault(locate("6", method)));  // Within 100 us.
      BOOST_TEST(locate("7", method)["status"] == "unusable");
      CHECK_CONTAINS(locate("F", method)["reason"],
                     "the remote recorder reports that its clock has failed");
    }
  }
  const nlohmann::json answer = locate("F", "combined");
  BOOST_TEST(covers_the_fault(answer));
  CHECK_CONTAINS(answer["warnings"].dump(), "failed");
}

BOOST_AUTO_TEST_CASE(the_clocks_codes_are_shown_and_kept) {
  const std::string original = sample("time-code-lost/tz.cfg");
  CHECK_CONTAINS(command({"info", original}).out, "clock      failed");
  BOOST_TEST(nlohmann::json::parse(command({"info", original, "--json"}).out)["clock"]["quality"] ==
             "F");
  BOOST_TEST_REQUIRE(command({"convert", original, *this / "kept.h5"}).status == 0);
  const Outcome kept =
      command({"convert", *this / "kept.h5", *this / "out.cfg", "--revision", "2013"});
  BOOST_TEST(!contains(kept.err, "cannot keep"));
  BOOST_TEST(read_file(*this / "out.cfg").ends_with("\r\n-5h30,-5h30\r\nF,0\r\n"));
  CHECK_CONTAINS(command({"convert", original, *this / "out.cfg"}).err, "--revision 2013");
}

BOOST_AUTO_TEST_CASE(a_leap_second_is_kept_and_counted) {
  for (const std::string name : {"out.h5", "out.cfg"}) {
    BOOST_TEST_REQUIRE(command({"convert", sample("leap-second/ls.cfg"), *this / name}).status ==
                       0);
    BOOST_TEST(read_record(*this / name).origin.start.value().text() ==
               "2016-12-31 23:59:60.500000");
  }
  const Timestamp before = Timestamp::from_text("2016-12-31 23:59:59.75").value();
  const Timestamp within = Timestamp::from_text("2016-12-31 23:59:60.5").value();
  const Timestamp after = Timestamp::from_text("2017-01-01T00:00:00.125").value();
  BOOST_TEST(within.seconds_since(before) == 0.75);
  BOOST_TEST(before.seconds_since(within) == -0.75);
  BOOST_TEST(after.seconds_since(within) == 0.625);
  BOOST_TEST(within.after(-0.75).text() == before.text());
  BOOST_TEST(within.after(0.625).text() == after.text());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
