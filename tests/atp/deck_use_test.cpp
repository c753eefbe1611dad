// A deck from end to end: its twin, its listing, its PL4 file and its sweep.
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "records/files/record_files.hpp"
#include "records/hdf5/hdf5.hpp"
#include "tests/support/decks.hpp"

namespace bewley::test {
namespace {

const std::string shipped = project_file("scenarios/deck/line_fault.atp");
const std::string twin = project_file("scenarios/deck/line_fault.yaml");

}  // namespace

BOOST_AUTO_TEST_SUITE(atp_use)

BOOST_AUTO_TEST_CASE(the_shipped_deck_gives_the_waveforms_of_its_twin) {
  for (const std::string rules : {"stepping=atp", "stepping=bewley"}) {
    const Record deck = record_of_deck(read_file(shipped), {rules, "KM=71.3", "TB=.0200004"});
    const Record yaml =
        record_of(read_file(twin), {rules, "fault.distance=71.3 km", "fault.kind=ABG"});
    for (const auto& [name, other] :
         {std::pair("v:SENDA", "va"), {"v:SENDC", "vc"}, {"i:BUSB-SENDB", "ib"}}) {
      const double difference = largest_difference(values(deck, name), values(yaml, other)) /
                                largest(values(yaml, other));
      BOOST_TEST_MESSAGE(rules << ' ' << name << ' ' << difference);
      BOOST_TEST(difference < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_locators_find_its_fault_from_the_pl4_file) {
  const Scratch scratch;
  const std::string file = scratch / "fault.pl4";
  BOOST_TEST_REQUIRE(command({"simulate", shipped, "-o", file, "--set", "KM=37"}).status == 0);
  for (const auto& [records, distance] : {std::pair(Texts{file}, 37.0),
                                          {{file + ":RECV"}, 55.0},
                                          {{file + ":SEND", file + ":RECV"}, 37.0}}) {
    Texts arguments{"locate", "--line", twin, "--json"};
    arguments.insert(arguments.end(), records.begin(), records.end());
    const auto answer = nlohmann::json::parse(command(arguments).out);
    BOOST_TEST(answer["status"] == "located");
    BOOST_TEST(answer["fault"] == "AG");
    BOOST_TEST(std::abs(answer["distance_km"].get<double>() - distance) < 0.1);
  }
}

BOOST_AUTO_TEST_CASE(its_study_sweeps_parameters_and_runs_again_from_what_it_saved) {
  const Scratch scratch;
  const std::string study = project_file("scenarios/deck/study.yaml");
  BOOST_TEST_REQUIRE(command({"study", study, "-o", scratch / "first", "--set", "RF=25"}).status ==
                     0);
  const std::vector<Row> rows = read_rows(scratch / "first/results.csv");
  BOOST_TEST(rows.size() == 9);
  for (const Row& row : rows) {
    BOOST_TEST(std::stod(row.at("true_km")) == std::stod(row.at("KM")));
    BOOST_TEST(std::stod(row.at("error_percent")) < 0.1);
  }
  BOOST_TEST(command({"study", scratch / "first/resolved.yaml", "-o", scratch / "again"}).status ==
             0);
  BOOST_TEST(read_file(scratch / "again/results.csv") == read_file(scratch / "first/results.csv"));
}

// 100 V behind 3 + 4j ohm.
BOOST_AUTO_TEST_CASE(the_listing_has_phasors_extrema_power_and_energy) {
  const Scratch scratch;
  Deck deck{{"1.E-5", ".02", "50."},
            branch("  GEN   LOAD", {"", "4."}, 1) + branch("  LOAD", {"3."}, 4),
            "",
            source("14GEN", {"100.", "50.", "", "", "", "-1."})};
  deck.counts = row({"1", "5"}, 8);
  const Outcome outcome =
      command({"simulate", scratch.write("a.atp", deck.text()), "-o", scratch / "a.pl4"});
  CHECK_CONTAINS(outcome.out, "Steady-state phasors at 50 Hz");
  CHECK_CONTAINS(outcome.out, "20  -53.1301    12        -16");
  CHECK_CONTAINS(outcome.out, "-100     0.01");
  const Record record = read_record(scratch / "a.pl4");
  BOOST_TEST(record.time.size() == 401);
  BOOST_TEST(std::abs(largest(values(record, "p:LOAD-")) - 1200) < 0.1);
  BOOST_TEST(std::abs(values(record, "e:LOAD-").back() - 12) < 1e-3);
}

BOOST_AUTO_TEST_CASE(an_hdf5_record_carries_the_deck_and_what_it_includes) {
  const Scratch first;
  const Scratch second;
  first.write("part.lib", branch("  GEN", {"3.", "7."}, 1));
  const Deck deck{{"1.E-4", ".02"}, "$INCLUDE, part.lib\n", "", source("11GEN", {"9."})};
  BOOST_TEST_REQUIRE(
      command({"simulate", first.write("a.atp", deck.text()), "-o", first / "a.h5"}).status == 0);
  const std::string saved = second.write(
      "saved.yaml", hdf5::Object::open_file(first / "a.h5").text_attribute("scenario").value());
  BOOST_TEST_REQUIRE(command({"simulate", saved, "-o", second / "b.h5"}).status == 0);
  BOOST_TEST(largest_difference(values(read_record(second / "b.h5"), "i:GEN-"),
                                values(read_record(first / "a.h5"), "i:GEN-")) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
