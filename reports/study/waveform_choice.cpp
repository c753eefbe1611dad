#include "reports/study/waveform_choice.hpp"

#include <algorithm>

namespace bewley {

WaveformChoice WaveformChoice::read(const Field& field, const Study& study, std::size_t bins) {
  field.allow({"each", "prefer", "window", "wavelet"});
  WaveformChoice choice;
  if (const auto window = field.find("window")) {
    const std::vector<Field> ends = window->items();
    if (ends.size() != 2) window->refuse("it must be two times, as in [-0.1 ms, 1 ms]");
    choice.from = ends[0].real(Dimension::time, Sign::any);
    choice.to = ends[1].real(Dimension::time, Sign::any);
    if (choice.to <= choice.from) ends[1].refuse("the window must end after it starts");
  }
  const auto name = field.find("wavelet");
  if (name) choice.wavelet_name = name->text();
  choice.wavelet = name ? read_wavelet(*name) : usual_wavelet();

  CaseFilter preferred(study);
  if (const auto prefer = field.find("prefer")) preferred.add(*prefer);
  std::vector<Levels> keys;
  if (const auto each = field.find("each")) {
    for (const std::size_t axis : read_keys(*each, study)) keys.emplace_back(study, axis, bins);
  }
  for (const Cases& group : groups_of(study, keys)) {
    choice.cases.push_back(std::ranges::max(
        group, {}, [&preferred](std::size_t number) { return preferred.conditions_met(number); }));
  }
  return choice;
}

}  // namespace bewley
