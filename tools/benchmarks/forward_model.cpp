// Prints the seconds that the fit's forward model takes for one simulation of a record. Each one
// has another place and other line data, so that nothing is kept from the one before.
//
//   bewley_forward_model RECORD LINE
#include "locators/fit/forward_model.hpp"

#include <chrono>
#include <iostream>

#include "locators/fit/priors.hpp"
#include "simulation/readers/line_file.hpp"
#include "tools/library/operations/inputs.hpp"

int main(int count, char** words) try {
  using namespace bewley;
  const std::vector<std::string> arguments(words + 1, words + count);
  const Record record = read_waveforms(arguments.at(0), {});
  const LineData line = read_line_file(read_yaml_file(arguments.at(1)), record.name);
  Observation observation({&record}, {}, line);
  const auto signals =
      std::get<fit::FaultSignals>(fit::find_fault_signals(observation, observation.local(), {}));
  const fit::Problem problem(line, {signals}, fit::Model::network);
  fit::ForwardModel model(problem, fit::View(problem, 0, {signals.duration, fit::all_rows}));
  const fit::Hypothesis hypothesis{{1, 0, true}};
  fit::Values values = fit::expected_values(problem, hypothesis);
  constexpr int runs = 2000;
  const auto start = std::chrono::steady_clock::now();
  for (int run = 0; run < runs; ++run) {
    values.fault.place = (run + 0.5) / runs;
    values.aerial.inductance = values.ground.inductance = 0.01 * values.fault.place;
    model.simulate(hypothesis, values);
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << time.count() / runs << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
