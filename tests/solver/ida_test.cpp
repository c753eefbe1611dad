// The second engine, against closed forms and against the first.
#include <fmt/format.h>

#include <boost/test/unit_test.hpp>

#include "simulation/engines/verification.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/decks.hpp"

namespace bewley::test {
namespace {

const std::string coil = R"(
phases: 1
frequency: 50 Hz
engine: ida
time: {step: 20 us, end: 40 ms, tolerance: 1e-7}
components:
  grid: {type: source, bus: A, voltage: 80 kV, z1: 0}
  gear: {type: breaker, from: A, to: B, close: 3.123 ms, open: 21 ms}
  coil: {type: inductor, from: B, inductance: 40 mH, resistance: 3 ohm}
recorders:
  probe: {bus: B, through: coil}
)";

const std::string inrush = R"(
frequency: 50 Hz
time: {step: 50 us, end: 100 ms}
components:
  grid: {type: source, bus: A, voltage: 150 kV, z1: 1.5+15j ohm, z0: 1+10j ohm}
  gear: {type: switch, from: A, to: B, close: 15.02 ms}
  unit: {type: transformer, primary: B, secondary: C, power: 60 MVA, primary_voltage: 150 kV,
         secondary_voltage: 20 kV, vector_group: YNd1, impedance: 12 %, x_over_r: 30, core_loss: 45 kW,
         magnetising_current: 0.4 %, knee: 120 %, air_core: 25 %, remanence: [60 %, 0, -60 %]}
  town: {type: load, bus: C, voltage: 20 kV, power: 200 kW}
recorders:
  probe: {bus: B, through: unit, rate: 10 kHz, antialias: 3 kHz}
)";

// The worst channel's RMS difference at the scenario's step, and at half of it.
void check_agreement(const std::string& name, const std::string& text, const Changes& changes) {
  const Verification found = verify(read_scenario(document(text, changes)));
  const double whole = found.worst(&Verification::Difference::rms);
  const double half = found.worst(&Verification::Difference::rms_at_half);
  BOOST_TEST_MESSAGE(fmt::format("{}: {:.4f} % at {:g} us, {:.4f} % at half", name, 100 * whole,
                                 1e6 * found.step, 100 * half));
  BOOST_TEST(whole < 0.005, name);
  BOOST_TEST(half < 0.7 * whole, name);
}

Changes thesis_with(Changes changes) {
  changes.insert(changes.begin(), {"time={step: 0.2 us, end: 12 ms}", "local.antialias=100 kHz"});
  return changes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(solver_ida)

BOOST_AUTO_TEST_CASE(a_breaker_closes_on_time_and_opens_at_the_current_zero) {
  const Complex steady = 80e3 * std::sqrt(2.0) / Complex(3, omega * 0.04);
  const auto flowing = [steady](double t) {
    return (steady * (std::polar(1.0, omega * t) -
                      std::polar(std::exp(-75 * (t - 3.123e-3)), omega * 3.123e-3)))
        .real();
  };
  double zero = 21e-3;
  while (flowing(zero) * flowing(21e-3) > 0) zero += 1e-8;
  const auto exact = [&](double t) { return t > 3.123e-3 && t < zero ? flowing(t) : 0; };
  const double loose = largest_error(record_of(coil, {"time.tolerance=1e-4"}), "ia", exact);
  const Record record = record_of(coil);
  BOOST_TEST(largest_error(record, "ia", exact) < 1e-5 * std::abs(steady));
  BOOST_TEST(largest_error(record, "ia", exact) < loose / 10);
  BOOST_TEST(largest_error(
                 record, "va", [](double) { return 0; }, zero) < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_wave_on_a_line_follows_the_lattice_diagram) {
  const Record record = record_of(R"(
phases: 1
engine: ida
time: {step: 1 us, end: 200 us}
components:
  wave: {type: surge, bus: A, shape: step, peak: 100 kV, resistance: 100 ohm, time: 0.5 us}
  line: {type: line, from: A, to: B, length: 3 km, model: lossless, l1: 1.6 mH/km, c1: 10 nF/km}
recorders:
  probe: {bus: B}
)");
  const auto exact = [](double t) {
    return 100e3 * (1 - std::pow(-0.6, std::floor((t + 11.5e-6) / 24e-6)));
  };
  for (std::size_t k = 0; k < 200; k += 24)
    BOOST_TEST(std::abs(values(record, "va")[k] - exact(record.time[k])) < 10);
}

BOOST_AUTO_TEST_CASE(the_engines_agree_and_more_so_at_a_shorter_step) {
  check_agreement("pi line", maninjau(),
                  thesis_with({"line.model=pi", "line.sections=20", "local.voltage=none"}));
  check_agreement("Bergeron line", maninjau(), thesis_with({"local.voltage=none"}));
  check_agreement("CCVT and its strays", maninjau(), thesis_with({}));
  check_agreement("CCVT subsidence", maninjau(),
                  {"time={step: 5 us, end: 60 ms}", "line.model=pi", "line.sections=1",
                   "cvt={type: ccvt, bus: A, preset: tuned}", "fault.distance=0",
                   "fault.time=14.5 ms", "local.rate=10 kHz", "local.antialias=3 kHz"});
  check_agreement("inrush", inrush, {});
}

BOOST_AUTO_TEST_CASE(they_agree_on_fitted_lines_cores_arcs_and_arresters) {
  check_agreement("frequency-dependent line", maninjau(),
                  thesis_with({"line.model=frequency-dependent", "line.earth_resistivity=100 ohm m",
                               "local.voltage=none"}));
  check_agreement("arc and CT", maninjau(),
                  {"time={step: 1 us, end: 50 ms}", "line.model=pi", "line.sections=1", "cvt=none",
                   "local={bus: A, line: line, current: ct, rate: 10 kHz, antialias: 3 kHz}",
                   "fault.arc={length: 2 m}", "fault.duration=22 ms",
                   ("components.ct={type: ct, bus: A, line: line, ratio: 400/5, burden: 2+1j ohm, "
                    "knee_voltage: 90 V}")});
  check_agreement("arrester", maninjau(),
                  thesis_with({"fault.kind=lightning", "local.voltage=none", "time.end=10.6 ms",
                               ("components.guard={type: arrester, from: A, voltage: 360 kV, "
                                "current: 10 kA, exponent: 24}")}));
}

BOOST_AUTO_TEST_CASE(a_gap_flashes_over_at_its_voltage) {
  const Scratch scratch;
  const Outcome outcome = command({"simulate", scratch.write("gap.yaml", coil), "--set",
                                   "gear={type: gap, from: A, to: B, flashover: 100 kV}", "--set",
                                   "grid.angle=-90deg"});
  CHECK_CONTAINS(
      outcome.out,
      fmt::format("{:.4f}", std::asin(100 / (80 * std::sqrt(2.0))) / omega * 1e3).substr(0, 5));
  CHECK_CONTAINS(outcome.err, "IDA took");
}

BOOST_AUTO_TEST_CASE(verify_advises_a_step_that_then_passes) {
  std::vector<std::string> arguments{"simulate",
                                     project_file("scenarios/maninjau.yaml"),
                                     "--verify",
                                     "--set",
                                     "time.end=11ms",
                                     "--set",
                                     "local.antialias=100kHz"};
  const std::string advice = command(arguments).out;
  CHECK_CONTAINS(advice, "A step of 1 us is too long");
  const std::size_t at = advice.rfind("try ") + 4;
  arguments.insert(arguments.end(),
                   {"--set", "time.step=" + advice.substr(at, advice.rfind('.') - at)});
  CHECK_CONTAINS(command(arguments).out, " is fine: ");
}

// Behind -5 ohm, a law of (v / 50)^3 meets the load line only while the source is below 60.9 V.
BOOST_AUTO_TEST_CASE(an_iteration_that_cannot_converge_is_refused_by_either_engine) {
  const Deck deck{{"1.E-5", ".02"},
                  branch("  GEN   MID", {"-5."}) + branch("92MID", {"", "", "5555."}, 1) +
                      row({"50.", "-1."}, 25) + row({"1.", "3.", ".1"}, 25) + "            9999\n",
                  "",
                  source("12GEN", {"200.", "", ".01"})};
  CHECK_CONTAINS(refusal([&] { static_cast<void>(deck.run()); }), "not converge");
  CHECK_CONTAINS(refusal([&] { static_cast<void>(deck.run({"engine=ida"})); }),
                 "IDA stops at 3.04");
}

BOOST_AUTO_TEST_CASE(an_overflow_is_refused_by_either_engine) {
  for (const char* const engine : {"engine=nodal", "engine=ida"}) {
    const Deck deck{{"1.E-5", "2."},
                    branch("  GEN   MID", {"-50.", "10."}, 1) + branch("  MID", {"1."}),
                    "",
                    source("11GEN", {"200."})};
    CHECK_CONTAINS(refusal([&] { static_cast<void>(deck.run({engine})); }), "overflow");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
