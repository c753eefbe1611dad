// A run's results must not depend on which runs it is stepped beside.
#include <hwy/targets.h>

#include <boost/test/unit_test.hpp>
#include <list>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "solver/transient/driver.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// Cases of several shapes, delays, event times and lengths, some with breakers.
const std::vector<Changes> mixed_cases{
    {},
    {"fault.distance=7.3 km"},
    {"fault.distance=46 km", "fault.time=3.3333 ms"},
    {"fault.distance=60 km", "fault.resistance=17 ohm", "time.end=14 ms"},
    {"fault.distance=0.1 km"},
    {"fault.kind=BC", "fault.distance=81 km"},
    {"fault.kind=lightning"},
    {"fault.kind=lightning", "fault.distance=55 km", "fault.time=9.0004 ms"},
    {"fault.kind=ABCG", "fault.time=1 ms", "fault.duration=2 ms", "fault.resistance=3 ohm"},
    {"fault.kind=ABCG", "fault.time=2 ms", "fault.duration=3 ms", "fault.resistance=30 ohm"},
    {"fault.distance=33 km", "local.antialias=150 kHz", "local.rate=300 kHz"},
    {"fault.distance=35 km"},
    {"fault.distance=37 km"},
    {"fault.distance=39 km"},
    {"fault.distance=1.6 km"},
    {"fault.distance=0.8 km"},
    {"fault.distance=0.9 km"},
    {"fault.kind=lightning", "fault.time=1 ms", "fault.duration=0.1 ms"},
    {"line.model=pi", "line.sections=4"},
    {"line.model=frequency-dependent", "line.earth_resistivity=100 ohm m", "fault.time=1 ms",
     "fault.duration=2 ms"},
    {"fault.kind=none"}};

Run& begin(std::list<Simulation>& simulations, const Changes& changes,
           ModelCache* cache = nullptr) {
  const Scenario scenario = read_scenario(document(maninjau(), changes));
  Simulation& simulation = simulations.emplace_back(scenario, cache);
  simulation.attach(scenario.recorders.all[0]);
  return simulation.begin();
}

std::vector<Record> run_in_lanes(std::size_t lanes) {
  std::list<Simulation> simulations;
  std::vector<Run*> runs;
  runs.reserve(mixed_cases.size());
  for (const Changes& changes : mixed_cases) runs.push_back(&begin(simulations, changes));
  for (const std::exception_ptr& failure : run_together(runs, lanes)) BOOST_TEST_REQUIRE(!failure);
  std::vector<Record> records;
  for (Simulation& simulation : simulations) records.push_back(simulation.take_record(0));
  return records;
}

Record record_on_tape(const Changes& changes) {
  ModelCache without_strides({.allows_strides = false});
  std::list<Simulation> simulations;
  run_alone(begin(simulations, changes, &without_strides));
  return simulations.front().take_record(0);
}

void check_equal(const Record& first, const Record& second, double share) {
  for (const Channel& channel : first.channels) {
    const double difference = largest_difference(values(second, channel.name), channel.values);
    BOOST_TEST(difference <= share * largest(channel.values));
  }
}

bool needs_the_tape(Run& run) {
  run.take_irregular_steps();
  return !run.finished() && !run.model().structure->strides;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(solver_lanes)

BOOST_AUTO_TEST_CASE(any_number_of_lanes_gives_the_same_bits) {
  const std::vector<Record> single = run_in_lanes(1);
  for (const std::size_t lanes : {2U, 3U, 4U, 8U}) {
    const std::vector<Record> together = run_in_lanes(lanes);
    for (std::size_t k = 0; k < single.size(); ++k) {
      BOOST_TEST_CONTEXT(lanes << " lanes, case " << k) { check_equal(single[k], together[k], 0); }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_run_alone_gives_the_same_bits) {
  const std::vector<Record> single = run_in_lanes(1);
  for (std::size_t k = 0; k < single.size(); ++k) {
    BOOST_TEST_CONTEXT("case " << k) {
      check_equal(single[k], record_of(maninjau(), mixed_cases[k]), 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(strides_give_what_the_tape_gives_to_rounding_with_every_instruction_set) {
  for (std::size_t k = 0; k < mixed_cases.size(); ++k) {
    const Record on_tape = record_on_tape(mixed_cases[k]);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      const Record in_strides = record_of(maninjau(), mixed_cases[k]);
      hwy::SetSupportedTargetsForTest(0);
      BOOST_TEST_CONTEXT(hwy::TargetName(target) << ", case " << k) {
        check_equal(on_tape, in_strides, 1e-8);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(strides_keep_the_digits_of_a_current_in_a_very_small_or_large_impedance) {
  for (const std::string impedance : {"3e-7j ohm", "7e11j ohm", "7e12+1j ohm"}) {
    const Changes changes{"pauh_limo.z1=" + impedance, "pauh_limo.z0=" + impedance,
                          "recorders={local: {bus: B, through: pauh_limo, rate: 1 MHz}}"};
    BOOST_TEST_CONTEXT(impedance) {
      check_equal(record_on_tape(changes), record_of(maninjau(), changes), 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sample_does_not_depend_on_where_the_run_ends) {
  const Record whole = record_of(maninjau(), {"time.end=11 ms"});
  for (const char* const end : {"time.end=10.005 ms", "time.end=10.666 ms", "time.end=10.731 ms"}) {
    for (const Channel& channel : record_of(maninjau(), {end}).channels) {
      BOOST_TEST(std::equal(channel.values.begin(), channel.values.end(),
                            values(whole, channel.name).begin()));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_modes_of_balanced_equipment_are_subsystems_of_their_own) {
  std::list<Simulation> simulations;
  Run& run = begin(simulations, {});
  BOOST_TEST_REQUIRE(!needs_the_tape(run));
  // A CCVT's ten histories, the source's one, and the oscillator.
  for (const SubsystemShape& subsystem : run.model().structure->strides.value().program.subsystems)
    BOOST_TEST(subsystem.states <= 13U);
}

BOOST_AUTO_TEST_CASE(a_large_circuit_is_not_multiplied_out) {
  std::list<Simulation> simulations;
  Run& run = begin(simulations, {"line.model=pi", "line.sections=200"});
  BOOST_TEST(needs_the_tape(run));
}

BOOST_AUTO_TEST_CASE(a_refused_run_does_not_stop_the_others) {
  std::list<Simulation> simulations;
  const std::vector runs{&begin(simulations, {"maninjau.z1=0", "maninjau.z0=0",
                                              "fault.distance=0 km", "fault.ground_resistance=0"}),
                         &begin(simulations, {})};
  const std::vector<std::exception_ptr> failures = run_together(runs, 8);
  BOOST_TEST_REQUIRE(static_cast<bool>(failures[0]));
  CHECK_CONTAINS(refusal([&] { std::rethrow_exception(failures[0]); }), "maninjau");
  BOOST_TEST(!failures[1]);
  BOOST_TEST(runs[1]->finished());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
