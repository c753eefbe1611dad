// The method fit, on records from the time-domain solver. The truth is what the solver was given.
#include <boost/test/unit_test.hpp>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

const std::vector<std::string> by_fit{"--method", "fit"};

// The substations' line, with its inductance 2 % too large and its zero sequence 8 % too small.
const std::string line_file = R"({frequency: 60 Hz, length: 140 km, r1: 0.065 ohm/km,
  x1: 0.4896 ohm/km, c1: 8.92 nF/km, r0: 0.27 ohm/km, x0: 1.2 ohm/km, c0: 6.2 nF/km})";

// The records end 0.6 cycles after the fault, which is too early for phasors.
Changes half_cycle(const Changes& more = {}) {
  Changes changes{"time={step: 5 us, end: 41 ms}", "fault.time=31 ms",   "local.rate=10 kHz",
                  "local.antialias=3 kHz",         "remote.rate=10 kHz", "remote.antialias=3 kHz"};
  changes.insert(changes.end(), more.begin(), more.end());
  return changes;
}

struct Fitting : Substations {
  const std::string line = write("line.yaml", line_file);

  [[nodiscard]] Located by_line_file(const Changes& changes,
                                     const std::vector<std::string>& flags = by_fit) const {
    return locate({simulate(changes)[0]}, line, flags);
  }
};

void check_covered(const std::vector<Row>& rows) {
  for (const Row& row : rows) {
    BOOST_TEST_REQUIRE(row.at("status") == "located", row.at("case") << ": " << row.at("reason"));
    BOOST_TEST(std::abs(std::stod(row.at("error_km"))) <= std::stod(row.at("uncertainty_km")),
               "case " << row.at("case"));
  }
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_fit, Fitting)

BOOST_AUTO_TEST_CASE(the_thesiss_cases_are_located_at_a_true_10_khz) {
  const std::vector<Row> rows = run_study(project_file("scenarios/fit/wrong_data.yaml"),
                                          *this / "out", {"data=[exact, high]", "locators=[fit]"});
  BOOST_TEST(rows.size() == 72U);
  check_covered(rows);
  BOOST_TEST(worst(rows, "error_percent", {{"data", "exact"}}) < 0.5);
  BOOST_TEST(worst(rows, "error_percent", {{"data", "high"}}) < 1.5);
  for (const Row& row : rows) {
    // A balanced fault draws no current from the ground, so ABCG is the same as ABC.
    const std::string& kind = row.at("fault.kind");
    BOOST_TEST(row.at("found_kind") == (kind == "ABCG" ? "ABC" : kind), "case " << row.at("case"));
  }
}

BOOST_AUTO_TEST_CASE(half_a_cycle_and_a_wrong_line_file_give_the_one_answer) {
  for (const auto& [kind, distance, resistance] : {std::tuple("BG", 23.0, 12.0),
                                                   {"CA", 71.0, 3.0},
                                                   {"ABG", 118.0, 6.0},
                                                   {"ABC", 47.0, 21.0}}) {
    const Located answer =
        by_line_file(half_cycle({std::string("fault.kind=") + kind,
                                 "fault.distance=" + std::to_string(distance) + " km",
                                 "fault.resistance=" + std::to_string(resistance) + " ohm"}),
                     {});
    BOOST_TEST_CONTEXT(kind) {
      BOOST_TEST_REQUIRE(answer.covers(distance));
      BOOST_TEST(answer.error(distance) < 0.015 * 140);
      BOOST_TEST(answer.method == "fit");
      BOOST_TEST(answer.fault == kind);
      BOOST_TEST(std::abs(answer.figures.at("resistance_ohm") / resistance - 1) < 0.3);
      BOOST_TEST(answer.by_method.at("takagi").covers(distance));
    }
  }
}

BOOST_AUTO_TEST_CASE(any_rate_from_1_khz_up_serves) {
  for (const int rate : {1000, 3840, 200000}) {
    const Located answer =
        from_local(half_cycle({"local.rate=" + std::to_string(rate) + " Hz",
                               "local.antialias=" + std::to_string(rate / 4) + " Hz"}),
                   by_fit);
    BOOST_TEST(answer.covers(52), rate);
    // Half a cycle at 1 kHz is only eight samples, so the noise decides the error.
    BOOST_TEST(answer.error(52) < (rate == 1000 ? 0.03 : 0.01) * 140, rate);
  }
}

BOOST_AUTO_TEST_CASE(a_second_end_needs_no_common_clock_and_corrects_the_line_data) {
  const auto records =
      simulate(half_cycle({"remote.clock_error=3.7 ms", "fault.resistance=40 ohm"}));
  const Located both = locate(records, line, by_fit);
  const Located one = locate({records[0]}, line, by_fit);
  BOOST_TEST_REQUIRE((both.covers(52) && one.covers(52)));
  CHECK_CONTAINS(both.reason, "at both ends");
  BOOST_TEST(both.error(52) < std::min(0.28, one.error(52)));
}

BOOST_AUTO_TEST_CASE(a_remote_record_of_another_fault_is_left_out) {
  const Substations other;
  const Located answer = locate(
      {simulate(half_cycle())[0], other.simulate(half_cycle({"fault.kind=BC"}))[1]}, line, by_fit);
  BOOST_TEST(answer.covers(52));
  CHECK_CONTAINS(answer.reason, "the remote record does not fit");
}

BOOST_AUTO_TEST_CASE(voltages_or_currents_alone_need_the_network_among_other_lines) {
  const std::string record = simulate(half_cycle())[0];
  for (const char* const signal : {"voltage", "current"}) {
    const std::vector<std::string> flags{"--method", "fit", "--signal", signal};
    // Voltages are the same for a fault on another line from the bus.
    const Located answer = locate({record}, scenario, flags);
    BOOST_TEST(answer.status == (signal == std::string("voltage") ? "ambiguous" : "located"));
    BOOST_TEST(
        (answer.candidates.empty() ? answer.error(52) : std::abs(answer.candidates[0] - 52)) < 0.7,
        signal);
    const Located without_network = locate({record}, line, flags);
    BOOST_TEST(without_network.status == "unusable", signal);
    CHECK_CONTAINS(without_network.reason, "only by their echoes");
  }
}

BOOST_AUTO_TEST_CASE(the_scenarios_own_fault_changes_nothing) {
  const std::string record = simulate(half_cycle())[0];
  const std::string lying = write(
      "lying.yaml",
      to_yaml(document(read_file(scenario),
                       half_cycle({"fault.distance=111 km", "fault.kind=BC", "fault.time=3 ms"}))));
  const std::string honest =
      write("honest.yaml", to_yaml(document(read_file(scenario), half_cycle())));
  const Located answer = locate({record}, honest, by_fit);
  CHECK_CONTAINS(answer.reason, "in the scenario's network");
  BOOST_TEST(answer.error(52) < 0.14);
  BOOST_TEST((locate({record}, lying, by_fit).figures == answer.figures));
}

BOOST_AUTO_TEST_CASE(a_scenario_of_another_network_serves_as_a_line_file) {
  const Located answer = from_local(half_cycle({"north.length=19 km", "west.length=31 km",
                                                "grid_a.z1=1+9j ohm", "grid_a.z0=1+90j ohm"}),
                                    by_fit);
  BOOST_TEST(answer.covers(52));
  BOOST_TEST(answer.error(52) < 1.4);
  BOOST_TEST(!contains(answer.reason, "network"));
}

BOOST_AUTO_TEST_CASE(a_fault_just_before_a_zero_of_the_voltage_is_located) {
  for (const char* const angle : {"165 deg", "175 deg", "0 deg"}) {
    const Located answer =
        by_line_file(half_cycle({"fault.kind=CA", "fault.resistance=30 ohm", "time.end=58 ms",
                                 std::string("fault.inception_angle=") + angle}));
    BOOST_TEST(answer.covers(52), angle << ": " << answer.reason);
  }
}

BOOST_AUTO_TEST_CASE(an_external_fault_is_not_located) {
  for (const auto& [faulted, side] : {std::pair("north", "behind"), {"east", "beyond"}}) {
    const std::string record =
        simulate(half_cycle({std::string("fault.line=") + faulted, "fault.distance=25 km",
                             "fault.resistance=2 ohm"}))[0];
    const Located answer = locate({record}, scenario, by_fit);
    BOOST_TEST(answer.status == "external", faulted);
    CHECK_CONTAINS(answer.reason, side);
    BOOST_TEST(locate({record}, line, by_fit).status != "located", faulted);
  }
}

BOOST_AUTO_TEST_CASE(switching_in_a_short_record_is_not_a_fault) {
  const auto after_closing = [this](const std::string& part) {
    return by_line_file(
        half_cycle({"fault.kind=none",
                    "components.closer={type: switch, from: B, to: X, close: 31 ms}",
                    "components.part=" + part}),
        {});
  };
  const Located bank = after_closing("{type: capacitor, from: X, capacitance: 2 uF}");
  BOOST_TEST(bank.status == "unusable");
  CHECK_CONTAINS(bank.reason, "no fault explains the record");
  BOOST_TEST(after_closing("{type: load, bus: X, voltage: 230 kV, power: 150 MW}").status ==
             "no_fault");
}

BOOST_AUTO_TEST_CASE(a_fault_that_spreads_is_located_from_its_first_half_cycle) {
  const Located answer = from_local(
      relays(
          {"components.second={type: fault, line: line, distance: 52 km, kind: CG, time: 54 ms}"}),
      by_fit);
  BOOST_TEST(answer.covers(52));
  BOOST_TEST(answer.fault == "AG");
}

BOOST_AUTO_TEST_CASE(records_that_cannot_be_fitted_are_refused_with_the_cause) {
  for (const auto& [changes, cause] : std::initializer_list<std::pair<Changes, std::string>>{
           {{"time.end=34 ms"}, "half a cycle is needed"},
           {{"fault.time=1 ms", "time.end=6 ms"}, "too short"},
           {{"local.rate=300 Hz", "local.antialias=100 Hz"}, "samples to a cycle"}}) {
    const Located answer = by_line_file(half_cycle(changes));
    BOOST_TEST(answer.status == "unusable", cause);
    CHECK_CONTAINS(answer.reason, cause);
  }
  const std::string record = simulate(half_cycle())[0];
  CHECK_CONTAINS(locate({record}, write("bare.yaml", "length: 140 km"), by_fit).reason, "add z1");
  CHECK_CONTAINS(
      locate({record}, line, {"--method", "fit", "--voltages", "va+vb+vb,vb+vc+vc,vc+va+va"})
          .reason,
      "no fault explains the record");
}

BOOST_AUTO_TEST_CASE(an_unknown_ccvt_does_not_lead_to_a_wrong_echo) {
  const std::vector<Row> rows =
      run_study(project_file("scenarios/fit/one_end.yaml"), *this / "out",
                {"local.voltage=cvt", "local.rate=4 kHz", "local.antialias=1.3 kHz", "samples=12",
                 "locators=[{method: fit, network: false}]"});
  BOOST_TEST(rows.size() == 12U);
  check_covered(rows);
}

BOOST_AUTO_TEST_CASE(a_fault_in_or_beyond_a_cable_is_located) {
  const std::vector<Row> rows =
      run_study(project_file("scenarios/field/cable.yaml"), *this / "out",
                {"time={step: 2 us, end: 42 ms}", "local.rate=10 kHz", "local.antialias=3 kHz",
                 "remote.window=[0 ms, 1 ms]", "fault.kind=BC", "fault.distance=[41 km, 52 km]",
                 "locators=[fit]", "report.summary=[]"});
  check_covered(rows);
  BOOST_TEST(worst(rows, "error_km") < 0.4);
}

BOOST_AUTO_TEST_CASE(secondary_values_without_their_ratios_give_no_place) {
  const std::string record = simulate(half_cycle())[0];
  const Located weak = locate({record}, line, {"--ct-ratio", "1/400"});
  BOOST_TEST(weak.status == "unusable");
  CHECK_CONTAINS(weak.warnings, "check their ratio");
  BOOST_TEST(locate({record}, scenario, {"--ct-ratio", "1/400", "--vt-ratio", "1/2000"}).status ==
             "unusable");
}

BOOST_AUTO_TEST_CASE(what_the_model_leaves_out_stays_within_the_interval) {
  const std::string plain = write("plain.yaml", R"(
frequency: 50 Hz
time: {step: 10 us, end: 130 ms}
components:
  near: {type: source, bus: A, voltage: 230 kV, z1: 3+30j ohm, z0: 2+25j ohm}
  far: {type: source, bus: B, voltage: 230 kV, angle: -12 deg, z1: 5+45j ohm, z0: 6+60j ohm}
  line: {type: line, from: A, to: B, length: 100 km, z1: 0.06+0.4j ohm/km, z0: 0.3+1.2j ohm/km,
         c1: 9.1 nF/km, c0: 6.2 nF/km}
  fault: {type: fault, line: line, distance: 70 km, kind: AG, resistance: 5 ohm, time: 65 ms}
recorders:
  local: {bus: A, line: line, rate: 4 kHz, antialias: 1.3 kHz, snr: 60 dB}
)");
  for (const std::string part :
       {"{type: source, bus: B, voltage: 30 kV, frequency: 550 Hz, z1: 100+900j ohm}",
        "{type: line, from: A, to: B, length: 100 km, z1: 0.06+0.4j ohm/km, z0: 0.3+1.2j ohm/km, "
        "c1: 9.1 nF/km, c0: 6.2 nF/km, coupled_to: line, z0m: 0.24+0.7j ohm/km, c0m: 1.5 nF/km}"}) {
    const std::string record = *this / "plain.h5";
    BOOST_TEST_REQUIRE(
        command({"simulate", plain, "-o", record, "--set", "components.part=" + part}).status == 0);
    BOOST_TEST(locate({record}, record, by_fit).covers(70), part);
  }
}

BOOST_AUTO_TEST_CASE(the_one_answer_does_not_wait_for_a_fit_if_two_ends_agree) {
  const Located both = from_both(relays());
  BOOST_TEST(both.covers(52));
  CHECK_CONTAINS(both.by_method.at("fit").reason, "not run, because the two ends give the answer");
  const Located one = from_local(relays());
  BOOST_TEST(one.covers(52));
  BOOST_TEST(one.method == "fit");
  CHECK_CONTAINS(one.reason, "agrees");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
