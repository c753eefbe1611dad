// The forward model of the method fit, against closed forms and against the time-domain solver.
#include <boost/test/unit_test.hpp>

#include "locators/fit/forward_model.hpp"
#include "locators/fit/priors.hpp"
#include "locators/observation/observation.hpp"
#include "simulation/readers/line_file.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

using namespace fit;

// A second path joins the buses, so that the network has a mutual admittance too.
const std::string network = R"(
frequency: 50 Hz
time: {step: 1 us, end: 42 ms}
components:
  near: {type: source, bus: A, voltage: 150 kV, z1: 1.5+15j ohm, z0: 1+10j ohm}
  far: {type: source, bus: B, voltage: 150 kV, angle: -10 deg, z1: 2+20j ohm, z0: 3+30j ohm}
  yard: {type: capacitor, from: A, capacitance: 30 nF}
  other: {type: coupled, from: A, to: B, z1: 9+70j ohm, z0: 40+210j ohm}
  line: {type: line, from: A, to: B, length: 92 km, r1: 0.117 ohm/km, l1: 1.277 mH/km, c1: 9 nF/km,
         r0: 0.614 ohm/km, l0: 5.7 mH/km, c0: 3.89 nF/km}
  fault: {type: fault, line: line, distance: 34.5 km, kind: AG, resistance: 7 ohm, time: 31.23 ms}
recorders:
  local: {line: line, bus: A, rate: 10 kHz, antialias: 2 kHz}
)";

// What the simulation leaves unexplained of the stepped record, if it is given this place.
double unexplained_at(double distance, const FaultKind& kind, const Changes& changes) {
  const Record record = record_of(network, changes);
  const LineData line = read_line_file(document(network, changes), "local");
  Observation observation({&record}, {}, line);
  const auto signals =
      std::get<FaultSignals>(find_fault_signals(observation, observation.local(), {}));
  const Problem problem(line, {signals}, Model::network);
  BOOST_TEST_REQUIRE(problem.network.has_value());
  ForwardModel model(problem, View(problem, 0, {10e-3, all_rows}));
  const Hypothesis hypothesis{kind};
  Values values = expected_values(problem, hypothesis);
  values.fault.place = distance / 92e3;
  values.fault.resistance = std::asinh(7 / resistance_unit);
  values.fault.ground_resistance = std::asinh(3 / resistance_unit);
  values.arrivals[0] = 31.23e-3 + distance * std::sqrt(1.277e-6 * 9e-12) - signals.onset;
  const Channels residual = model.simulate(hypothesis, values) - model.view().samples;
  const Channels& recorded = model.view().samples;
  return std::max(residual.leftCols<3>().norm() / recorded.leftCols<3>().norm(),
                  residual.rightCols<3>().norm() / recorded.rightCols<3>().norm());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_fit_model)

// w / ((s + a)^2 + w^2) is a damped sine. The second one is above the sampling rate.
BOOST_AUTO_TEST_CASE(the_inverse_transform_gives_the_samples_with_their_aliasing) {
  constexpr double interval = 1e-4;
  constexpr double delay = 2.3e-4;
  constexpr double decay = 310;
  constexpr std::array turns{2 * pi * 730, 2 * pi * 11.7e3};
  LaplaceGrid grid(100, interval, 0);
  Spectrum window(grid.frequencies().size());
  grid.delayed_window(delay, window);
  std::array spectra{window, window};
  for (std::size_t signal = 0; signal < 2; ++signal) {
    for (std::size_t k = 0; k < window.size(); ++k) {
      const Complex shifted = grid.frequencies()[k] + decay;
      spectra.at(signal)[k] *=
          turns.at(signal) / (shifted * shifted + std::pow(turns.at(signal), 2));
    }
  }
  std::array samples{std::vector<double>(100), std::vector<double>(100)};
  grid.invert(spectra[0], spectra[1], samples[0], samples[1]);
  for (std::size_t signal = 0; signal < 2; ++signal) {
    for (std::size_t k = 0; k < 100; ++k) {
      const double time = static_cast<double>(k) * interval - delay;
      const double exact =
          time < 0 ? 0 : std::exp(-decay * time) * std::sin(turns.at(signal) * time);
      const bool is_at_front = std::abs(time) < interval;  // The taper rounds the corner.
      BOOST_TEST(std::abs(samples.at(signal)[k] - exact) < (is_at_front ? 0.05 : 0.002), k);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_network_behind_the_line_has_the_admittances_of_its_parts) {
  const LineData line = read_line_file(document(network), "local");
  const Complex s(420, 8300);
  const auto admittance = [s](double resistance, double reactance) {
    return 1.0 / (resistance + s * reactance / omega);
  };
  const auto [aerial, earth] = line.network->at(std::array{s}).at(0);
  for (const auto& [found, exact] : std::initializer_list<std::pair<Complex, Complex>>{
           {aerial.own[0], admittance(1.5, 15) + admittance(9, 70) + s * 30e-9},
           {aerial.own[1], admittance(2, 20) + admittance(9, 70)},
           {aerial.mutual, -admittance(9, 70)},
           {earth.own[0], admittance(1, 10) + admittance(40, 210) + s * 30e-9},
           {earth.own[1], admittance(3, 30) + admittance(40, 210)},
           {earth.mutual, -admittance(40, 210)}})
    BOOST_TEST(std::abs(found / exact - 1.0) < 1e-6, exact);
}

BOOST_AUTO_TEST_CASE(every_kind_agrees_with_the_stepper_and_a_wrong_place_does_not) {
  for (const FaultKind& kind : {FaultKind{1, 1, true}, FaultKind{2, 2, false},
                                FaultKind{2, 0, true}, FaultKind{3, 0, false}}) {
    Changes changes{"fault.kind=" + kind.name()};
    if (kind.phases == 2 && kind.is_grounded) changes.emplace_back("fault.ground_resistance=3 ohm");
    BOOST_TEST_INFO_SCOPE(kind.name());
    BOOST_TEST(unexplained_at(34.5e3, kind, changes) < 0.01);
    BOOST_TEST(unexplained_at(35.5e3, kind, changes) > 0.03);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
