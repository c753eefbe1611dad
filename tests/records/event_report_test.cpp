// SEL compressed event reports: a small one of our own, and two real ones.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/files/record_files.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

struct Report : Scratch {
  const std::string text = read_file(project_file("tests/data/records/report.cev"));

  [[nodiscard]] std::string changed(const std::string& from, const std::string& to) const {
    return write("changed.CEV", std::string(text).replace(text.find(from), from.size(), to));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(records_event_report, Report)

BOOST_AUTO_TEST_CASE(samples_are_instantaneous_values_on_the_tracked_frequency) {
  const Record record = read_record(write("a.cev", text));
  BOOST_TEST(record.warnings.empty());
  BOOST_TEST(record.origin.station == "Alder");
  BOOST_TEST_REQUIRE(record.time.size() == 8U);
  BOOST_TEST(std::abs(record.time[4] - 1 / 49.9) < 1e-12);
  BOOST_TEST(std::abs(values(record, "IA")[0] - 100 * std::numbers::sqrt2) < 1e-9);
  BOOST_TEST(std::abs(values(record, "VA")[2] + 127e3 * std::numbers::sqrt2) < 1e-6);
  BOOST_TEST(record.origin.trigger.value().text().starts_with("2024-03-01 12:05:09.250"));
  BOOST_TEST(std::abs(record.origin.trigger.value().seconds_since(record.origin.start.value()) -
                      record.time[4]) < 1e-8);
  BOOST_TEST_REQUIRE(record.statuses.size() == 2U);
  BOOST_TEST(record.statuses[0].name == "TRIP");
  BOOST_TEST((!record.statuses[0].values[5] && record.statuses[0].values[6]));
  BOOST_TEST((record.statuses[1].values[6] && !record.statuses[1].values[7]));
}

BOOST_AUTO_TEST_CASE(damage_is_named_with_its_place) {
  CHECK_CONTAINS(read_record(changed("100,127", "101,127")).warnings.at(0), "changed.CEV:8");
  CHECK_CONTAINS(refusal([&] { static_cast<void>(read_record(changed("100,127", "100,x"))); }),
                 "changed.CEV:8:5");
  const std::string cut = write("cut.cev", text.substr(0, text.find("\"SETTINGS") - 9));
  CHECK_CONTAINS(command({"info", cut}).err, "--partial");
  BOOST_TEST(command({"info", cut, "--partial"}).status == 0);
}

// 5 ohm at 80 degrees on the secondary side, with ratios of 2000 and 200, is 50 ohm.
BOOST_AUTO_TEST_CASE(the_settings_give_a_line_file) {
  BOOST_TEST(command({"info", write("a.cev", text), "--line-file", *this / "a.yaml"}).status == 0);
  for (const char* const part : {"length: 120 km", "z1: 8.682+49.240j ohm", "local_station: Alder"})
    CHECK_CONTAINS(read_file(*this / "a.yaml"), part);
  BOOST_TEST(command({"check", *this / "a.yaml"}).status == 0);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(public_event_reports,
                      *boost::unit_test::precondition([](auto) { return has_public_data(); }))

BOOST_AUTO_TEST_CASE(they_agree_with_their_comtrade_twins) {
  const std::string folder = public_file("field/2019_03_28/");
  for (const Changes& ends : {Changes{"local"}, Changes{"remote"}, Changes{"local", "remote"}}) {
    const auto answer = [&](const char* ending) {
      Changes records = ends;
      for (std::string& record : records) record.insert(0, folder).append(ending);
      return locate(records, folder + "line.yaml");
    };
    const Located report = answer(".CEV");
    const Located twin = answer(".CFG");
    BOOST_TEST(report.fault == twin.fault);
    BOOST_TEST(report.error(twin.figures.at("distance_km")) < 0.01 * 367.9);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
