// COMTRADE files from real recorders and from other projects' test sets.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/comtrade/reader.hpp"
#include "records/files/record_files.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

Record sample(const std::string& name) { return read_record(public_file("comtrade/" + name)); }

// Some configurations and data files there share their partner.
Record paired(const std::string& config, const std::string& data) {
  const Scratch scratch;
  scratch.write("pair.dat", read_file(public_file("comtrade/python-comtrade/" + data)));
  return read_record(
      scratch.write("pair.cfg", read_file(public_file("comtrade/python-comtrade/" + config))));
}

std::vector<double> first_three(const Record& record, double over) {
  const std::vector<double>& values = record.channels.at(0).values;
  return {values.at(0) / over, values.at(1) / over, values.at(2) / over};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(public_files,
                      *boost::unit_test::precondition([](auto) { return has_public_data(); }))

BOOST_AUTO_TEST_CASE(values_and_names_are_the_published_ones) {
  const std::vector of_ascii{-9.396057, -1.651428, 6.320984};
  for (const Record& record :
       {sample("python-comtrade/sample_ascii.cfg"), sample("python-comtrade/sample_ascii.cff"),
        paired("sample_sub_char.cfg", "sample_ascii.dat"),
        paired("sample_ascii_utf-8.cfg", "sample_ascii.dat")}) {
    BOOST_TEST(largest_difference(first_three(record, 933), of_ascii) < 1e-6);
    BOOST_TEST(record.time.back() == 39 / 1200.0);
  }
  BOOST_TEST(largest_difference(first_three(sample("python-comtrade/sample_bin.dat"), 1e3),
                                {-9.038626, -8.890992, -8.703554}) < 1e-6);
  BOOST_TEST(sample("python-comtrade/sample_iso8859-1.cfg").origin.station ==
             "Esta\u00E7\u00E3o de Medi\u00E7\u00E3o");
  BOOST_TEST(sample("multirate/xtz.cfg").origin.device == "220kV\u7EBF\u8DEF");
  BOOST_TEST(sample("wisp/1.cfg").origin.device.starts_with("\u0442\u0435\u0440\u043C"));
  BOOST_TEST(
      std::isnan(paired("sample_ascii.cfg", "sample_ascii_missing.dat").channels[0].values[1]));
  BOOST_TEST(std::isnan(paired("sample_bin.cfg", "sample_bin_missing.dat").channels[0].values[0]));
}

// The expected times are the data files' own last stamps.
BOOST_AUTO_TEST_CASE(times_follow_several_rates_pauses_and_stamps) {
  BOOST_TEST(std::abs(sample("multirate/xtz.cfg").time.back() - 7.3575) < 3e-3);
  BOOST_TEST(std::abs(sample("comtrade-io/ascii_1991.cfg").time.at(289) - (3.444166 + 0.0775)) <
             2e-6);
  BOOST_TEST(std::abs(sample("wisp/3.cfg").time.at(1) - 1249e-6) < 1e-12);
  BOOST_TEST(sample("python-comtrade/sample_float32.cff").origin.start.value().text() ==
             "2021-02-17 17:37:12.422969065");
}

BOOST_AUTO_TEST_CASE(every_record_opens_and_survives_writing) {
  const Scratch scratch;
  int records = 0;
  for (const std::string folder : {"comtrade", "field"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(public_file(folder))) {
      const std::string name = entry.path().filename().string();
      if (!comtrade::is_comtrade(name) || lower_case(name).ends_with(".dat") ||
          contains(name, "utf-8") || contains(name, "sub_char"))
        continue;
      BOOST_TEST_CONTEXT(entry.path()) {
        const Record first = read_record(entry.path().string());
        BOOST_TEST_REQUIRE(
            command({"convert", entry.path().string(), scratch / "again.cfg", "--revision", "2013"})
                .status == 0);
        const Record again = read_record(scratch / "again.cfg");
        BOOST_TEST(largest_difference(again.time, first.time) < 1e-8);
        BOOST_TEST((again.origin.start == first.origin.start));
        for (std::size_t k = 0; k < first.channels.size(); ++k) {
          const std::vector<double>& values = first.channels[k].values;
          BOOST_TEST(largest_difference(again.channels.at(k).values, values) <=
                     0.501 * largest(values) / 32767);
        }
        for (std::size_t k = 0; k < first.statuses.size(); ++k)
          BOOST_TEST((again.statuses.at(k).values == first.statuses[k].values));
      }
      ++records;
    }
  }
  BOOST_TEST(records >= 36);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
