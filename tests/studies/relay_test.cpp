// Distance relays: settings, what they see, and their coordination.
#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "models/protection/characteristic.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

namespace tt = boost::test_tools;

// Fed from one end, so that a relay sees the lines' own impedance: 0.5 ohm for each kilometre.
const std::string chain = R"(
frequency: 50 Hz
components:
  grid: {type: source, bus: A, voltage: 132 kV, z1: 1+12j ohm}
  ab: {<<: &wires {type: line, model: pi, sections: 1, z1: 0.14+0.48j ohm/km, z0: 0.3+1.4j ohm/km, c1: 0, c0: 0},
       from: A, to: B, length: 50 km}
  tie: {type: breaker, from: B, to: B2, closed: true}
  bc: {<<: *wires, from: C, to: B2, length: 40 km}
  cd: {<<: *wires, from: C, to: D, length: 30 km}
relays:
  first: {bus: A, line: ab, ct: 600/1, vt: 132 kV/110 V}
)";

struct Relays : Scratch {
  const std::string file = write("chain.yaml", chain);

  void run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), {"relay", "-o", *this / "out"});
    const Outcome outcome = command(arguments);
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  }

  [[nodiscard]] std::vector<Row> table(const std::string& name, const Row& having = {}) const {
    std::vector<Row> rows = read_rows(*this / ("out/" + name + ".csv"));
    std::erase_if(rows, [&having](const Row& row) { return !std::ranges::includes(row, having); });
    return rows;
  }

  [[nodiscard]] double value(const std::string& name, const Row& having,
                             const std::string& column) const {
    return std::stod(table(name, having).at(0).at(column));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(studies_relay, Relays)

BOOST_AUTO_TEST_CASE(semanu_has_the_published_settings_and_currents) {
  run({project_file("scenarios/semanu/before.yaml"), project_file("scenarios/semanu/after.yaml")});
  BOOST_TEST(table("settings").size() == 6U);
  for (const Row& row : table("settings")) {
    const double apart =
        std::stod(row.at("secondary_ohm")) - std::stod(row.at("published_secondary_ohm"));
    BOOST_TEST(std::abs(apart) < 0.0005);  // Half of the fourth digit.
    BOOST_TEST(std::abs(std::stod(row.at("time_s")) - std::stod(row.at("published_time_s"))) <
               1e-12);
  }
  std::size_t currents = 0;
  for (const Row& row : table("faults")) {
    if (row.at("published_current_a").empty()) continue;
    ++currents;
    BOOST_TEST(std::stod(row.at("fault_current_a")) == std::stod(row.at("published_current_a")),
               tt::tolerance(1e-4));
    const double share = std::stod(row.at("position_percent")) / 100;
    const double length = row.at("network") == "before" ? 39.04 : 19.04;
    BOOST_TEST(std::stod(row.at("primary_ohm")) == share * length * std::hypot(0.137, 0.3966),
               tt::tolerance(1e-9));
    BOOST_TEST(row.at("mho_zone") == (share < 0.85 ? "1" : "2"));
  }
  BOOST_TEST(currents == 40U);
  // The old zone 1 reaches 0.8 * 39.04 km, which is 12.192 km into the next 20 km.
  BOOST_TEST(value("coordination", {{"faults", "no infeed"}, {"finding", "overlap"}},
                   "last_percent") == 60.96,
             tt::tolerance(1e-3));
  BOOST_TEST(table("faults", {{"line", "semanu-bantul-2"}, {"position_percent", "100"}})
                 .at(0)
                 .at("mho_zone")
                 .empty());
}

BOOST_AUTO_TEST_CASE(the_rules_follow_the_topology_and_their_factors,
                     *boost::unit_test::tolerance(1e-9)) {
  run({file});
  BOOST_TEST(value("settings", {{"zone", "2"}}, "primary_ohm") == 0.8 * (25 + 0.8 * 20));
  BOOST_TEST(value("settings", {{"zone", "3"}}, "secondary_ohm") == 1.2 * (25 + 0.8 * 20) / 2);
  BOOST_TEST(value("settings", {{"zone", "3"}}, "time_s") == 1.2);
  run({file, "--set", "rules.zone1=85 %", "--set", "first.rules.time_step=300 ms", "--set",
       "rules.infeed=2"});
  BOOST_TEST(value("settings", {{"zone", "1"}}, "primary_ohm") == 0.85 * 25);
  BOOST_TEST(value("settings", {{"zone", "3"}}, "primary_ohm") == 0.8 * (25 + 0.8 * (20 + 2 * 15)));
  BOOST_TEST(value("settings", {{"zone", "3"}}, "time_s") == 0.6);
  run({file, "--set",
       "components.big={type: transformer, primary: B2, secondary: LV, power: 100 MVA, "
       "primary_voltage: 132 kV, "
       "secondary_voltage: 33 kV, vector_group: Dyn1, impedance: 10 %}"});
  BOOST_TEST(value("settings", {{"zone", "3"}}, "primary_ohm") ==
             0.8 * std::hypot(7, 24 + 0.8 * 17.424));
  run({file, "--relay", "C:cd"});
  BOOST_TEST(value("settings", {{"zone", "2"}}, "primary_ohm") == 1.2 * 15);
  run({file, "--set", "relays=none"});
  BOOST_TEST(table("settings").size() == 18U);
}

BOOST_AUTO_TEST_CASE(overlaps_and_gaps_are_where_the_reaches_put_them,
                     *boost::unit_test::tolerance(1e-3)) {
  run({file, "--set", "first.reach=[20 ohm, 42.5 ohm, 44 ohm]", "--set",
       "first.delay=[0, 0.4 s, 2 s]", "--kind", "BG,CA"});
  for (const std::string faults : {"no infeed", "BG", "CA"}) {
    BOOST_TEST(value("coordination", {{"faults", faults}, {"finding", "overlap"}},
                     "first_percent") == 80.0);
    BOOST_TEST(value("coordination", {{"faults", faults}, {"finding", "overlap"}},
                     "last_percent") == 87.5);
    BOOST_TEST(value("coordination", {{"faults", faults}, {"finding", "gap"}}, "first_percent") ==
               95.0);
  }
}

BOOST_AUTO_TEST_CASE(a_quadrilateral_sees_more_resistance_than_a_mho) {
  run({file, "--kind", "AG", "--resistance", "40", "--at", "30%"});
  const Row row = table("faults").at(0);
  const Complex seen =
      15.0 * Complex(0.14, 0.48) + 40.0 * 3.0 * Complex(0.14, 0.48) / Complex(0.58, 2.36);
  BOOST_TEST(std::stod(row.at("r_primary_ohm")) == seen.real(), tt::tolerance(1e-9));
  BOOST_TEST(std::stod(row.at("x_primary_ohm")) == seen.imag(), tt::tolerance(1e-9));
  BOOST_TEST(row.at("quadrilateral_zone") == "1");
  BOOST_TEST(row.at("mho_zone").empty());
  const Zones zones{{{{3, 9}, 6, 0}, {{4, 12}, 8, 0.4}, {{6, 18}, 12, 0.8}}};
  BOOST_TEST(tripping_zone(zones, Complex(8.5, 6), Characteristic::quadrilateral).value() == 1U);
  BOOST_TEST(!tripping_zone(zones, Complex(-1, -3), Characteristic::quadrilateral));
  BOOST_TEST(tripping_zone(zones, Complex(3.1, 9.3), Characteristic::mho).value() == 1U);
}

BOOST_AUTO_TEST_CASE(a_misplaced_relay_is_refused_by_its_key) {
  for (const std::string name : {"relay", "check"}) {
    const Outcome outcome = command({name, file, "--set", "first.line=ba"});
    BOOST_TEST(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, "first.line is \"ba\", but no three-phase line has that name");
  }
  CHECK_CONTAINS(command({"relay", file, "--set", "first.bus=D"}).err,
                 R"(first.bus is "D", but line "ab" runs from "A" to "B")");
  CHECK_CONTAINS(command({"relay", file, "--set", "first.vt=none"}).err, "first.vt");
  CHECK_CONTAINS(command({"relay", file, "--set", "rules.zone1=80"}).err, "80 %");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
