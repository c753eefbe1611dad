#include "simulation/scenario/recorder.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <utility>

namespace bewley {
namespace {

constexpr double rounding = 1e-9;

std::optional<Reference> find_reference(const Field& field, std::string_view key) {
  const auto found = field.find(key);
  return found ? std::optional(found->reference()) : std::nullopt;
}

std::pair<double, double> read_window(const Field& window, double end) {
  std::vector<Field> bounds = window.items();
  if (window.entry().kind == Entry::Kind::map) {
    window.allow({"from", "to"});
    bounds = {window["from"], window["to"]};
  }
  if (bounds.size() != 2) window.refuse("it must be two times, as in [9.9 ms, 11.9 ms]");
  const double from = bounds[0].real(Dimension::time, Sign::not_negative);
  const double to = bounds[1].real(Dimension::time, Sign::positive);
  if (to <= from) window.refuse("it must end after it starts");
  if (to > end * (1 + rounding)) {
    window.refuse("time.end is " + format_quantity(end, Dimension::time));
  }
  return {from, to};
}

Sampling read_sampling(const Field& field, double step, double end) {
  const double rate =
      field.find_real("rate", Dimension::frequency, Sign::positive).value_or(1 / step);
  if (rate * step > 1 + rounding) {
    field["rate"].refuse(fmt::format("a time.step of {} gives at most {}",
                                     format_quantity(step, Dimension::time),
                                     format_quantity(1 / step, Dimension::frequency)));
  }
  const auto window = field.find("window");
  const auto [from, to] = window ? read_window(*window, end) : std::pair(0.0, end);
  const double intervals = std::floor((to - from) * rate * (1 + rounding));
  constexpr double most_samples = 1e8;  // 5.6 GB for six channels and their times.
  if (intervals > most_samples) {
    field.lacks(
        fmt::format("a shorter \"window\" or a lower \"rate\": it would take {:.3g} samples, "
                    "and the limit is {:g}",
                    intervals, most_samples));
  }
  return {{from, rate, static_cast<std::size_t>(intervals) + 1},
          field.find_real("antialias", Dimension::frequency, Sign::positive)};
}

Imperfections read_imperfections(const Field& field, std::optional<double> frequency) {
  Imperfections found;
  if (const auto snr =
          field.find("snr")) {  // Decibels are a pure number, so the unit may go unsaid.
    found.snr = snr->real(try_number(snr->text()) ? Dimension::none : Dimension::level, Sign::any);
    constexpr double lowest = -100;
    if (*found.snr < lowest) snr->refuse(fmt::format("it must be at least {} dB", lowest));
  }
  if (const auto bits = field.find("bits")) found.bits = static_cast<int>(bits->integer(2, 32));
  found.voltage_range = field.find_real("voltage_range", Dimension::voltage, Sign::positive);
  found.current_range = field.find_real("current_range", Dimension::current, Sign::positive);
  found.voltage_noise =
      field.find_real("voltage_noise", Dimension::voltage, Sign::not_negative).value_or(0);
  found.current_noise =
      field.find_real("current_noise", Dimension::current, Sign::not_negative).value_or(0);
  found.clock_error = field.find_real("clock_error", Dimension::time, Sign::any).value_or(0);
  field.exclude("clock_error", "clock_angle");
  if (const auto angle = field.find("clock_angle")) {
    if (!frequency) angle->refuse("that needs the scenario's \"frequency\", which is not given");
    found.clock_error =
        angle->real(Dimension::angle, Sign::any) / (2 * std::numbers::pi * *frequency);
  }
  return found;
}

// "SEND-LINE" stands for SENDA-LINEA, SENDB-LINEB and SENDC-LINEC.
std::vector<Reference> read_taps(const Field& recorder, std::string_view key) {
  const auto field = recorder.find(key);
  if (!field) return {};
  std::vector<Reference> taps;
  for (const Field& item : field->items()) taps.push_back(item.reference());
  if (taps.size() != 1 && taps.size() != 3) field->refuse("it must name one phase or three");
  if (field->entry().kind == Entry::Kind::list) return taps;
  taps.resize(3, Reference(taps[0]));
  for (std::size_t phase = 0; phase < 3; ++phase) {
    std::string& name = taps[phase].name;
    const std::size_t dash = name.find('-');
    if (!name.ends_with('-')) name += "ABC"[phase];
    if (dash != std::string::npos && dash > 0) name.insert(dash, 1, "ABC"[phase]);
  }
  return taps;
}

}  // namespace

Recorder Recorder::read(const Field& field, double step, double end,
                        std::optional<double> frequency, bool is_on_deck) {
  constexpr std::array<std::string_view, 12> keys{
      "rate",          "antialias",   "window",      "snr",  "bits",          "voltage_range",
      "current_range", "clock_error", "clock_angle", "like", "voltage_noise", "current_noise"};
  if (is_on_deck) {
    field.allow({"voltages", "currents"}, keys);
    if (!field.find("voltages") && !field.find("currents"))
      field.lacks(R"("voltages" or "currents")");
    return {field.entry().key,
            {field.entry().key, "the recorder", field.entry().key_place},
            {},
            {},
            {},
            step > 0 ? read_sampling(field, step, end) : Sampling{},
            read_imperfections(field, frequency),
            read_taps(field, "voltages"),
            read_taps(field, "currents")};
  }
  field.allow({"bus", "line", "through", "voltage", "current"}, keys);
  field.exclude("line", "through");
  return {field.entry().key,
          field["bus"].reference(),
          find_reference(field, "line"),
          find_reference(field, "through"),
          find_reference(field, "voltage"),
          step > 0 ? read_sampling(field, step, end) : Sampling{},
          read_imperfections(field, frequency),
          {},
          {},
          find_reference(field, "current")};
}

TimeGrid Recorder::stamps() const {
  return {sampling.grid.start + imperfections.clock_error, sampling.grid.rate, sampling.grid.count};
}

}  // namespace bewley
