// Records written and read back, and files that are not what they should be.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/files/record_files.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

struct RecordFolder : Scratch {
  const TimeGrid grid{1.3e-3, 1.5625e6, 20000};

  [[nodiscard]] std::vector<double> wave(double seed) const {
    std::vector<double> samples = grid.times();
    for (double& sample : samples) sample = 1e5 * std::sin(seed * 1e5 * sample);
    return samples;
  }

  // Two recorders of two channels, the second at `remote_rate`.
  void save(const std::string& name, double remote_rate) const {
    RecordWriter writer(*this / name, {"format: 1\n"});
    const std::vector<Channel> channels{{"va", "V", {}}, {"ia", "A", {}}};
    writer.sink().declare("local", grid, channels);
    writer.sink().declare("remote", {grid.start, remote_rate, grid.count}, channels);
    for (std::size_t k = 0; k < 4; ++k) {
      const std::vector<double> samples = wave(static_cast<double>(k) + 2);
      writer.sink().put(k / 2, k % 2, 700, std::span(samples).subspan(700));
      writer.sink().put(k / 2, k % 2, 0, std::span(samples).first(700));
    }
    writer.commit();
  }

  [[nodiscard]] std::string objection_to(const std::string& name, const std::string& bytes) const {
    return refusal([&] { static_cast<void>(read_record(write(name, bytes))); });
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(records_files, RecordFolder)

BOOST_AUTO_TEST_CASE(records_come_back_to_the_last_bit) {
  for (const std::string name : {"both.h5", "both.csv", "\u00DCbergabe 1.H5"}) {
    save(name, grid.rate);
    const Record local = read_record(*this / name);
    const Record remote = read_record(*this / (name + ":remote"));
    BOOST_TEST(local.name == "local");
    BOOST_TEST(largest_difference(local.time, grid.times()) < 1e-17);  // CSV keeps 15 digits.
    BOOST_TEST(largest_difference(values(local, "ia"), wave(3)) == 0);
    BOOST_TEST(largest_difference(values(remote, "va"), wave(4)) == 0);
    BOOST_TEST(remote.channels[1].unit == "A");
    CHECK_CONTAINS(refusal([&] { static_cast<void>(read_record(*this / (name + ":remot"))); }),
                   R"(did you mean "remote")");
  }
}

BOOST_AUTO_TEST_CASE(recorders_with_different_times_get_a_csv_file_each) {
  save("out.csv", 1e6);
  BOOST_TEST((names() == std::vector<std::string>{"out.local.csv", "out.remote.csv"}));
  BOOST_TEST(read_file(*this / "out.remote.csv").starts_with("time,va,ia\n"));
  BOOST_TEST(read_record(*this / "out.remote.csv").sampling_interval().value() == 1e-6,
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(csv_from_a_spreadsheet_is_read) {
  const Record record = read_record(
      write("sheet.csv",
            "Gardu Induk\r\n\r\nTime [ms];VA (kV);ia\r\n0,5;1,25;-3\r\n\r\n1,5;2,5;4e2\r\n"));
  BOOST_TEST(largest_difference(record.time, {0.5e-3, 1.5e-3}) < 1e-18);
  BOOST_TEST(largest_difference(values(record, "va"), {1250, 2500}) == 0);
  BOOST_TEST(largest_difference(values(record, "ia"), {-3, 400}) == 0);
}

BOOST_AUTO_TEST_CASE(csv_may_have_a_row_of_units_comments_and_a_column_of_notes) {
  const Record record = read_record(
      write("scope.csv", "time,va,note\nus,[kV],\n2,3,start\n# pause, then on\n4,5,\n"));
  BOOST_TEST(largest_difference(record.time, {2e-6, 4e-6}) < 1e-20);
  BOOST_TEST(largest_difference(values(record, "va"), {3e3, 5e3}) == 0);
  BOOST_TEST(record.channels.size() == 1U);
}

BOOST_AUTO_TEST_CASE(bad_csv_is_refused_at_its_place) {
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n1,x\n"), "a.csv:3:3");
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n1,inf\n"), "a.csv:3:3");
  CHECK_CONTAINS(objection_to("a.csv", "time,va,vb\n0,1,2\n1,3\n"), "a.csv:3:");
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n2,1\n1,3\n"), "a.csv:3:1");
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n#N/A,2\n"), "a.csv:3:1");
  CHECK_CONTAINS(objection_to("a.csv", "time,probe\n0,x\n1,2\n"), "a.csv:2:3");
  CHECK_CONTAINS(objection_to("a.csv", "va,vb\n0,1\n"), "time");
  CHECK_CONTAINS(objection_to("a.csv", ""), "a.csv");
  CHECK_CONTAINS(objection_to("a.doc", "time,va\n0,1\n"), "must end in .h5, .csv");
}

BOOST_AUTO_TEST_CASE(numbers_beyond_all_measure_are_refused) {
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n1,1e300\n"), "va is 1e+300 at sample 1");
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n1e300,2\n"), "time is 1e+300 at sample 1");
  CHECK_CONTAINS(objection_to("a.csv", "time,va\n0,1\n1e-300,2\n"), "does not increase");
}

BOOST_AUTO_TEST_CASE(an_array_of_times_with_two_dimensions_is_refused) {
  {
    PendingFile file(*this / "square.h5");
    hdf5::Object root = hdf5::Object::create_file(file);
    root.set_attribute("format_version", 1);
    root.create_group("local").create_array("time", hdf5::Type::float64, {3, 2}).close();
    root.close();
    file.commit();
  }
  CHECK_CONTAINS(refusal([&] { static_cast<void>(read_record(*this / "square.h5")); }),
                 "dimensions");
}

BOOST_AUTO_TEST_CASE(bad_hdf5_is_refused) {
  save("whole.h5", 1e6);
  CHECK_CONTAINS(objection_to("cut.h5", read_file(*this / "whole.h5").substr(0, 9000)), "cut.h5");
  CHECK_CONTAINS(objection_to("text.h5", "time,va\n0,1\n"), "text.h5");
  {
    PendingFile file(*this / "later.h5");
    hdf5::Object root = hdf5::Object::create_file(file);
    root.set_attribute("format_version", 2);
    root.close();
    file.commit();
  }
  CHECK_CONTAINS(refusal([&] { static_cast<void>(read_record(*this / "later.h5")); }),
                 "format_version is 2");
}

BOOST_AUTO_TEST_CASE(a_file_that_is_not_committed_leaves_the_earlier_one) {
  write("out.csv", "earlier");
  PendingFile(*this / "out.csv").write("later");
  BOOST_TEST(read_file(*this / "out.csv") == "earlier");
  BOOST_TEST(names().size() == 1U);
}

BOOST_AUTO_TEST_CASE(times_are_even_unless_one_is_off_by_most_of_half_a_sample) {
  const TimeGrid instants{0.013, 4800, 45};
  const Record even{"even", instants.times()};
  BOOST_TEST(even.sampling_interval().value() == 1 / 4800.0, boost::test_tools::tolerance(1e-12));
  for (std::size_t k = 1; k + 1 < instants.count; ++k) {
    BOOST_TEST(even.time[k] == instants.at(k));
    for (const double shift : {-0.45, -0.35, 0.35, 0.45, std::nan("")}) {
      Record moved = even;
      moved.time[k] += shift / 4800;
      BOOST_TEST(moved.sampling_interval().has_value() == (std::abs(shift) < 0.4));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
