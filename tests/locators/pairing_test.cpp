// Which channels and which records belong together, and what a line file says about them.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/files/record_files.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

struct Ends : Substations {
  Record local;
  Record remote;

  void record(const Changes& changes) {
    const std::vector<std::string> addresses = simulate(changes);
    local = read_record(addresses[0]);
    remote = read_record(addresses[1]);
  }
  [[nodiscard]] std::string line(const std::string& more = "") const {
    return write("line.yaml",
                 "frequency: 60 Hz\nlength: 140 km\nz1: 0.06+0.48j ohm/km\nz0: 0.3+1.3j ohm/km\n"
                 "c1: 9.1 nF/km\nc0: 6.2 nF/km\n" +
                     more);
  }
  [[nodiscard]] Located both(const std::string& more = "") const {
    return locate({save(local, "a.h5"), save(remote, "b.h5")}, line(more));
  }
};

void scale(Record& record, const std::string& unit, double factor) {
  for (Channel& channel : record.channels) {
    for (double& value : channel.values) value *= channel.unit == unit ? factor : 1;
  }
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_pairing, Ends)

// The infeed behind the bus changes more than the line's own current, and comes first in the file.
BOOST_AUTO_TEST_CASE(the_lines_own_currents_are_chosen_though_others_change_more) {
  record(relays({"fault.distance=20 km", "recorders.other={like: local, line: north}"}));
  Record other = read_record(*this / "fault.h5:other");
  scale(other, "A", 6);
  for (Channel& channel : local.channels) channel.name += channel.unit == "A" ? "2" : "";
  for (std::size_t k = 3; k < 6; ++k) {
    other.channels[k].name += "1";
    local.channels.insert(local.channels.begin() + static_cast<std::ptrdiff_t>(k),
                          other.channels[k]);
  }
  for (const Located& answer : {both(), locate({save(local, "a.h5")}, line())}) {
    BOOST_TEST(answer.channels.at(1) == "ia2, ib2, ic2");
    BOOST_TEST(answer.covers(20));
  }
  BOOST_TEST(locate({*this / "a.h5"}, line("local_currents: [ia1, ib1, ic1]\n")).channels.at(1) ==
             "ia1, ib1, ic1");
}

BOOST_AUTO_TEST_CASE(phases_in_the_wrong_order_are_not_taken_for_a_wrong_polarity) {
  const std::string record = simulate(relays({"fault.distance=110 km"}))[0];
  for (const std::string order : {"ib,ic,ia", "ic,ia,ib", "ib,ia,ic"}) {
    const Located answer = locate({record}, line(), {"--currents", order});
    BOOST_TEST(answer.covers(110), order);
    BOOST_TEST(answer.fault == "AG");
    CHECK_CONTAINS(answer.warnings, "not in the order");
    BOOST_TEST(!contains(answer.warnings, "reversed"));
  }
}

BOOST_AUTO_TEST_CASE(two_records_from_one_end_do_not_give_the_middle_of_the_line) {
  for (const Changes& changes : {relays(), Changes{}}) {
    record(changes);
    remote = local;
    scale(remote, "A", 1.01);  // Another recorder has other sensors.
    const Located answer = both();
    CHECK_CONTAINS(answer.warnings, "the same signals as the local record");
    BOOST_TEST(answer.covers(52));
  }
}

BOOST_AUTO_TEST_CASE(records_of_different_days_need_the_local_end_to_confirm_them) {
  record(relays({"fault.distance=118 km", "fault.resistance=1 ohm"}));
  const Record other = remote;
  record(relays());
  local.origin.start = Timestamp::from_text("2024-03-11 10:00:00");
  remote.origin.start = Timestamp::from_text("2024-03-19 10:00:00");
  const Located same_fault = both();
  CHECK_CONTAINS(same_fault.warnings, "8 days after the local record");
  BOOST_TEST(same_fault.covers(52));
  remote.channels = other.channels;
  const Located two_faults = both();
  BOOST_TEST(two_faults.by_method.at("two-ended").error(52) > 10);
  BOOST_TEST(two_faults.covers(52));
}

BOOST_AUTO_TEST_CASE(the_end_with_the_wrong_ratio_is_named) {
  record(relays());
  const double usual = locate({save(local, "a.h5")}, line()).figures.at("uncertainty_km");
  scale(remote, "A", 0.6);
  const Located remote_wrong = both();
  CHECK_CONTAINS(remote_wrong.by_method.at("two-ended").reason, "the remote ones are suspect");
  BOOST_TEST(remote_wrong.covers(52));
  scale(remote, "A", 1 / 0.6);
  scale(local, "A", 0.75);
  const Located local_wrong = both();
  CHECK_CONTAINS(local_wrong.by_method.at("two-ended").reason, "the local ones are suspect");
  BOOST_TEST(local_wrong.covers(52));
  BOOST_TEST(local_wrong.figures.at("uncertainty_km") > 2 * usual);
}

BOOST_AUTO_TEST_CASE(a_line_file_gives_each_ends_station_and_ratios) {
  record(relays());
  local.origin.station = "North";
  remote.origin.station = "South";
  scale(remote, "A", 1.0 / 240);
  scale(remote, "V", 1.0 / 2000);
  const std::string keys =
      "local_station: north\nremote_station: South\nremote_ct_ratio: 1200/5\nremote_vt_ratio: "
      "2000\n";
  BOOST_TEST(both(keys).by_method.at("two-ended").error(52) < 0.2);
  std::swap(local, remote);
  const Located swapped = both(keys);
  CHECK_CONTAINS(swapped.warnings, "the first record is from the line file's remote end");
  BOOST_TEST(swapped.by_method.at("two-ended").error(140 - 52) < 0.2);
}

BOOST_AUTO_TEST_CASE(only_a_record_that_names_another_station_gets_a_warning) {
  record(relays());
  local.origin.station = "";
  BOOST_TEST(!contains(both("local_station: North\n").warnings, "is from the station"));
  local.origin.station = "West";
  CHECK_CONTAINS(both("local_station: North\n").warnings, R"(is from the station "West")");
}

// An error of t in the clocks moves the answer by v t / 2, and one in the length by half of itself.
BOOST_AUTO_TEST_CASE(a_line_files_tolerances_set_the_interval) {
  record({"fault.distance=70 km"});
  const auto width = [this](const std::string& tolerances) {
    return both("travel_time: 476.5 us\ntolerances: " + tolerances + '\n')
        .by_method.at("tw-double")
        .figures.at("uncertainty_km");
  };
  BOOST_TEST(width("{clocks: 20 us}") == 140 / 476.5 * 20 / 2, boost::test_tools::tolerance(0.02));
  BOOST_TEST(width("{length: 5 %}") == 0.05 * 140 / 2, boost::test_tools::tolerance(0.02));

  const std::string record = simulate(relays())[0];
  const auto takagi = [&](const std::string& keys) {
    return locate({record}, line(keys), {"--method", "takagi"}).figures.at("uncertainty_km");
  };
  BOOST_TEST(takagi("tolerances: {z0: 2 %, coupling: 0 %, asymmetry: 0 %}\n") < takagi("") / 2);
  CHECK_CONTAINS(command({"locate", record, "--line", line("tolerances: {lenght: 1 %}\n")}).err,
                 "length");
  BOOST_TEST(command({"locate", record, "--line", line("tolerances: {z0: -1 %}\n")}).status == 2);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
