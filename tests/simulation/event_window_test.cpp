// A window that follows the event holds the same samples as a record of the whole run.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/studies.hpp"

namespace bewley::test {
namespace {

// The bus voltage is exactly cos(w t + 20 deg) until the fault.
const std::string feeder = R"(
frequency: 50 Hz
time: {step: 10 us, end: 80 ms}
components:
  grid: {type: source, bus: A, voltage: 20 kV, angle: 20 deg, z1: 0.5+4j ohm}
  fault: {type: fault, bus: A, kind: AG, resistance: 3 ohm, time: 30 ms}
  spare: {type: switch, from: A, to: B, closed: false}
  load: {type: resistor, from: B, resistance: 90 ohm}
recorders:
  local: {bus: A, through: fault, rate: 20 kHz, window: {before: 2 ms, after: 5 ms}}
)";
constexpr double half_sample = 25.001e-6;

// The first instant from 30 ms on at which the voltage is at this angle of its sine.
double instant_of(double degrees) { return 0.03 + std::fmod(degrees + 70, 360) * degree / omega; }

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_event_window)

BOOST_AUTO_TEST_CASE(it_follows_the_inception_angle_and_holds_the_whole_runs_samples) {
  for (const double angle : {15.0, 100.0, 287.0, 295.0}) {
    const std::string inception = "fault.inception_angle=" + std::to_string(angle) + " deg";
    const Record record = record_of(feeder, {inception, "local.antialias=4 kHz"});
    BOOST_TEST(record.time.size() == 141U);
    BOOST_TEST(std::abs(record.time[0] - (instant_of(angle) - 2e-3)) < half_sample);
    const Record whole =
        record_of(feeder, {inception, "local.antialias=4 kHz", "local.window=none"});
    const auto first = whole.find("ia")->values.begin() + std::lround(record.time[0] * 20e3);
    BOOST_TEST(largest(values(record, "ia")) > 100);
    BOOST_TEST(largest_difference(values(record, "ia"), {first, first + 141}) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(the_run_ends_with_the_window_whatever_time_end_is) {
  for (const std::string end : {"31 ms", "9 s"}) {
    const Scenario scenario = read_scenario(document(feeder, {"time.end=" + end}));
    Simulation simulation(scenario);
    simulation.attach(scenario.recorders.all[0]);
    simulation.check();
    BOOST_TEST(simulation.last_step() == 3500U);
  }
}

BOOST_AUTO_TEST_CASE(an_event_after_time_end_is_followed_if_it_would_be_in_the_record) {
  const Record near = record_of(feeder, {"time.end=3 ms", "fault.time=6 ms"});
  BOOST_TEST(std::abs(near.time[0] - 4e-3) < half_sample);
  const Record never = record_of(feeder, {"time.end=3 ms", "fault.time=9 s"});
  BOOST_TEST(never.time[0] == 0);
  BOOST_TEST(largest(values(never, "ia")) == 0);
}

BOOST_AUTO_TEST_CASE(before_time_zero_it_holds_the_steady_state) {
  for (const std::string rate : {"20 kHz", "7.3 kHz"}) {
    const Record record =
        record_of(feeder, {"fault.time=1 ms", "local.window.before=30 ms", "local.rate=" + rate});
    BOOST_TEST(std::abs(record.time[0] + 0.029) < 3 * half_sample);
    const double peak = 20e3 * std::sqrt(2.0 / 3);
    for (std::size_t k = 0; record.time[k] < 0.9e-3; ++k)
      BOOST_TEST(std::abs(values(record, "va")[k] -
                          peak * std::cos(omega * record.time[k] + 20 * degree)) < 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(the_jitter_is_uniform_seeded_and_the_same_at_both_ends) {
  constexpr int draws = 200;
  double sum = 0;
  std::set<double> starts;
  for (int seed = 0; seed < draws; ++seed) {
    const Scenario scenario =
        read_scenario(document(feeder, {"local.window.jitter=4 ms", "seed=" + std::to_string(seed),
                                        "recorders.far={like: local}"}));
    const std::vector<Record> records = simulate(scenario);
    BOOST_TEST(records[0].time == records[1].time);
    BOOST_TEST(records[0].time == simulate(scenario)[0].time);
    BOOST_TEST(records[0].time.size() == 221U);
    BOOST_TEST(records[0].time.front() < 0.028 + half_sample);
    BOOST_TEST(records[0].time.back() > 0.035 - half_sample);
    sum += *starts.insert(records[0].time[0]).first;
  }
  BOOST_TEST(std::abs(sum / draws - 0.026) < 3 * 4e-3 / std::sqrt(12.0 * draws));
  BOOST_TEST(starts.size() > 60U);  // Of the 81 that there can be.
}

BOOST_AUTO_TEST_CASE(it_follows_the_first_event_or_the_one_that_it_names) {
  const auto start = [](Changes changes) {
    changes.insert(changes.begin(), {"spare.closed=none", "spare.close=12 ms"});
    return record_of(feeder, changes).time[0] + 2e-3;
  };
  const auto close = boost::test_tools::tolerance(1e-9);
  BOOST_TEST(start({}) == 0.012, close);
  BOOST_TEST(start({"local.window.event=fault"}) == 0.030, close);
  BOOST_TEST(start({"local.window.event=fault", "fault.kind=none"}) == 0.012, close);
  BOOST_TEST(start({"spare.close=5 s", "fault.kind=none"}) == 0.030, close);
}

BOOST_AUTO_TEST_CASE(a_healthy_record_is_timed_like_a_faulted_one) {
  const auto times = [](const std::string& kind) {
    return record_of(feeder, {"fault.inception_angle=100 deg", "local.window.jitter=3 ms",
                              "fault.kind=" + kind})
        .time;
  };
  BOOST_TEST(times("none") == times("AG"));
}

BOOST_AUTO_TEST_CASE(both_engines_agree_on_it) {
  const Scratch folder;
  const Outcome outcome = command({"simulate", folder.write("feeder.yaml", feeder), "--verify",
                                   "--set", "fault.inception_angle=90 deg"});
  BOOST_TEST(outcome.status == 0, outcome.err);
  const std::string angle = "fault.inception_angle=91 deg";
  BOOST_TEST(largest_difference(values(record_of(feeder, {angle, "engine=ida"}), "ia"),
                                values(record_of(feeder, {angle}), "ia")) < 2);
}

BOOST_AUTO_TEST_CASE(a_case_of_a_dataset_is_simulated_again_with_its_window) {
  const StudyScratch folder;
  BOOST_TEST(folder
                 .run(R"(
set: {local.window: {before: 0.3 ms, after: 1 ms, jitter: 0.2 ms}, local.current_noise: 0.1 A}
sweep: {fault.inception_angle: [60 deg, 250 deg], local.bits: [14, 16]}
locators: [wavelet])")
                 .status == 0);
  for (const Row& row : folder.rows())
    BOOST_TEST(std::abs(std::stod(row.at("estimate_km")) - 30) < 0.3);
  const std::string saved = folder / "out/waveforms.h5";
  BOOST_TEST(command({"simulate", saved, "--case", "3", "-o", folder / "again.csv"}).status == 0);
  BOOST_TEST(command({"convert", saved, "--case", "3", "-o", folder / "saved.csv"}).status == 0);
  const std::vector<Row> again = read_rows(folder / "again.csv");
  BOOST_TEST(again.size() == 1501U);
  BOOST_TEST(again[0].at("time") == read_rows(folder / "saved.csv")[0].at("time"));
}

BOOST_AUTO_TEST_CASE(bad_windows_are_refused) {
  for (const auto& [change, cause] : {std::pair("local.window={before: 2 ms}", "after"),
                                      {"local.window.after=1 us", "less than one sample"},
                                      {"local.window.jitter=-1 ms", "negative"},
                                      {"local.window.from=1 ms", "unknown key"},
                                      {"local.window.event=fualt", "\"fault\""},
                                      {"local.window.event=load", "only a fault, a switch"},
                                      {"local.window.after=1e7 s", "limit"}}) {
    const Changes changes{change};
    CHECK_CONTAINS(refusal([&changes] { record_of(feeder, changes); }), cause);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
