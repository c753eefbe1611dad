#include "locators/phasors/both_ends.hpp"

namespace bewley {

Complex clock_rotation(const PhasorInputs& inputs, double distance) {
  const auto& [line, local, remote] = inputs;
  const Complex sum = dot(line.propagate(local.before, line.length / 2).voltage.aerial(),
                          line.propagate_back(remote.before, line.length / 2).voltage) +
                      dot(line.propagate(local.change(), distance).voltage.aerial(),
                          line.propagate_back(remote.change(), distance).voltage);
  return std::polar(1.0, std::arg(sum));
}

double differential_ratio(const PhasorInputs& inputs) {
  const auto& [line, local, remote] = inputs;
  const ThreePhase near = line.propagate(local.change(), line.length / 2).current.aerial();
  const ThreePhase far = clock_rotation(inputs, line.length / 2) *
                         line.propagate_back(remote.change(), line.length / 2).current.aerial();
  return size_of(near + far) / (size_of(near) + size_of(far));
}

}  // namespace bewley
