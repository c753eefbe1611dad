// Fault analysis and the impedance methods, on simulated relay records.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

const Changes two_sources{"north=none",  "west=none",   "east=none",   "south=none",
                          "grid_n=none", "grid_w=none", "grid_e=none", "grid_s=none"};
const std::string line_data =
    "frequency: 60 Hz\nlength: 140 km\nz1: 8.4+67.2j ohm\nz0: 42+182j ohm\nc1: 9.1 nF/km\nc0: 6.2 "
    "nF/km\n";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_impedance, Substations)

BOOST_AUTO_TEST_CASE(every_method_is_exact_for_a_bolted_fault_of_any_kind) {
  for (const std::string kind : {"AG", "BG", "CG", "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC"}) {
    const Located answer = from_both(
        relays({"fault.kind=" + kind, "fault.resistance=0", "remote.clock_error=5.3 ms"}));
    BOOST_TEST(answer.fault == kind);
    for (const std::string method : {"two-ended", "eriksson", "modified-takagi", "takagi",
                                     "novosel", "reactance", "impedance"}) {
      BOOST_TEST(answer.by_method.at(method).error(52) < 0.2, kind << ' ' << method);
    }
  }
}

BOOST_AUTO_TEST_CASE(with_resistance_each_method_is_exact_where_its_assumption_holds) {
  Changes changes = relays(two_sources);
  changes.insert(changes.end(),
                 {"fault.resistance=30 ohm", "grid_b.z1=30+40j ohm", "grid_b.z0=50+60j ohm"});
  const std::vector<std::string> records = simulate(changes);
  const Located unaided = locate({records[0]}, write("line.yaml", line_data));
  CHECK_CONTAINS(unaided.by_method.at("eriksson").reason, "remote_z1");
  BOOST_TEST(unaided.by_method.at("takagi").error(52) > 2);
  const Located given = locate(
      {records[0]}, write("line.yaml", line_data + "remote_z1: 30+40j ohm\nremote_z0: 50+60j ohm"));
  const Located measured = locate(records, write("line.yaml", line_data));
  for (const Located* const answer : {&given, &measured}) {
    BOOST_TEST(answer->by_method.at("eriksson").error(52) < 0.15);
    BOOST_TEST(answer->by_method.at("modified-takagi").error(52) < 0.15);
    BOOST_TEST(std::abs(answer->figures.at("resistance_ohm") - 30) < 0.3);
  }

  changes.emplace_back(
      "grid_b={type: load, bus: B, voltage: 230 kV, power: 120 MW, reactive_power: 30 Mvar}");
  const Located radial = from_local(changes);
  BOOST_TEST(radial.by_method.at("novosel").error(52) < 0.15);
  BOOST_TEST(radial.by_method.at("reactance").error(52) > 0.5);
}

BOOST_AUTO_TEST_CASE(the_window_ends_before_the_fault_is_cleared) {
  const Located answer =
      from_both(relays({"line.from=LA", "line.to=LB", "local.bus=LA", "remote.bus=LB",
                        "components.near={type: breaker, from: A, to: LA, open: 82 ms}",
                        "components.far={type: breaker, from: B, to: LB, open: 100 ms}"}));
  BOOST_TEST(answer.error(52) < 0.3);
  BOOST_TEST(std::abs(answer.figures.at("local.inception_s") - 43.3e-3) < 0.5e-3);
  BOOST_TEST(std::abs(answer.figures.at("local.clearing_s") - 87e-3) < 5e-3);
  BOOST_TEST(std::abs(answer.figures.at("remote.clearing_s") - 105e-3) < 5e-3);
}

BOOST_AUTO_TEST_CASE(a_ccvts_transient_and_a_full_offset_are_rejected) {
  const Located answer = from_local(
      relays({"components.cvt={type: ccvt, bus: A, preset: tuned}", "local.voltage=cvt",
              "fault.resistance=0", "fault.distance=9 km", "fault.inception_angle=0 deg"}));
  BOOST_TEST(answer.error(9) < 0.15);
}

BOOST_AUTO_TEST_CASE(a_grid_off_its_frequency_is_followed) {
  BOOST_TEST(from_both(relays({"frequency=59.6 Hz"})).error(52) < 0.3);
}

BOOST_AUTO_TEST_CASE(direction_tells_a_fault_behind_from_reversed_transformers) {
  BOOST_TEST(from_local(relays({"fault.line=north"})).status == "external");
  BOOST_TEST(from_both(relays({"fault.line=east"})).status == "external");
  for (const std::string flag : {"--currents", "--remote-currents"}) {
    const Located answer = from_both(relays(), {flag, "-ia,-ib,-ic"});
    BOOST_TEST(answer.error(52) < 0.2);
    CHECK_CONTAINS(answer.warnings, flag == "--currents"
                                        ? "local: the current transformers are reversed"
                                        : "remote: the current transformers are reversed");
    BOOST_TEST(from_both(relays({"fault.line=east"}), {flag, "-ia,-ib,-ic"}).status == "external");
  }
  const Located alone = from_local(relays(), {"--currents", "-ia,-ib,-ic"});
  BOOST_TEST(alone.covers(52));
  CHECK_CONTAINS(alone.warnings, "reversed");
  const Located one_phase = from_local(relays(), {"--currents", "ia,-ib,ic"});
  BOOST_TEST(one_phase.covers(52));
  CHECK_CONTAINS(one_phase.warnings, "phase B is reversed");
}

BOOST_AUTO_TEST_CASE(a_balanced_fault_of_high_resistance_shows_between_the_ends) {
  BOOST_TEST(from_both(relays({"fault.kind=ABC", "fault.resistance=250 ohm"})).error(52) < 1.5);
}

BOOST_AUTO_TEST_CASE(switching_before_the_fault_is_passed_over) {
  const Located answer = from_both(
      relays({"time.end=260 ms", "fault.time=160 ms",
              "components.closer={type: breaker, from: A, to: town, close: 45 ms}",
              "components.demand={type: load, bus: town, voltage: 230 kV, power: 300 MW}"}));
  BOOST_TEST(answer.error(52) < 0.3);
  BOOST_TEST(answer.figures.at("local.inception_s") > 0.159);
}

BOOST_AUTO_TEST_CASE(a_wrong_ratio_at_one_end_is_refused) {
  const Located answer = from_both(relays(), {"--remote-vt-ratio", "1.3"});
  BOOST_TEST(answer.by_method.at("two-ended").status == "unusable");
  CHECK_CONTAINS(answer.warnings, "voltages before the fault do not match");
  BOOST_TEST(answer.covers(52));
}

BOOST_AUTO_TEST_CASE(what_is_wrong_with_the_data_is_reported) {
  const std::vector<std::string> records = simulate(relays());
  BOOST_TEST_REQUIRE(
      command({"convert", records[0], *this / "a.cfg", "--frequency", "50"}).status == 0);
  const Located stated = locate({*this / "a.cfg"}, scenario);
  CHECK_CONTAINS(stated.warnings, "the file says 50 Hz");
  BOOST_TEST(stated.covers(52));
  CHECK_CONTAINS(
      locate(records, write("line.yaml", "frequency: 50 Hz\nlength: 140 km\nl1: 1.27 mH/km"))
          .warnings,
      "the signals are at 60 Hz");
  CHECK_CONTAINS(
      locate(records,
             write("line.yaml", "frequency: 60 Hz\nlength: 140 km\nx1: 40 ohm\nc1: 9.1 nF/km"))
          .warnings,
      "times the speed of light");
  // The fit needs neither, and gives the answer.
  const Located without_z0 =
      locate({records[0]}, write("line.yaml", "frequency: 60 Hz\nlength: 140 km\nx1: 67 ohm"));
  CHECK_CONTAINS(without_z0.by_method.at("takagi").reason, "z0");
  BOOST_TEST(without_z0.covers(52));
  const Located without_voltages = locate(records, scenario, {"--voltages", "none"});
  CHECK_CONTAINS(without_voltages.by_method.at("takagi").reason, "no three-phase voltages");
  BOOST_TEST(without_voltages.covers(52));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
