// Relays that trip and reclose breakers in a run, and the timeline that `locate` reads from it.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/files/record_files.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

const std::string scenario = project_file("scenarios/grids/reclosing.yaml");
constexpr double never = HUGE_VAL;

/// The records `local`, `remote` and `arc`.
std::vector<Record> run(const Changes& changes) {
  return simulate(read_scenario(document(read_file(scenario), changes)));
}

/// The first time after `from` at which a status has this value.
double time_of(const Record& record, const std::string& name, bool value = true, double from = 0) {
  const auto status = std::ranges::find(record.statuses, name, &StatusChannel::name);
  BOOST_TEST_REQUIRE((status != record.statuses.end()), name << " is not recorded");
  for (std::size_t k = 0; k < record.time.size(); ++k) {
    if (record.time[k] > from && status->values[k] == value) return record.time[k];
  }
  return never;
}

/// The poles that ever open, as in "ac".
std::string opened(const Record& record, const std::string& breaker) {
  std::string poles;
  for (const char pole : {'a', 'b', 'c'}) {
    if (time_of(record, breaker + ".pole_open_" + pole) < never) poles += pole;
  }
  return poles;
}

double extinction_time(const Record& arc) {
  const std::vector<double>& current = values(arc, "ia");
  std::size_t last = current.size() - 1;
  while (std::abs(current.at(last)) < 1e-3) --last;
  return arc.time[last];
}

// Adds breakers and relays to a line of an IEEE system, between these two buses.
std::string protected_grid(const std::string& name, const std::string& near,
                           const std::string& far) {
  std::string text = read_file(project_file("scenarios/grids/" + name));
  text.resize(text.find("  fault: {"));
  return text + fmt::format(R"(
  fault: {{type: fault, line: line_{0}_{1}, distance: 50 %, kind: BC, time: 50 ms, duration: 200 ms}}
  near: {{type: breaker, bus: {0}, line: line_{0}_{1}}}
  far: {{type: breaker, bus: {1}, line: line_{0}_{1}}}
relays:
  one: {{bus: {0}, line: line_{0}_{1}, trips: near, poles: 1, dead_time: 0.4 s, permission_from: two}}
  two: {{bus: {1}, line: line_{0}_{1}, trips: far, poles: 1, dead_time: 0.4 s, permission_from: one}}
recorders:
  local: {{bus: {0}, line: line_{0}_{1}, rate: 3840 Hz}}
  remote: {{bus: {1}, line: line_{0}_{1}, rate: 3840 Hz}}
)",
                            near, far);
}

struct Timeline : Scratch {
  [[nodiscard]] std::vector<std::string> simulate(const Changes& changes) const {
    Changes arguments{"simulate", scenario, "-o", *this / "run.h5"};
    for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
    BOOST_TEST_REQUIRE(command(arguments).status == 0);
    return {*this / "run.h5:local", *this / "run.h5:remote"};
  }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_tripping)

BOOST_AUTO_TEST_CASE(one_pole_trips_in_zone_1_and_recloses_after_the_arc_is_out) {
  const std::vector<Record> records = run({});
  for (const auto& [record, end] : {std::pair(records[0], "a"), {records[1], "b"}}) {
    const std::string relay = std::string("relay_") + end;
    const std::string breaker = std::string("breaker_") + end;
    const double trip = time_of(record, relay + ".trip_a");
    BOOST_TEST(trip == time_of(record, relay + ".zone1"));
    BOOST_TEST((trip > 0.1 && trip < 0.13));
    const double opening = time_of(record, breaker + ".pole_open_a");
    BOOST_TEST((opening > trip + 0.04 && opening < trip + 0.06));
    BOOST_TEST(opened(record, breaker) == "a");
    const double closing = time_of(record, breaker + ".pole_open_a", false, opening);
    BOOST_TEST(std::abs(closing - opening - 0.8) < 1e-3);
    BOOST_TEST((extinction_time(records[2]) > 0.3 && extinction_time(records[2]) < closing));
    BOOST_TEST(time_of(record, relay + ".lockout") == never);
    const Complex load = last_phasor(run({"fault.kind=none"}).at(end[0] == 'a' ? 0 : 1), "ia", 50);
    BOOST_TEST(std::abs(last_phasor(record, "ia", 50) - load) < 0.01 * std::abs(load));
  }
}

// The healthy phases feed the arc through the capacitance (C1 - C0) / 3 that each has to the open
// phase. In the middle of the line, the current that the load induces cancels.
BOOST_AUTO_TEST_CASE(the_secondary_arc_has_the_current_of_the_closed_form) {
  const double exact = 405e3 * std::sqrt(2.0 / 3) * omega * (11.8e-9 - 7.9e-9) / 3 * 200;
  const Record arc = run({"fault.distance=100 km", "time.end=320 ms"}).at(2);
  BOOST_TEST_MESSAGE(std::abs(last_phasor(arc, "ia", 50)) << " A, for " << exact);
  BOOST_TEST(std::abs(last_phasor(arc, "ia", 50)) == exact, boost::test_tools::tolerance(0.05));
}

// Elsewhere, the healthy phases' currents induce Zm I (distance - x) in the open phase. That
// voltage drives a current through the phase's own capacitance (2 C1 + C0) / 3.
BOOST_AUTO_TEST_CASE(away_from_the_middle_the_load_adds_an_induced_current) {
  for (const int distance : {10, 80, 100, 190}) {
    const std::vector<Record> records =
        run({"fault.distance=" + std::to_string(distance) + " km", "time.end=320 ms"});
    const auto healthy = [&records](std::size_t end, const std::string& quantity) {
      return last_phasor(records[end], quantity + 'b', 50) +
             last_phasor(records[end], quantity + 'c', 50);
    };
    const Complex voltage = (healthy(0, "v") + healthy(1, "v")) / 2.0;
    const Complex induced = Complex(0.25 - 0.028, 0.95 - 0.31) / 3.0 * (distance - 100.0) *
                            (healthy(0, "i") - healthy(1, "i")) / 2.0;
    const Complex exact = Complex(0, omega * 200 / 3) *
                          ((11.8e-9 - 7.9e-9) * voltage - (2 * 11.8e-9 + 7.9e-9) * induced);
    const double current = std::abs(last_phasor(records[2], "ia", 50));
    BOOST_TEST_MESSAGE(distance << " km: " << current << " A, for " << std::abs(exact));
    BOOST_TEST(current == std::abs(exact), boost::test_tools::tolerance(0.05));
  }
}

BOOST_AUTO_TEST_CASE(a_permanent_fault_or_too_short_a_dead_time_locks_out) {
  for (const Changes& changes :
       {Changes{"fault.arc=none"}, Changes{"relay_a.dead_time=0.2 s", "relay_b.dead_time=0.2 s"}}) {
    const Record record = run(changes).at(0);
    const double closing = time_of(record, "relay_a.reclose");
    BOOST_TEST(time_of(record, "relay_a.lockout") - closing < 0.04);
    BOOST_TEST(time_of(record, "breaker_a.pole_open_b") > closing);
    for (const std::string channel : {"ia", "ib", "ic"})
      BOOST_TEST(std::abs(last_phasor(record, channel, 50)) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(each_kind_trips_its_poles_at_both_ends_all_along_the_line) {
  for (const std::string shape : {"mho", "quadrilateral"}) {
    for (const auto& [kind, poles] :
         {std::pair("AG", "a"), {"CG", "c"}, {"BC", "abc"}, {"CAG", "abc"}, {"ABC", "abc"}}) {
      for (const std::string distance : {"0 km", "20 km", "110 km", "185 km", "200 km"}) {
        BOOST_TEST_CONTEXT(shape << ' ' << kind << ' ' << distance) {
          const std::vector<Record> records = run(
              {"fault.kind=" + std::string(kind), "fault.distance=" + distance, "time.end=240 ms",
               "relay_a.characteristic=" + shape, "relay_b.characteristic=" + shape});
          BOOST_TEST(opened(records[0], "breaker_a") == poles);
          BOOST_TEST(opened(records[1], "breaker_b") == poles);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_fault_at_a_bus_trips_only_the_far_relay_and_only_in_zone_2) {
  for (const std::string kind : {"AG", "BC", "ABC"}) {
    BOOST_TEST_CONTEXT(kind) {
      const std::vector<Record> records =
          run({"components.fault={type: fault, bus: B, time: 100 ms, kind: " + kind + "}"});
      BOOST_TEST(opened(records[1], "breaker_b").empty());
      BOOST_TEST(time_of(records[0], "relay_a.zone1") == never);
      BOOST_TEST(opened(records[0], "breaker_a") == "abc");
      BOOST_TEST(time_of(records[0], "relay_a.trip_a") - time_of(records[0], "relay_a.zone2") >
                 0.25);
      BOOST_TEST(time_of(records[0], "relay_a.reclose") == never);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_second_phase_in_the_dead_time_trips_three_poles_for_good) {
  const Record record = run({"fault.evolves={after: 200 ms, kind: ABG}"}).at(0);
  BOOST_TEST(opened(record, "breaker_a") == "abc");
  BOOST_TEST(std::abs(time_of(record, "relay_a.lockout") - 0.32) < 0.02);
  BOOST_TEST(time_of(record, "relay_a.reclose") == never);
}

BOOST_AUTO_TEST_CASE(the_far_poles_opening_in_turn_do_not_hide_a_three_phase_fault) {
  const Record record = record_of(protected_grid("ieee9.yaml", "5", "7"),
                                  {"fault.kind=ABC", "fault.distance=97 %", "time.end=240 ms"});
  BOOST_TEST(opened(record, "near") == "abc");
}

BOOST_AUTO_TEST_CASE(a_fault_ends_on_a_dead_line_without_capacitance) {
  const Record record = record_of(protected_grid("ieee14.yaml", "13", "14"), {"time.end=600 ms"});
  const double closing = time_of(record, "one.reclose");
  BOOST_TEST(closing < 0.55);
  const auto zero = [](double) { return 0; };
  BOOST_TEST(largest_error(record, "ib", zero, closing) <
             3 * std::abs(last_phasor(record, "ib", 60)));
}

BOOST_FIXTURE_TEST_CASE(locate_takes_no_power_swing_for_a_trip, Scratch) {
  const std::string grid = write("grid.yaml", protected_grid("ieee9.yaml", "5", "7"));
  BOOST_TEST_REQUIRE(
      command({"simulate", grid, "--set", "time.end=1.2 s", "-o", *this / "run.h5"}).status == 0);
  BOOST_TEST(locate({*this / "run.h5:local", *this / "run.h5:remote"}, grid).sequence() ==
             "fault trip trip reclosure reclosure");
}

BOOST_FIXTURE_TEST_CASE(statuses_survive_each_file_format, Timeline) {
  const Record simulated = run({}).at(0);
  const std::string stored = simulate({}).at(0);
  BOOST_TEST_REQUIRE(command({"convert", stored, *this / "local.cfg"}).status == 0);
  const std::string study =
      write("study.yaml", "scenario: " + scenario + "\nsweep: {fault.kind: [AG]}\n");
  BOOST_TEST_REQUIRE(command({"study", study, "-o", *this / "out"}).status == 0);
  BOOST_TEST_REQUIRE(
      command({"convert", *this / "out/waveforms.h5:local", *this / "case.cfg", "--case", "0"})
          .status == 0);
  for (const std::string& file : {stored, *this / "local.cfg", *this / "case.cfg"}) {
    const Record record = read_record(file);
    BOOST_TEST(record.channels.size() == 6);
    BOOST_TEST_REQUIRE(record.statuses.size() == 11);
    for (std::size_t k = 0; k < record.statuses.size(); ++k) {
      BOOST_TEST(record.statuses[k].name == simulated.statuses[k].name);
      BOOST_TEST((record.statuses[k].values == simulated.statuses[k].values));
    }
  }
}

BOOST_FIXTURE_TEST_CASE(locate_reads_a_successful_reclosure, Timeline) {
  const std::vector<Record> truth = run({});
  const Located found = locate(simulate({}), scenario);
  BOOST_TEST_REQUIRE(found.sequence() == "fault trip trip arc_extinction reclosure reclosure");
  BOOST_TEST(found.error(80) < 0.5);
  BOOST_TEST(found.events[1].poles == "A");
  BOOST_TEST(found.events[1].figures.at("zone") == 1);
  const double opening = time_of(truth[0], "breaker_a.pole_open_a");
  BOOST_TEST(std::abs(found.events[1].figures.at("time_s") - opening) < 1e-3);
  BOOST_TEST(std::abs(found.events[3].figures.at("time_s") - extinction_time(truth[2])) < 0.02);
  BOOST_TEST(std::abs(found.events[4].figures.at("time_s") - opening - 0.8) < 1e-3);
}

BOOST_FIXTURE_TEST_CASE(locate_reads_a_lockout_and_finds_the_fault_twice, Timeline) {
  const std::vector<std::string> records = simulate({"fault.arc=none"});
  BOOST_TEST(locate(records, scenario).sequence() ==
             "fault trip trip reclosure fault reclosure lockout lockout trip trip");
  const Located found = locate({records[0]}, scenario);
  BOOST_TEST_REQUIRE(found.sequence() == "fault trip reclosure fault lockout trip");
  BOOST_TEST(found.events[3].fault == "AG");
  BOOST_TEST(found.events[3].error(80) < 3);
  BOOST_TEST(found.events[5].poles == "ABC");
}

BOOST_AUTO_TEST_CASE(a_relay_needs_a_breaker_and_a_known_partner) {
  CHECK_CONTAINS(refusal([] { run({"relay_a.trips=line"}); }), "breaker");
  CHECK_CONTAINS(refusal([] { run({"relay_a.permission_from=relay_c"}); }), "relay_c");
  CHECK_CONTAINS(refusal([] { run({"relay_a.poles=2"}); }), "poles");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
