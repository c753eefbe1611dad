#include "reports/figures/key_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "simulation/readers/address.hpp"

namespace bewley {
namespace {

using Words = std::map<std::string_view, std::string_view>;

std::string spaced(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string capitalised(const std::string& words) {
  return upper_case(words.substr(0, 1)) + words.substr(std::min<std::size_t>(1, words.size()));
}

// The keys of lines and sources end in the number of their sequence.
std::string quantity_words(std::string_view key, bool has_sequences) {
  static const Words known{{"rate", "sampling rate"},
                           {"snr", "signal-to-noise ratio"},
                           {"antialias", "anti-alias cut-off"},
                           {"bits", "bits of the converter"},
                           {"x_over_r", "X/R ratio"},
                           {"z0_over_z1", "Z0/Z1 ratio"},
                           {"short_circuit_power", "short-circuit power"},
                           {"close", "closing time"},
                           {"open", "opening time"},
                           {"stray", "stray capacitance"},
                           {"front", "front time"},
                           {"tail", "tail time"},
                           {"local_z1", "local positive-sequence source impedance"},
                           {"local_z0", "local zero-sequence source impedance"},
                           {"remote_z1", "remote positive-sequence source impedance"},
                           {"remote_z0", "remote zero-sequence source impedance"}};
  static const Words letters{{"r", "resistance"}, {"l", "inductance"},  {"x", "reactance"},
                             {"z", "impedance"},  {"c", "capacitance"}, {"b", "susceptance"}};
  if (known.contains(key)) return std::string(known.at(key));
  if (!has_sequences || key.size() != 2 || !letters.contains(key.substr(0, 1)) || key[1] > '2')
    return key.size() <= 2 ? upper_case(key) : spaced(key);
  return fmt::format("{}-sequence {}",
                     key[1] == '0'   ? "zero"
                     : key[1] == '1' ? "positive"
                                     : "negative",
                     letters.at(key.substr(0, 1)));
}

std::string component_words(const Entry& scenario, std::span<const std::string_view> path) {
  const Entry* const component = scenario.find("components")->find(path[0]);
  const Entry* const type = component == nullptr ? nullptr : component->find("type");
  const std::string kind = type == nullptr ? "" : lower_case(type->text);
  if (path.size() == 1) return spaced(path[0]);
  std::string words = quantity_words(path.back(), kind != "ccvt");
  if (path.size() > 2) words = fmt::format("{} {}", spaced(path[path.size() - 2]), words);
  if (kind != "fault" || path[0] != "fault") return fmt::format("{} of {}", words, spaced(path[0]));
  if (words == "kind") return "kind of fault";
  return words.find(' ') == std::string::npos ? "fault " + words : words;
}

DisplayUnit unit_for(const Quantity& example, bool is_in_percent, double largest) {
  if (is_in_percent) return {"%", 0.01};
  if (example.dimension == Dimension::angle) return {"°", degree};
  if (example.dimension == Dimension::speed) return {"km/s", kilometre};
  const std::string symbol(
      example.dimension == Dimension::resistance ? "Ω" : unit_symbol(example.dimension));
  if (example.dimension == Dimension::level || example.dimension == Dimension::none)
    return {symbol};
  // A resistance under two ohms is still read in ohms.
  const double least = example.dimension == Dimension::resistance ? 2 : 0;
  if (!example.per_length) return DisplayUnit::suiting(symbol, std::max(largest, least));
  const DisplayUnit unit = DisplayUnit::suiting(symbol, std::max(largest * kilometre, least));
  return {unit.name + "/km", unit.size / kilometre};
}

double number_in(const SweptValue& value) {
  return value.real().value_or(std::abs(value.quantity().value().value));
}

// A list suits a logarithmic axis if its middle value is nearer to the geometric mean of its ends.
bool is_geometric(const Axis& axis, std::vector<double> values) {
  std::ranges::sort(values);
  if (values.front() <= 0 || values.back() < 10 * values.front()) return false;
  if (axis.source().kind == Entry::Kind::map && axis.source().find("choice") == nullptr)
    return axis.source().find("log_uniform") != nullptr;
  const double middle = values[(values.size() - 1) / 2];
  return values.size() > 2 && middle < (values.front() + values.back()) / 4;
}

}  // namespace

std::string key_words(const Study& study, std::string_view key) {
  const std::vector<std::string_view> path = full_path(study.scenario, key);
  if (path.size() < 2) return capitalised(spaced(key));
  const std::string quantity = quantity_words(path.back(), true);
  if (path[0] == "components")
    return capitalised(component_words(study.scenario, std::span(path).subspan(1)));
  if (path[0] == "locator_line") {
    return path[1] == "error"        ? "Error in the " + quantity
           : path[1] == "tolerances" ? "Stated tolerance: " + quantity
                                     : "Stated " + quantity;
  }
  if (path[0] == "parameters") return std::string(key);
  if (path[0] == "recorders" && path.size() > 2)
    return capitalised(path[1] == "local" ? quantity : quantity + " at " + spaced(path[1]));
  return capitalised(spaced(path[path.size() - 2]) + ' ' + quantity);
}

std::pair<std::string, DisplayUnit> column_words(std::string_view column) {
  static const std::map<std::string_view, std::pair<const char*, const char*>> known{
      {"error_percent", {"Error", "% of the line"}},
      {"error_of_distance_percent", {"Error", "% of the distance"}},
      {"error_km", {"Signed error", "km"}},
      {"absolute_error_km", {"Error", "km"}},
      {"true_km", {"True distance", "km"}},
      {"estimate_km", {"Estimated distance", "km"}},
      {"located", {"Share located", ""}}};
  if (const auto found = known.find(column); found != known.end())
    return {found->second.first, {found->second.second}};
  const std::size_t cut = std::min(column.rfind('_'), column.size());
  static const std::map<std::string_view, DisplayUnit> units{{"_km", {"km"}}, {"_s", {"µs", 1e-6}},
                                                             {"_ohm", {"Ω"}}, {"_deg", {"°"}},
                                                             {"_a", {"A"}},   {"_percent", {"%"}}};
  const auto unit = units.find(column.substr(cut));
  if (unit == units.end()) return {capitalised(spaced(column)), {}};
  return {capitalised(spaced(column.substr(0, cut))), unit->second};
}

std::optional<double> KeyAxis::place_of(const SweptValue& value) const {
  if (!unit || !value.quantity()) return std::nullopt;
  return number_in(value) / unit->size;
}

KeyAxis::KeyAxis(const Study& study, const Levels& levels) : words(key_words(study, levels.key())) {
  for (std::size_t level = 0; level < levels.count(); ++level) names.push_back(levels.label(level));
  const Axis* const axis = levels.swept();
  if (axis == nullptr) return;
  const std::vector<SweptValue> tried =
      axis->is_bounded() ? axis->trial_values()
                         : std::vector{axis->quantile(0.01), axis->quantile(0.99)};
  std::vector<double> numbers;
  std::optional<Quantity> example;
  bool is_in_percent = axis->is_in_percent();
  double largest = 0;
  for (const SweptValue& value : tried) {
    const std::optional<Quantity>& quantity = value.quantity();
    if (!quantity) continue;
    largest = std::max(largest, std::abs(numbers.emplace_back(number_in(value))));
    is_in_percent = is_in_percent || value.is_percent();
    if (example && example->dimension != Dimension::none && quantity->value != 0.0 &&
        (quantity->dimension != example->dimension || quantity->per_length != example->per_length))
      return;  // Lengths and shares of a line, for example, have no common axis.
    if (!example || quantity->value != 0.0) example = quantity;
  }
  if (!example) return;
  unit = unit_for(*example, is_in_percent, largest);
  is_logarithmic = is_geometric(*axis, numbers);
  const bool is_complex = example->value.imag() != 0;
  for (std::size_t level = 0; level < levels.count(); ++level) {
    const auto place = [&](const std::optional<SweptValue>& value) {
      return value ? place_of(*value) : std::nullopt;
    };
    const auto text = [&](double value) {
      return fmt::format("{:g}", round_to_digits(value, levels.is_binned() || is_complex ? 3 : 6));
    };
    const std::optional<double> lower = place(levels.edge(level, false));
    const std::optional<double> upper = place(levels.edge(level, true));
    if (lower && upper) {
      names[level] = *lower == *upper ? text(*lower)
                                      : text(*lower) + (*lower < 0 ? " to " : "–") + text(*upper);
    } else if (lower || upper) {
      names[level] = lower ? "above " + text(*lower) : "below " + text(*upper);
    }
    if (numbers.size() == tried.size())
      middles.push_back(place(levels.middle(level)).value_or(NAN));
  }
}

}  // namespace bewley
