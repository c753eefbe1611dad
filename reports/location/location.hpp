// The results of `locate`, and their output formats.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "locators/events.hpp"
#include "records/tower_table.hpp"
#include "reports/tables/text_table.hpp"

namespace bewley {

class Observation;
struct Wavelet;

struct Location {
  /// What one end's record showed.
  struct End {
    std::string role;  ///< As Observation::role_of() gives it.
    std::string name;
    std::vector<std::string> channels;
    std::optional<double> inception;  ///< s, in the time of the record that gives the phasors.
    std::optional<double> clearing;
    std::optional<bool> looks_forward;
  };

  Estimate answer;
  std::vector<Estimate> estimates;
  std::string section;  ///< Where the answer lies on a line of sections.
  std::vector<RecordedEvent> events;
  std::vector<End> ends;
  std::vector<std::string> findings;
  double line_length = 0;
  std::optional<double> wave_speed;
  bool has_parts = false;  ///< The line has several named parts, so the text names the faulted one.
  /// m: the place by the faulted line's own distances, whichever end the first record is from.
  std::optional<double> along_line;
  std::optional<bool> is_internal;  ///< Nothing unless the evidence on the side is clear.
  bool touches_cable = false;
  std::vector<std::string> cautions;  ///< On a joint within the interval.
  /// The distance or the candidates, as far as towers are known there.
  std::vector<std::pair<double, FaultSite>> sites;

  /// Null if that method was not run.
  [[nodiscard]] const Estimate* estimate_by(std::string_view method) const {
    const auto found = std::ranges::find(estimates, method, &Estimate::method);
    return found == estimates.end() ? nullptr : &*found;
  }
};

/// The answer, and a line for each end.
[[nodiscard]] std::string summary_text(const Location& location);
/// The methods that have an answer come first. Unless it `shows_all`, a note names the others.
[[nodiscard]] TextTable method_table(const Location& location, bool shows_all);
[[nodiscard]] TextTable event_table(const Location& location);

[[nodiscard]] std::string to_html(const Location& location, Observation& observation,
                                  const Wavelet& wavelet);
[[nodiscard]] std::string to_text(const Location& location, bool shows_all = false);
/// The places and the towers of their intervals. It has no features if there is no place.
[[nodiscard]] std::string to_geojson(const Location& location);
[[nodiscard]] std::string to_json(const Location& location);

}  // namespace bewley
