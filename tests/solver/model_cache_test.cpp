// Cases share what is compiled, and no result depends on which case was compiled first.
#include "solver/model/model_cache.hpp"

#include <boost/test/unit_test.hpp>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

Record record_with(ModelCache& cache, const std::string& yaml, const Changes& changes) {
  const Scenario scenario = read_scenario(document(yaml, changes));
  Simulation simulation(scenario, &cache);
  simulation.attach(scenario.recorders.all[0]);
  simulation.run();
  return simulation.take_record(0);
}

// Many of these have one structure, but a coefficient that is zero or equal to another in only one.
const std::vector<Changes> similar_cases{
    {},
    {"fault.distance=46 km"},
    {"fault.distance=71.3 km", "maninjau.angle=12 deg"},
    {"fault.distance=2 km"},
    {"fault.distance=1.5 km"},
    {"fault.ground_resistance=0 ohm"},
    {"fault.ground_resistance=0.003 ohm"},
    {"fault.ground_resistance=40 ohm"},
    {"fault.kind=BG"},
    {"fault.kind=ABG", "fault.resistance=1 ohm"},
    {"fault.kind=ABG", "fault.resistance=7 ohm"},
    {"maninjau.z0=1.5+15j ohm"},
    {"maninjau.z1=15j ohm"},
    {"line.model=lossless"},
    {"cvt.ratio=63"},
    {"cvt.cc=150 pF"},
    {"local.voltage=none"},
    {"local.bus=B", "local.voltage=none"},
    {"time.step=0.5 us"},
    {"stepping=atp"},
    {"fault.arc={length: 2 m}"},
    {"fault.arc={length: 3 m}", "fault.distance=50 km"},
    {"line.model=pi", "line.sections=6"},
    {"line.model=pi", "line.sections=6", "fault.distance=31 km"},
    {"line.model=frequency-dependent", "line.earth_resistivity=100 ohm m"},
    {"line.model=frequency-dependent", "line.earth_resistivity=100 ohm m", "fault.distance=32 km"}};

}  // namespace

BOOST_AUTO_TEST_SUITE(solver_model_cache)

BOOST_AUTO_TEST_CASE(formulas_give_another_case_its_own_coefficients) {
  Formulas formulas(std::array{3.0, 5.0, 7.0}, true);
  const Coefficient sum = formulas.sum({formulas.parameter(0), formulas.parameter(1)},
                                       {formulas.parameter(2), Coefficient::minus_one});
  const Coefficient inverse = formulas.reciprocal(sum);
  BOOST_TEST(formulas.finish()[inverse] == 1.0 / 8);
  BOOST_TEST(formulas.evaluate(std::array{2.0, 11.0, 6.0}).value()[inverse] == 1.0 / 16);
  BOOST_TEST(!formulas.evaluate(std::array{2.0, 3.0, 6.0}));  // The sum cancels.
  BOOST_TEST(!formulas.evaluate(std::array{2.0, 3.0, 0.0}));  // A term is missing.
}

BOOST_AUTO_TEST_CASE(formulas_are_refused_where_a_left_out_or_shared_value_differs) {
  Formulas formulas(std::array{3.0, 3.0, 9.0}, true);
  BOOST_TEST((formulas.sum({formulas.parameter(0), formulas.parameter(1)},
                           {formulas.parameter(2), Coefficient::minus_one}) == Coefficient::zero));
  static_cast<void>(formulas.finish());
  BOOST_TEST(formulas.evaluate(std::array{4.0, 4.0, 16.0}).has_value());
  BOOST_TEST(!formulas.evaluate(std::array{4.0, 4.0, 15.0}));
  BOOST_TEST(!formulas.evaluate(std::array{4.0, 5.0, 16.0}));
}

BOOST_AUTO_TEST_CASE(a_case_has_the_same_bits_whatever_was_compiled_before_it) {
  ModelCache forwards;
  ModelCache backwards;
  for (std::size_t k = 0; k < 2 * similar_cases.size(); ++k) {
    const bool is_first_pass = k < similar_cases.size();
    Changes changes = similar_cases[is_first_pass ? k : 2 * similar_cases.size() - 1 - k];
    changes.insert(changes.end(), {"fault.time=0.2 ms", "time.end=1.5 ms"});
    const Record alone = record_of(maninjau(), changes);
    const Record shared = record_with(is_first_pass ? forwards : backwards, maninjau(), changes);
    BOOST_TEST_CONTEXT("case " << k) {
      for (const Channel& channel : alone.channels)
        BOOST_TEST((values(shared, channel.name) == channel.values));
    }
  }
  BOOST_TEST(forwards.counts().evaluated >= 5U);
  BOOST_TEST(backwards.counts().evaluated >= 5U);
}

BOOST_AUTO_TEST_CASE(a_steady_state_does_not_take_over_pivots_that_do_not_suit_it) {
  // With 10.1321 uF the trap is tuned to 50 Hz, so the diagonal entry of its inner bus vanishes.
  const std::string scenario = R"(
format: 1
frequency: 50 Hz
time: {step: 10 us, end: 1 ms}
components:
  grid: {type: source, bus: A, voltage: 20 kV, z1: 3+7j ohm, z0: 3+7j ohm}
  cable: {type: resistor, from: A, to: B, resistance: 2 ohm}
  load: {type: resistor, from: B, resistance: 70 ohm}
  coil: {type: inductor, from: B, to: C, inductance: 1 H}
  bank: {type: capacitor, from: C, capacitance: 3 uF}
recorders:
  local: {bus: C, rate: 100 kHz}
)";
  ModelCache cache;
  for (const char* const change :
       {"bank.capacitance=3 uF", "bank.capacitance=5 uF", "bank.capacitance=10.1321 uF",
        "bank.capacitance=7 uF", "bank.capacitance=4 uF"}) {
    const Record shared = record_with(cache, scenario, {change});
    for (const Channel& channel : record_of(scenario, {change}).channels)
      BOOST_TEST((values(shared, channel.name) == channel.values), change);
  }
}

BOOST_AUTO_TEST_CASE(new_values_are_only_evaluated_and_new_times_change_nothing) {
  ModelCache cache;
  for (const char* const change : {"fault.distance=23 km", "fault.distance=37 km",
                                   "fault.ground_resistance=9 ohm", "line.r1=0.2 ohm/km"})
    record_with(cache, maninjau(), {change, "time.end=11 ms"});
  BOOST_TEST(cache.counts().compiled == 1U);
  BOOST_TEST(cache.counts().evaluated == 3U);
  record_with(cache, maninjau(),
              {"line.r1=0.2 ohm/km", "fault.inception_angle=70 deg", "fault.time=0"});
  BOOST_TEST(cache.counts().reused == 1U);
}

BOOST_AUTO_TEST_CASE(a_position_of_the_switches_that_recurs_is_not_compiled_again) {
  ModelCache cache({.is_shared = false});
  record_with(cache, R"(
phases: 1
frequency: 50 Hz
time: {step: 20 us, end: 10 ms}
components:
  mains: {type: source, bus: A, voltage: 230 V, z1: 1+2j ohm}
  gear: {type: switch, from: A, to: B, close: [1 ms, 3 ms, 5 ms], open: [2 ms, 4 ms, 6 ms]}
  heater: {type: resistor, from: B, resistance: 30 ohm}
recorders:
  probe: {bus: B}
)",
              {});
  BOOST_TEST(cache.counts().compiled == 2U);
  BOOST_TEST(cache.counts().reused == 4U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
