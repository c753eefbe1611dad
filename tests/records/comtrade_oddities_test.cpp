// COMTRADE files with the oddities of real recorders. No field is dropped without a word.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>

#include "records/files/record_files.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

std::string sample(const std::string& name) { return project_file("tests/data/records/" + name); }

nlohmann::json located(const std::string& folder, const std::string& record) {
  return nlohmann::json::parse(command({"locate", sample(folder + '/' + record), "--line",
                                        sample(folder + "/line.yaml"), "--json"})
                                   .out);
}

std::size_t count_missing(const std::vector<double>& all) {
  return static_cast<std::size_t>(
      std::ranges::count_if(all, [](double v) { return std::isnan(v); }));
}

// One channel, with each line of the configuration open to change.
struct OddFolder : Scratch {
  std::string title = "North,Relay,2013";
  std::string channel = "1,IA,A,,A,2,0,0,-32768,32767,1,1,P";
  std::string frequency = "50";
  std::string rates = "1\n1000,3";
  std::string start = "03/04/2020,10:00:00.000000";
  std::string trigger = "03/04/2020,10:00:00.001000";
  std::string tail = "1\n0,0\n0,0";

  [[nodiscard]] Record read() const {
    write("r.dat", "1,0,5\n2,1000,6\n3,2000,7\n");
    return read_record(write("r.cfg", title + "\n1,1A,0D\n" + channel + '\n' + frequency + '\n' +
                                          rates + '\n' + start + '\n' + trigger + "\nASCII\n" +
                                          tail + '\n'));
  }
  [[nodiscard]] std::string warning() const { return read().warnings.at(0); }
  [[nodiscard]] std::string objection() const {
    return refusal([&] { static_cast<void>(read()); });
  }

  // A binary file of these stored numbers, whose revision is in `title`.
  [[nodiscard]] Record read_binary(const std::vector<double>& stored) const {
    std::string bytes;
    for (std::size_t k = 0; k < stored.size(); ++k) {
      const std::array head{static_cast<std::uint32_t>(k + 1), static_cast<std::uint32_t>(250 * k)};
      const auto value = static_cast<std::int16_t>(std::lround(stored[k]));
      bytes.append(reinterpret_cast<const char*>(head.data()), sizeof head);
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    write("r.dat", bytes);
    return read_record(write("r.cfg", title + "\n1,1A,0D\n" + channel + "\n50\n1\n4000," +
                                          std::to_string(stored.size()) + '\n' + start + '\n' +
                                          start + "\nBINARY\n"));
  }
};

// Two cycles of 80 samples, within the range of 16 bits.
std::vector<double> sine(double peak) {
  std::vector<double> stored(160);
  for (std::size_t k = 0; k < stored.size(); ++k)
    stored[k] = std::clamp(peak * std::sin(pi * static_cast<double>(k) / 40), -32768.0, 32767.0);
  return stored;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(records_comtrade_oddities, OddFolder)

BOOST_AUTO_TEST_CASE(gaps_russian_units_and_line_voltages_do_not_move_the_fault) {
  for (const auto& [folder, record] : {std::pair("missing-8000", "gp.cfg"),
                                       {"cyrillic-units", "ru.cfg"},
                                       {"line-to-line", "both.cfg"}}) {
    BOOST_TEST(std::abs(located(folder, record)["distance_km"].get<double>() - 30) < 0.3, folder);
  }
  for (const Channel& each : read_record(sample("missing-8000/gp.cfg")).channels)
    BOOST_TEST(count_missing(each.values) == 10U);
}

BOOST_AUTO_TEST_CASE(the_lowest_number_is_a_gap_unless_the_signal_runs_into_it) {
  BOOST_TEST(count_missing(values(read_binary(sine(40'000)), "IA")) == 0U);
  BOOST_TEST(count_missing(values(read_binary(sine(400'000)), "IA")) == 0U);
  for (std::ptrdiff_t first = 20; first < 100; ++first) {  // Also at the crest, next to the limit.
    std::vector<double> stored = sine(32'767);
    std::fill_n(stored.begin() + first, 6, -32'768);
    BOOST_TEST(count_missing(values(read_binary(stored), "IA")) == 6U, "from " << first);
  }
}

BOOST_AUTO_TEST_CASE(minus_one_is_a_gap_in_1991_only_far_from_its_neighbours) {
  const Record gap = read_record(sample("1991-ffff/b91.cfg"));
  BOOST_TEST(std::isnan(values(gap, "IA")[2]));
  BOOST_TEST(count_missing(values(gap, "IA")) == 1U);
  CHECK_CONTAINS(gap.warnings.at(0), "taken as missing in 1 sample");
  title = "North,Relay";
  std::vector<double> stored = sine(9000);
  stored[40] = stored[80] = -1;
  for (const auto& plain : {stored, std::vector<double>{0, -1, -1, 1, 0, -1, 2}}) {
    const Record record = read_binary(plain);
    BOOST_TEST(count_missing(values(record, "IA")) == 0U);
    BOOST_TEST(record.warnings.empty());
  }
  title = "North,Relay,1999";
  BOOST_TEST(values(read_binary({9000, 9100, -1, 9300}), "IA")[2] == -2);
}

BOOST_AUTO_TEST_CASE(a_gap_in_the_text_of_2013_is_an_empty_field) {
  const std::string original = sample("2013-ascii-99999/a13.cfg");
  const Record record = read_record(original);
  BOOST_TEST(values(record, "IA")[1] == 99'999);
  BOOST_TEST(std::isnan(values(record, "IA")[2]));
  for (const auto& [year, row] : {std::pair("2013", "3,2000,\r"), {"1999", "3,2000,99999\r"}}) {
    BOOST_TEST_REQUIRE(command({"convert", original, *this / "out.cfg", "--revision", year,
                                "--data-format", "ascii"})
                           .status == 0);
    CHECK_CONTAINS(read_file(*this / "out.dat"), row);
    BOOST_TEST(count_missing(values(read_record(*this / "out.cfg"), "IA")) == 1U);
  }
}

BOOST_AUTO_TEST_CASE(the_time_multiplier_is_read_or_refused) {
  BOOST_TEST(read_record(sample("timemult-unparsed/i31b.cfg")).time[1] == 0.002);
  const Record wrapped = read_record(sample("stamp-wrap/wrap.cfg"));
  BOOST_TEST(wrapped.warnings.empty());
  BOOST_TEST(std::abs(wrapped.time.back() - 5.9) < 1e-12);
  tail = "two";
  CHECK_CONTAINS(warning(), R"(r.cfg:10:1: the time multiplier is "two")");
  rates = "0\n0,3";
  CHECK_CONTAINS(objection(), R"(r.cfg:10:1: the time multiplier is "two")");
  tail = "2,5\n0,0\n0,0";
  BOOST_TEST(std::abs(read().time[1] - 0.0025) < 1e-15);
  tail = "\n+1,+1\n4,0";
  BOOST_TEST(read().time[1] == 0.001);
  BOOST_TEST(read().origin.clock.quality.value() == 4);
}

BOOST_AUTO_TEST_CASE(blank_lines_and_decimal_commas_keep_the_other_fields_in_place) {
  BOOST_TEST(read_record(sample("time-decimal-comma/i46c.cfg")).origin.start.value().text() ==
             "2020-04-03 11:28:18.581309");
  const Record blank = read_record(sample("blank-frequency/bl.cfg"));
  BOOST_TEST(!blank.origin.frequency);
  BOOST_TEST(blank.time.size() == 6U);
  frequency = "16,7";
  BOOST_TEST(read().origin.frequency.value() == 16.7);
  for (const std::string nothing : {"", ",", " , "}) {
    start = nothing;
    BOOST_TEST(read().origin.trigger.value().text() == "2020-04-03 10:00:00.001000");
    CHECK_CONTAINS(warning(), "the time of the first sample is blank");
  }
  frequency = start = trigger = "";
  BOOST_TEST((!read().origin.start && !read().origin.trigger && !read().origin.frequency));
  BOOST_TEST(values(read(), "IA").at(2) == 14);
}

BOOST_AUTO_TEST_CASE(a_field_that_cannot_be_parsed_is_named) {
  const auto changed = [this](std::string& line, const std::string& text) {
    const std::string before = std::exchange(line, text);
    const std::string said = objection().empty() ? warning() : "refused: " + objection();
    line = before;
    return said;
  };
  CHECK_CONTAINS(changed(title, "North,Relay,2O13"), R"(r.cfg:1:13: "2O13" is no year)");
  CHECK_CONTAINS(changed(channel, "1,IA,A,,A,2,0,0,-9,9,400,1,Q"), R"("Q" must be P or S)");
  CHECK_CONTAINS(changed(channel, "1,IA,A,,A,2,5,0,0,-9,9,400,1,S"), "may hold a comma");
  CHECK_CONTAINS(changed(frequency, "fifty"), "refused");
  CHECK_CONTAINS(changed(rates, "1\n1000,5,3"), "write the rate with a decimal point");
  CHECK_CONTAINS(changed(trigger, "03/04/2020,noon"), "so the trigger is not used");
  CHECK_CONTAINS(changed(trigger, "31/31/2020,10:00:00.0"), "r.cfg:8:1: the date 31/31/2020");
  CHECK_CONTAINS(changed(tail, "1\nCET,0\n0,0"), R"("CET" is no offset from UTC)");
  CHECK_CONTAINS(changed(tail, "1\n0,0\nbad,0"), "the clock is not trusted");
  CHECK_CONTAINS(changed(tail, "1\n0,0\n0,7"), "the leap second's code");
}

BOOST_AUTO_TEST_CASE(units_are_read_in_any_usual_spelling) {
  for (const auto& [unit, side, scale] : {std::tuple("кВ", "P", 1e3),
                                          {"КВ", "P", 1e3},
                                          {"kVolts", "P", 1e3},
                                          {"mv", "P", 1e-3},
                                          {"В/кВ", "P", 1e3},
                                          {"В/кВ", "S", 1.0}}) {
    channel = std::string("1,UA,A,,") + unit + ",2,0,0,-99,99,1,1," + side;
    BOOST_TEST(read().channels[0].unit == "V");
    BOOST_TEST(read().channels[0].values[0] == 10 * scale, unit);
  }
  CHECK_CONTAINS(warning(), "has two units");
  channel = "1,X,A,,Amplitude,2,0,0,-99,99,1,1,P";
  BOOST_TEST(read().channels[0].unit == "Amplitude");
}

BOOST_AUTO_TEST_CASE(short_cyrillic_words_are_not_taken_for_western_letters) {
  const Record record = read_record(sample("cp1251-guess/e.cfg"));
  BOOST_TEST(record.origin.station == "ПС Речная");
  BOOST_TEST(record.channels[0].name == "Ua_2СШ-35_ТН_35кВ");
  for (const auto& [bytes, text] : {std::pair("\xCF\xD1 2", "ПС 2"),
                                    {"Gr\xF6\xDF"
                                     "e",
                                     "Größe"},
                                    {"Poste \xE0 Orl\xE9"
                                     "ans",
                                     "Poste à Orléans"}}) {
    title = std::string(bytes) + ",Relay,2013";
    BOOST_TEST(read().origin.station == text);
  }
}

BOOST_AUTO_TEST_CASE(a_record_in_an_archive_is_found_by_its_folder_and_by_any_name) {
  for (const std::string address :
       {"zip-same-stem/dup.zip:north/event", "zip-names/cp.zip:Süd",
        "zip-same-stem/dup.zip:south/event.cfg", "zip-names/long.zip"}) {
    BOOST_TEST(read_record(sample(address)).time.size() == 481U, address);
  }
  CHECK_CONTAINS(command({"info", sample("zip-same-stem/dup.zip:event")}).err,
                 "holds north/event, south/event; pick one");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
