// The travelling-wave methods and the one answer, on simulated substations.
#include <boost/test/unit_test.hpp>

#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

const std::string unmeasured_line =
    "frequency: 60 Hz\nlength: 140 km\nx1: 0.48 ohm/km\nc1: 9.1 nF/km\n";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(locators_waves, Substations)

BOOST_AUTO_TEST_CASE(both_methods_work_from_100_khz_to_10_mhz_on_either_signal) {
  for (const auto& [rate, filter, within] : {std::tuple("100 kHz", "40 kHz", 0.5),
                                             {"1.5625 MHz", "400 kHz", 0.15},
                                             {"10 MHz", "2 MHz", 0.15}}) {
    const std::vector<std::string> records =
        simulate({"time.step=0.1 us", "fault.kind=BC", std::string("local.rate=") + rate,
                  std::string("remote.rate=") + rate, std::string("local.antialias=") + filter,
                  std::string("remote.antialias=") + filter});
    for (const std::string signal : {"voltage", "current", "both"}) {
      const Located answer = locate(records, scenario, {"--signal", signal});
      BOOST_TEST(answer.by_method.at("tw-double").error(52) < within, rate << ' ' << signal);
      const Answer& single = answer.by_method.at("tw-single");
      const double first =
          single.candidates.empty() ? single.figures.at("distance_km") : single.candidates[0];
      BOOST_TEST(std::abs(first - 52) < 2 * within, rate << ' ' << signal);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_ends_may_differ_in_rate_and_start) {
  const Located answer = from_both({"remote.rate=1.5625 MHz", "remote.window=[0.3771 ms, 5 ms]"});
  BOOST_TEST(answer.method == "tw-double");
  BOOST_TEST(answer.error(52) < 0.05);
}

BOOST_AUTO_TEST_CASE(a_speed_that_is_not_measured_widens_the_interval) {
  const std::vector<std::string> records = simulate({"fault.distance=12 km"});
  const Answer guessed =
      locate(records, write("line.yaml", unmeasured_line)).by_method.at("tw-double");
  BOOST_TEST(guessed.covers(12));
  BOOST_TEST(guessed.figures.at("uncertainty_km") >
             5 * locate(records, scenario).figures.at("uncertainty_km"));
}

BOOST_AUTO_TEST_CASE(faults_on_other_lines_are_external_and_those_at_the_ends_are_not) {
  for (const std::string line : {"north", "east"}) {
    BOOST_TEST(from_both({"fault.line=" + line, "fault.distance=0.4 km"}).status == "external",
               line);
    BOOST_TEST(
        from_both({"fault.line=" + line}, {"--voltages", "none", "--remote-voltages", "none"})
                .status == "external",
        line);
  }
  BOOST_TEST(from_local({"fault.line=north"}).status == "external");
  BOOST_TEST(
      from_both({"fault.line=west", "west.to=B", "grid_w=none", "west.length=140 km"}).status ==
      "external");
  BOOST_TEST(from_both({"fault.distance=0.4 km"}).covers(0.4));
  BOOST_TEST(from_both({"fault.distance=139.6 km"}).covers(139.6));
}

BOOST_AUTO_TEST_CASE(a_clock_that_is_off_gives_no_confident_wrong_answer) {
  const Located little = from_both({"remote.clock_error=60 us"});
  BOOST_TEST(little.by_method.at("tw-double").error(52 - 8.81) < 0.2);
  BOOST_TEST(little.covers(52));
  CHECK_CONTAINS(little.reason, "tw-double does not");
  const Located much = from_both({"remote.clock_error=3 ms"});
  CHECK_CONTAINS(much.by_method.at("tw-double").reason, "the clocks are not in step");
  BOOST_TEST(much.covers(52));
}

BOOST_AUTO_TEST_CASE(clocks_in_different_time_zones_are_put_right_and_reported) {
  const std::vector<std::string> records = simulate({"remote.clock_error=10800 s"});
  BOOST_TEST_REQUIRE(command({"convert", records[0], *this / "a.cfg"}).status == 0);
  BOOST_TEST_REQUIRE(command({"convert", records[1], *this / "b.cfg"}).status == 0);
  const Located answer = locate({*this / "a.cfg", *this / "b.cfg"}, scenario);
  BOOST_TEST(answer.by_method.at("tw-double").error(52) < 0.05);
  CHECK_CONTAINS(answer.warnings, "3 h ahead");
}

BOOST_AUTO_TEST_CASE(reversed_current_transformers_are_reported_and_do_not_mislead) {
  const Located answer = from_both({}, {"--remote-currents", "-ia,-ib,-ic"});
  BOOST_TEST(answer.covers(52));
  CHECK_CONTAINS(answer.warnings, "remote: the current transformers are reversed");
}

BOOST_AUTO_TEST_CASE(clipped_signals_are_reported_and_passed_over) {
  const Located one = from_local(
      {"fault.kind=BC", "fault.time=4.2 ms", "time.end=9 ms", "local.voltage_range=150 kV"});
  CHECK_CONTAINS(one.warnings, "is clipped");
  BOOST_TEST(one.covers(52));
  const Located both = from_local({"local.voltage_range=150 kV", "local.current_range=700 A"});
  BOOST_TEST(both.status == "unusable");
  CHECK_CONTAINS(both.by_method.at("wavelet").reason, "clipped");
}

BOOST_AUTO_TEST_CASE(a_record_that_begins_after_the_first_wave_is_refused) {
  const std::string thesis = project_file("scenarios/maninjau.yaml");
  for (const std::string start : {"10.15 ms", "11 ms"}) {
    BOOST_TEST_REQUIRE(command({"simulate", thesis, "-o", *this / "late.h5", "--set",
                                "local.window=[" + start + ", 20 ms]"})
                           .status == 0);
    for (const auto& [method, answer] : locate({*this / "late.h5"}, thesis).by_method)
      BOOST_TEST(answer.status != "located", method << ' ' << start);
  }
}

BOOST_AUTO_TEST_CASE(an_impedance_settles_what_the_echoes_leave_open) {
  const Changes changes{"fault.kind=BC", "fault.resistance=0", "fault.distance=121 km",
                        "fault.time=21 ms"};
  Changes brief = changes;
  brief.emplace_back("time.end=22.5 ms");
  Changes slow = changes;
  slow.insert(slow.end(), {"time.end=90 ms", "local.rate=4 kHz", "local.antialias=1 kHz"});
  BOOST_TEST_REQUIRE(command({"convert", simulate(slow)[0], *this / "relay.cfg"}).status == 0);
  const std::vector<std::string> flags{"--method", "tw-single", "--signal", "voltage"};
  const Located alone = from_local(brief, flags);
  std::vector<std::string> more = flags;
  more.insert(more.end(), {"--oscillography", *this / "relay.cfg"});
  const Located helped = from_local(brief, more);
  BOOST_TEST(alone.status == "ambiguous");
  BOOST_TEST(helped.error(121) < 0.2);
  CHECK_CONTAINS(helped.reason, "with the impedance");
}

// In noise, the echo of a line behind the recorder is often the second wave that stands out.
// The remote recorder is too slow to help.
BOOST_AUTO_TEST_CASE(a_neighbours_echo_does_not_decide_the_one_answer) {
  std::map<std::string, int> located;
  std::map<std::string, int> misses;
  for (const Row& row : run_study(project_file("scenarios/wave_methods.yaml"), *this / "noisy",
                                  {"remote.rate=1 kHz", "local.snr=40 dB", "samples=300",
                                   "locators=[combined, wavelet]"})) {
    if (row.at("status") != "located") continue;
    const double error = std::stod(row.at("estimate_km")) - std::stod(row.at("true_km"));
    ++located[row.at("method")];
    misses[row.at("method")] += std::abs(error) > std::stod(row.at("uncertainty_km")) ? 1 : 0;
  }
  BOOST_TEST(misses["wavelet"] > 10);
  BOOST_TEST(misses["combined"] <= 3);
  BOOST_TEST(located["combined"] > 200);
}

BOOST_AUTO_TEST_CASE(a_wave_too_weak_to_locate_is_not_denied) {
  const Located answer = from_local(
      {"local.snr=30 dB", "fault.distance=25.7 km", "fault.kind=BG", "north.length=180 km"});
  BOOST_TEST(answer.by_method.at("tw-single").status == "unusable");
  BOOST_TEST(answer.covers(25.7));
}

BOOST_AUTO_TEST_CASE(a_healthy_line_has_no_fault_also_when_it_is_switched_on) {
  for (const Changes& record : {Changes{},
                                {"time.end=90 ms"},
                                {"time.end=90 ms", "local.rate=4 kHz", "remote.rate=4 kHz"}}) {
    Changes changes = record;
    changes.emplace_back("fault=none");
    BOOST_TEST(from_both(changes).status == "no_fault");
    BOOST_TEST(from_local(changes).status == "no_fault");
    changes.insert(changes.end(), {"line.from=LA", "line.to=LB", "local.bus=LA", "remote.bus=LB",
                                   "components.gear={type: breaker, from: A, to: LA}",
                                   record.empty() ? "gear.close=1.3 ms" : "gear.close=21.3 ms"});
    BOOST_TEST(from_both(changes).status == "no_fault");
    BOOST_TEST(from_local(changes).status == "no_fault");
    changes.emplace_back("local={bus: A, through: gear, rate: 1 MHz, snr: 60 dB}");
    BOOST_TEST(from_local(changes).status == "no_fault");
    changes.emplace_back("components.earths={type: resistor, from: LB, resistance: 1 ohm}");
    BOOST_TEST(from_local(changes).status != "no_fault");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
