// The phasor engine, against symmetrical components and against the stepped circuit.
#include "simulation/engines/fault_calculation.hpp"

#include <fmt/format.h>

#include <boost/test/unit_test.hpp>

#include "simulation/engines/simulation.hpp"
#include "simulation/readers/address.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tests/support/locating.hpp"

namespace bewley::test {
namespace {

using namespace std::complex_literals;

const Complex turn = std::polar(1.0, 2 * pi / 3);
const double peak = 132e3 * std::sqrt(2.0 / 3);

struct Solved {
  ThreePhase fault;
  std::vector<FaultPhasors> recorders;
};

Solved solve(const Entry& scenario_document) {
  const Scenario scenario = read_scenario(scenario_document, Engine::phasor);
  FaultCalculation calculation(scenario.network, scenario.events);
  for (const Recorder& recorder : scenario.recorders.all) calculation.attach(recorder);
  calculation.solve();
  Solved solved{calculation.fault_current()};
  for (std::size_t k = 0; k < scenario.recorders.all.size(); ++k)
    solved.recorders.push_back(calculation.phasors(k));
  return solved;
}

Solved solve(const std::string& yaml, const Changes& changes = {}) {
  return solve(document(yaml, changes));
}

double miss(Complex found, Complex exact) { return std::abs(found / exact - 1.0); }

// The largest difference of any channel's phasor, over the largest of its three phases.
double stepped_difference(const Entry& scenario) {
  const std::vector<Record> records = simulate(read_scenario(scenario));
  const Solved solved = solve(scenario);
  const double frequency = read_scenario(scenario).network.frequency.value();
  double most = 0;
  for (std::size_t k = 0; k < records.size(); ++k) {
    const auto& [voltage, current] = solved.recorders[k].during;
    for (std::size_t phase = 0; phase < 3; ++phase) {
      for (const auto& [names, exact] :
           {std::pair(voltage_channels, voltage), {current_channels, current}}) {
        const Complex stepped = last_phasor(records[k], std::string(names.at(phase)), frequency);
        most = std::max(most, std::abs(stepped - exact.of.at(phase)) / exact.largest());
      }
    }
  }
  return most;
}

const std::string radial = R"(
frequency: 50 Hz
components:
  grid: {type: source, bus: A, voltage: 132 kV, z1: 1+12j ohm, z2: 2+9j ohm, z0: 3+20j ohm}
  line: {type: line, from: A, to: B, length: 60 km, model: pi, sections: 1,
         z1: 0.1+0.4j ohm/km, z0: 0.3+1.2j ohm/km, c1: 0, c0: 0}
  fault: {type: fault, line: line, distance: 25 km, kind: AG, resistance: 7 ohm}
recorders:
  local: {bus: A, line: line}
)";

const std::string second_circuit =
    "components.second={type: line, from: A, to: B, length: 60 km, model: pi, sections: 1, z1: "
    "0.1+0.4j ohm/km, "
    "z0: 0.3+1.2j ohm/km, c1: 0, c0: 0, coupled_to: line, z0m: 0.2+0.7j ohm/km}";

const std::string stepped_down = R"(
frequency: 50 Hz
components:
  grid: {type: source, bus: A, voltage: 132 kV, z1: 0}
  step: {type: transformer, primary: A, secondary: B, power: 40 MVA, primary_voltage: 132 kV,
         secondary_voltage: 22 kV, vector_group: Dyn11, impedance: 11 %, x_over_r: 20}
  fault: {type: fault, bus: B, kind: AG}
recorders:
  high: {bus: A, through: step}
  low: {bus: B, through: step}
)";
const Complex leakage = std::polar(0.11 * 22 * 22 / 40, std::atan(20.0));

}  // namespace

BOOST_AUTO_TEST_SUITE(simulation_fault_calculation)

BOOST_AUTO_TEST_CASE(every_kind_follows_symmetrical_components_with_z2_apart_from_z1) {
  const Complex z1 = 1.0 + 12i + 25.0 * (0.1 + 0.4i) + 7.0;
  const Complex z2 = 2.0 + 9i + 25.0 * (0.1 + 0.4i) + 7.0;
  const Complex z0 = 3.0 + 20i + 25.0 * (0.3 + 1.2i) + 7.0;
  BOOST_TEST(miss(solve(radial).fault.of[0], 3 * peak / (z1 + z2 + z0)) < 1e-10);
  BOOST_TEST(miss(solve(radial, {"fault.kind=CG"}).fault.of[2],
                  turn * 3.0 * peak / (z1 + z2 + z0)) < 1e-10);
  BOOST_TEST(miss(solve(radial, {"fault.kind=ABC"}).fault.of[0], peak / z1) < 1e-10);
  BOOST_TEST(miss(solve(radial, {"fault.kind=BC"}).fault.of[1],
                  -std::sqrt(3) * 1i * peak / (z1 + z2)) < 1e-10);
  const Complex grounded = z0 + 3.0 * 4;
  const Solved two = solve(radial, {"fault.kind=BCG", "fault.ground_resistance=4 ohm"});
  const Complex positive = peak / (z1 + z2 * grounded / (z2 + grounded));
  BOOST_TEST(miss(two.fault.zero(), -positive * z2 / (z2 + grounded)) < 1e-10);
  BOOST_TEST(miss(two.recorders[0].during.current.sequence(1), positive) < 1e-10);
}

BOOST_AUTO_TEST_CASE(a_long_line_is_exact) {
  const Changes longer{"line.model=distributed", "line.length=700 km",    "line.c1=9 nF/km",
                       "line.c0=6 nF/km",        "fault.distance=700 km", "fault.kind=ABC",
                       "fault.resistance=0"};
  const Complex series = 0.1 + 0.4i;
  const Complex shunt = 2i * pi * 50.0 * 9e-9;
  const Complex angle = std::sqrt(series * shunt) * 700.0;
  const auto [before, during] = solve(radial, longer).recorders[0];
  BOOST_TEST(miss(during.voltage.of[0] / during.current.of[0],
                  std::sqrt(series / shunt) * std::tanh(angle)) < 1e-10);
  BOOST_TEST(miss(before.voltage.of[0] / before.current.of[0],
                  std::sqrt(series / shunt) / std::tanh(angle)) < 1e-10);
}

BOOST_AUTO_TEST_CASE(coupled_circuits_share_their_zero_sequence) {
  // The fault's circuit carries 1 - m / 2 of its current, and the other m / 2.
  const double m = 25.0 / 60;
  const auto seen = [m](Complex own, Complex mutual) {
    return 60 * m * (own * (1 - m / 2) + mutual * m / 2.0);
  };
  const Complex sum = 6.0 + 41i + 21.0 + 2.0 * seen(0.1 + 0.4i, 0) + seen(0.3 + 1.2i, 0.2 + 0.7i);
  const Solved solved = solve(radial, {second_circuit, "recorders.other={bus: A, line: second}"});
  BOOST_TEST(miss(solved.fault.of[0], 3 * peak / sum) < 1e-10);
  BOOST_TEST(miss(solved.recorders[0].during.current.of[0], (1 - m / 2) * 3 * peak / sum) < 1e-9);
  BOOST_TEST(miss(solved.recorders[1].during.current.of[0], m / 2 * 3 * peak / sum) < 1e-9);
  CHECK_CONTAINS(refusal([] {
                   solve(radial, {second_circuit, "second.length=50 km"});
                 }),
                 "the same length");
  CHECK_CONTAINS(refusal([] {
                   solve(radial, {second_circuit, "second.z0m=2j ohm/km"});
                 }),
                 "less than the line's own z0");
  CHECK_CONTAINS(refusal([] {
                   solve(radial, {second_circuit, "second.from=B", "second.to=A"});
                 }),
                 "the other way");
}

BOOST_AUTO_TEST_CASE(each_arm_of_a_load_takes_its_own_power) {
  const Changes load{
      "grid.z1=0",
      "grid.z2=none",
      "grid.z0=0",
      "fault.kind=none",
      "local={bus: A, through: town}",
      ("components.town={type: load, bus: A, voltage: 132 kV, power: [3 MW, 0, 5 MW], "
       "reactive_power: [1 Mvar, 0, -2 Mvar]}")};
  const PointState star = solve(radial, load).recorders[0].before;
  BOOST_TEST(miss(star.voltage.of[0] * std::conj(star.current.of[0]) / 2.0, 3e6 + 1e6i) < 1e-10);
  BOOST_TEST(miss(star.voltage.of[2] * std::conj(star.current.of[2]) / 2.0, 5e6 - 2e6i) < 1e-10);
  Changes in_delta = load;
  in_delta.emplace_back("town.connection=delta");
  const PointState delta = solve(radial, in_delta).recorders[0].before;
  BOOST_TEST(miss(delta.voltage.across(2) * std::conj(-delta.current.of[1]) / 2.0, 3e6 + 1e6i) <
             1e-10);
  BOOST_TEST(miss(delta.voltage.across(1) * std::conj(delta.current.of[2]) / 2.0, 5e6 - 2e6i) <
             1e-10);
}

BOOST_AUTO_TEST_CASE(the_secondary_lags_by_the_clock_number) {
  for (const std::string windings : {"YNyn", "Yy", "Dd", "Dzn", "Dyn", "YNd", "Yzn"}) {
    const bool is_odd = windings == "Dyn" || windings == "YNd" || windings == "Yzn";
    for (int clock = is_odd ? 1 : 0; clock < 12; clock += 2) {
      const Solved solved = solve(
          stepped_down, {fmt::format("step.vector_group={}{}", windings, clock), "fault.kind=ABC"});
      const Complex open = std::polar(peak / 6, -clock * pi / 6);
      BOOST_TEST(miss(solved.recorders[1].before.voltage.sequence(1), open) < 1e-6,
                 windings << clock);
      BOOST_TEST(miss(solved.fault.sequence(1), open / leakage) < 1e-6, windings << clock);
    }
  }
  CHECK_CONTAINS(refusal([] { solve(stepped_down, {"step.vector_group=Dyn0"}); }),
                 "odd clock number");
  CHECK_CONTAINS(refusal([] { solve(stepped_down, {"step.impedance=11"}); }), "12.5 %");
}

BOOST_AUTO_TEST_CASE(the_windings_decide_where_the_zero_sequence_flows) {
  const Complex open = std::polar(peak / 6, pi / 6);
  const Solved solved =
      solve(stepped_down, {"step.secondary_neutral=9 ohm", "step.zero_impedance=8 %"});
  const Complex current = 3.0 * open / (leakage * (2 + 8.0 / 11) + 27.0);
  BOOST_TEST(miss(solved.fault.of[0], current) < 1e-10);
  const ThreePhase high = solved.recorders[0].during.current;
  BOOST_TEST(miss(high.of[0], current / (6 * std::sqrt(3))) < 1e-9);
  BOOST_TEST(miss(high.of[1], -high.of[0]) < 1e-9);
  BOOST_TEST(std::abs(high.of[2]) < 1e-8);
  BOOST_TEST(miss(solve(stepped_down, {"step.vector_group=Yzn11"}).fault.of[0], open / leakage) <
             1e-10);
  const Solved floating = solve(stepped_down, {"step.vector_group=YNd11"});
  BOOST_TEST(std::abs(floating.fault.of[0]) < 0.01);
  BOOST_TEST(std::abs(floating.recorders[1].during.voltage.of[1]) == std::sqrt(3) * peak / 6,
             boost::test_tools::tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(a_settled_run_agrees_on_every_shipped_network) {
  const std::string fault =
      "components.fault={type: fault, kind: AG, resistance: 3 ohm, time: 7 ms, distance: 12 km, "
      "line: ";
  const Changes semanu{"semanu-grid.z2=none", "bantul-grid.z2=none"};
  for (auto [file, changes] : std::vector<std::pair<std::string, Changes>>{
           {"unsynchronised/network",
            {"sending.z2=none", "receiving.z2=none", "local.rate=3840 Hz"}},
           {"cilegon/network", {"local.rate=4 kHz"}},
           {"robusta/network", {}},
           {"semanu/before", {semanu[0], semanu[1], fault + "semanu-bantul-1}"}},
           {"semanu/after", {semanu[0], semanu[1], fault + "piyungan-bantul-2}"}}}) {
    changes.insert(changes.end(), {"time={step: 10 us, end: 1 s}", "local.window=[0.95 s, 1 s]",
                                   "local.antialias=none"});
    for (const std::string kind : {"AG", "BC", "CAG", "ABC"}) {
      Entry scenario = read_yaml_file(project_file("scenarios/" + file + ".yaml"));
      changes.push_back("fault.kind=" + kind);
      for (const std::string& change : changes) assign(scenario, parse_assignment(change));
      const double difference = stepped_difference(scenario);
      BOOST_TEST_MESSAGE(file << ' ' << kind << ": " << 100 * difference << " %");
      BOOST_TEST(difference < 1e-3, file << ' ' << kind << ": " << difference);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_settled_run_agrees_with_coupled_long_lines_and_a_transformer) {
  Changes changes{
      second_circuit,
      "grid.z2=none",
      "time={step: 5 us, end: 0.5 s}",
      "fault.time=3 ms",
      "local.rate=4 kHz",
      "second.c0m=1.5 nF/km",
      "recorders.other={like: local, line: second}",
      ("components.step={type: transformer, primary: B, secondary: C, power: 40 MVA, "
       "primary_voltage: 132 kV, "
       "secondary_voltage: 22 kV, vector_group: YNd5, impedance: 11 %, x_over_r: 20}"),
      "components.town={type: load, bus: C, voltage: 22 kV, power: [9 MW, 4 MW, 6 MW]}"};
  for (const std::string line : {"line", "second"})
    changes.insert(changes.end(),
                   {line + ".model=distributed", line + ".c1=9 nF/km", line + ".c0=6 nF/km"});
  BOOST_TEST(stepped_difference(document(radial, changes)) < 1e-3);
}

BOOST_FIXTURE_TEST_CASE(the_command_lists_faults_and_saves_phasors_that_locate_takes, Scratch) {
  const std::string file = write("radial.yaml", radial);
  BOOST_TEST_REQUIRE(command({"faults", file, "--line", "line", "--at", "50%,60km", "--kind", "ABC",
                              "--resistance", "0,2", "-o", *this / "out.csv"})
                         .status == 0);
  const std::vector<Row> rows = read_rows(*this / "out.csv");
  BOOST_TEST_REQUIRE(rows.size() == 4U);
  BOOST_TEST(std::stod(rows[1].at("current_a")) == 132e3 / std::sqrt(3) / std::abs(6.0 + 24i),
             boost::test_tools::tolerance(1e-9));
  CHECK_CONTAINS(command({"faults", file, "--set", "fault=none"}).out, "B      AG");
  CHECK_CONTAINS(command({"faults", file, "--line", "lien"}).err, "did you mean \"line\"");
  CHECK_CONTAINS(command({"faults", file, "--at", "70km"}).err, "60 km long");

  BOOST_TEST_REQUIRE(command({"faults", file, "--phasors", *this / "phasors.csv"}).status == 0);
  const Located answer = locate({*this / "phasors.csv"}, file);
  BOOST_TEST(answer.by_method.at("takagi").error(25) < 1e-4);
  BOOST_TEST(answer.fault == "AG");
  CHECK_CONTAINS(command({"info", *this / "phasors.csv"}).err, "only locate");
}

BOOST_AUTO_TEST_CASE(a_tiny_resistance_gives_the_current_of_a_bolted_fault) {
  const std::string radial = R"(
frequency: 50 Hz
components:
  grid: {type: source, bus: A, voltage: 150 kV, z1: 1.5+15j ohm}
  line: {type: line, from: A, to: B, length: 92 km, r1: 0.117 ohm/km, l1: 1.277 mH/km, c1: 9 nF/km,
         r0: 0.614 ohm/km, l0: 5.7 mH/km, c0: 3.89 nF/km}
  fault: {type: fault, line: line, distance: 30 %, kind: BC}
)";
  const Complex to_fault = Complex(1.5, 15) + 27.6 * Complex(0.117, omega * 1.277e-3);
  const double without_capacitance = 150e3 * std::sqrt(2.0) / std::abs(2.0 * to_fault);
  BOOST_TEST(std::abs(solve(radial).fault.largest() / without_capacitance - 1) < 0.002);
  for (const char* const kind : {"fault.kind=AG", "fault.kind=BC", "fault.kind=ABG"}) {
    const ThreePhase bolted = solve(radial, {kind}).fault;
    for (const char* const tiny : {"fault.resistance=1e-9 ohm", "fault.resistance=1e-15 ohm"})
      BOOST_TEST((solve(radial, {kind, tiny}).fault - bolted).largest() < 1e-8 * bolted.largest());
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
