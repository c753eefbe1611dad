// Tables of samples, as spreadsheets, scripts, oscilloscopes and other simulators write them.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "records/files/record_files.hpp"
#include "tests/support/fixtures.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley::test {
namespace {

using Words = std::vector<std::string>;

std::string sample(const std::string& name) { return project_file("tests/data/tables/" + name); }

nlohmann::json locate(const std::string& name, Words flags = {}) {
  flags.insert(flags.begin(), {"locate", sample(name), "--line", sample("line.yaml"), "--json"});
  return nlohmann::json::parse(command(flags).out);
}

struct TableFolder : Scratch {
  api::ReadOptions flags;

  [[nodiscard]] Record read(const std::string& text, const std::string& name = "t.csv") const {
    return read_record(write(name, text), flags);
  }
  [[nodiscard]] std::string objection(const std::string& text) const {
    return refusal([&] { static_cast<void>(read(text)); });
  }
  // Every example is 0, 0.5 and 1 ms, with 2.5, 3 and -4 kV in its first channel.
  void check(const std::string& text, const std::string& name = "t.csv") const {
    BOOST_TEST_CONTEXT(text) {
      const Record record = read(text, name);
      BOOST_TEST(largest_difference(record.time, {0, 0.0005, 0.001}) < 1e-12);
      BOOST_TEST(largest_difference(record.channels.at(0).values, {2500, 3000, -4000}) < 1e-9);
    }
  }
};

std::string names_of(const Record& record) {
  std::string names;
  for (const Channel& channel : record.channels) names += channel.name + '|' + channel.unit + ' ';
  return names;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(records_tables, TableFolder)

BOOST_AUTO_TEST_CASE(one_record_gives_one_answer_in_each_programs_form) {
  const auto by_phasors = [](const std::string& name, Words needed) {
    needed.insert(needed.end(), {"--method", "takagi"});
    return locate(name, needed)["distance_km"].get<double>();
  };
  const double clean = by_phasors("clean.csv", {});
  const Words by_number{"--voltages", "1,2,3", "--currents", "4,5,6"};
  const std::map<std::string, Words> forms{{"excel_de.csv", {}},
                                           {"iso.csv", {}},
                                           {"keysight.csv", by_number},
                                           {"matlab_timetable.csv", {}},
                                           {"matlab_writematrix.csv", by_number},
                                           {"plotxy.adf", {}},
                                           {"pscad.csv", {"--units", "kV,kA"}},
                                           {"rigol.csv", by_number},
                                           {"savetxt.csv", {}},
                                           {"simulink.csv", {}},
                                           {"suffix.csv", {}}};
  for (const auto& [name, needed] : forms) {
    BOOST_TEST(std::abs(by_phasors(name, needed) - clean) < 0.02, name);
    if (!needed.empty()) CHECK_CONTAINS(locate(name)["reason"], needed[0]);
  }
  BOOST_TEST(read_record(sample("rigol.csv")).time[0] == -0.04);
  BOOST_TEST(read_record(sample("iso.csv")).origin.start.value().text() ==
             "2024-03-01 12:00:00.000000");
}

BOOST_AUTO_TEST_CASE(units_are_read_in_each_notation) {
  for (const std::string header :
       {"t [ms],U1 [kV]", "t(ms),U1(kV)", "t/ms,U1/kV", "T_MS,U1_KV", "Zeit in ms,U1 in kV",
        "Время [мс],Ua [кВ]", "t,U1\nms,kV", "Chronos / msec,U1 / kVolts", "x,y\n[ms],[kV]"}) {
    check(header + "\n0,2.5\n0.5,3\n1,-4\n");
  }
}

BOOST_AUTO_TEST_CASE(headers_may_have_spaces_other_brackets_and_units_above_them) {
  for (const std::string header :
       {"ms,kV\ntime,Va", "t（ms）,Ua（kV）", "t_ms_,Va_kV_", "t.ms.,Va.kV.", "t-ms,Ust_Ia-kA",
        "t {ms},Va {kV}", "Units,kV\nt_ms,CH1",
        "\xCA\xB1\xBC\xE4\xA3\xA8ms\xA3\xA9,Ua\xA3\xA8kV\xA3\xA9", "t_ms,Unit1_Ia_kA",
        "Thời gian (ms),Va (kV)"})
    check(header + "\n0,2.5\n0.5,3\n1,-4\n");
  for (const std::string header : {"t / ms Va / kV", "Time (ms)  Voltage A (kV)"})
    check(header + "\n0 2.5\n0.5 3\n1 -4\n", "t.txt");
  check("\"t_ms\" \"Va_kV\"\n\"1\" 0 2.5\n\"2\" 0.5 3\n\"3\" 1 -4\n", "t.txt");
  const std::string names = "I_pa,I_pb,va_mv,Va_ns,I(La),I(Lb)";
  std::string found;
  const Record record = read("time," + names + "\n0,1,2,3,4,5,6\n");
  for (const Channel& channel : record.channels) found += ',' + channel.name + channel.unit;
  BOOST_TEST(found == ',' + names);
}

BOOST_AUTO_TEST_CASE(a_phase_or_an_index_is_not_taken_for_a_unit) {
  BOOST_TEST(names_of(read(
                 "time,Is_a,Is_b,V(1),Vx (A),Vx (B),VA_A,Ia_MV,Ia_230kV\n0,1,2,3,4,5,6,7,8\n")) ==
             "Is_a| Is_b| V(1)| Vx (A)| Vx (B)| VA_A| Ia_MV| Ia_230kV| ");
  const Record spaced = read("time,Ia A,Current A\n0,1,2\n");
  BOOST_TEST(spaced.channels.at(0).name == "ia");
  BOOST_TEST(spaced.channels.at(1).name == "Current A");
  const Record branches = read("time,i:SEND-LOAD_A,Bus_A-Line_A,Bus_B-Line_B\n0,1,2,3\n");
  BOOST_TEST(branches.channels.at(0).name == "i:SEND-LOAD_A");
  BOOST_TEST(branches.channels.at(1).name == "Bus_A-Line_A");
}

BOOST_AUTO_TEST_CASE(a_name_that_ends_in_a_unit_comes_back_from_a_written_file) {
  RecordWriter writer(*this / "out.csv", {});
  writer.add({"r", {0, 0.0005, 0.001}, {{"Ua_kV", "V", {2500, 3000, -4000}}}});
  writer.commit();
  check(read_file(*this / "out.csv"));
  BOOST_TEST(read_record(*this / "out.csv").channels[0].name == "Ua_kV");
}

BOOST_AUTO_TEST_CASE(the_table_is_found_under_any_title_and_with_any_separator) {
  check("Run 7 of 12\n\n   Time [s]   Ua [kV]\n  0.0E+00  0.25E+01\n 0.5E-03   3\n 1E-03 -4\n",
        "t.txt");
  check("# Zeit Ua\n0 2500\n0,0005 3000\n0,001 -4000\n", "t.TXT");
  check("% made by a script\nt\tvSenda\n0\t2500\n0.0005\t3000\n0.001\t-4000\n", "t.adf");
  check("Time,12:00:01\nPoints,3\nTime,CH1,CH2\n0,2500,1\n0.0005,3000,1\n0.001,-4000,1\n");
  check("Ido;Ua;Sample\n0;2500;1\n0,0005;3000;2\n0,001;-4000;3\n", "t.out");
  check("0,1,2,3\n0,2500,1,1\n0.0005,3000,1,1\n0.001,-4000,1,1\n");
  check(
      "Date,Time,Ua\n31/12/2023,23:59:59.9995,2500\n1/1/2024,00:00:00,3000\n1/1/"
      "2024,00:00:00.0005,-4000\n");
  check(
      "time,va\n2024-03-01T12:00:00Z,2500\n2024-03-01T12:00:00.0005Z,3000\n2024-03-01T13:00:00.001+"
      "01:00,-4000\n");
}

BOOST_AUTO_TEST_CASE(flags_give_what_the_file_lacks_and_the_messages_name_them) {
  const std::string bare = "2.5,7\n3,6\n-4,9\n";
  CHECK_CONTAINS(objection(bare), "--time-column, or give the sampling rate with --rate");
  flags.rate = "2 kHz";
  flags.units = "kV,A";
  check(bare);
  BOOST_TEST(names_of(read(bare)) == "ch1|V ch2|A ");
  CHECK_CONTAINS(objection("1,2,3\n0,5,6\n"), "one unit for each of the 3 channels");
  flags = {};
  flags.units = "kV,kA";
  BOOST_TEST(values(read("time,ia,va,vb [V]\n0,2,3,4\n"), "va")[0] == 3000);
  BOOST_TEST(values(read("time,ia,va,vb [V]\n0,2,3,4\n"), "vb")[0] == 4);
  flags.units = "us,probe=kV";
  flags.time_column = "2";
  check("probe,clock\n2.5,0\n3,500\n-4,1000\n");
  CHECK_CONTAINS(objection("probe [V],clock\n2.5,0\n"), "--units says otherwise");
  flags.time_column = "clok";
  CHECK_CONTAINS(objection("probe,clock\n2.5,0\n"), R"(did you mean "clock")");
  flags = {};
  CHECK_CONTAINS(objection("time [fortnights],va\n0,1\n"), "--units gives its unit");
  CHECK_CONTAINS(objection("time,va\n0,1\n0,2\n"), "--rate");
}

BOOST_AUTO_TEST_CASE(nothing_is_left_out_without_a_word) {
  CHECK_CONTAINS(objection("time,va,vb\nO.0,1,2\n1,3,4\n"), R"(t.csv:2:1: time is "O.0")");
  CHECK_CONTAINS(objection("time,va\n0,1\ntime,va\n1,2\n"), "t.csv:3:1");
  CHECK_CONTAINS(read("time,va,x\n0,1,2kV\n1,2,3kV\n").warnings.at(0), R"("x" holds no numbers)");
  CHECK_CONTAINS(read("time,,va\n0,7,1\n1,5,2\n").warnings.at(0), "has no heading");
  CHECK_CONTAINS(read("0,2\n0.5,3\n1,1\n").warnings.at(0), "taken as the time in seconds");
}

BOOST_AUTO_TEST_CASE(pscad_output_takes_its_names_from_the_inf_file) {
  std::string names;
  for (int k = 1; k <= 11; ++k) {
    names += "PGB(" + std::to_string(k) + R"()  Output  Desc="X)" + std::to_string(k) +
             R"("  Group="Main"  Max=2.0  Min=-2.0  Units=")" + (k < 11 ? "kV" : "kA") + "\"\r\n";
  }
  write("case.inf", names);
  const std::string nine = "  1  1  1  1  1  1  1  1  1\n";
  write("case_02.out", "Line study\n 0.0  0.7\n 0.5E-03  0.8\n 0.1E-02  0.9\n");
  check("Line study\n 0.0  2.5" + nine + " 0.5E-03  3" + nine + " 0.1E-02  -4" + nine,
        "case_01.out");
  const Record record = read_record(*this / "case_02.out");
  BOOST_TEST(record.channels.size() == 11U);
  BOOST_TEST(largest_difference(values(record, "X11"), {700, 800, 900}) < 1e-9);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
