#include "records/input/recorder_units.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

using Words = std::span<const std::string_view>;

struct Prefix {
  std::string_view text;
  double scale;
};

// All words are in lower case.
constexpr std::array prefixes{Prefix{"", 1},          Prefix{"k", 1e3},      Prefix{"kilo", 1e3},
                              Prefix{"к", 1e3},       Prefix{"кило", 1e3},   Prefix{"千", 1e3},
                              Prefix{"m", 1e-3},      Prefix{"milli", 1e-3}, Prefix{"м", 1e-3},
                              Prefix{"毫", 1e-3},     Prefix{"u", 1e-6},     Prefix{"\u00B5", 1e-6},
                              Prefix{"\u03BC", 1e-6}, Prefix{"micro", 1e-6}, Prefix{"мк", 1e-6},
                              Prefix{"微", 1e-6},     Prefix{"n", 1e-9},     Prefix{"nano", 1e-9},
                              Prefix{"н", 1e-9},      Prefix{"p", 1e-12},    Prefix{"mega", 1e6}};
constexpr auto volts =
    std::to_array<std::string_view>({"v", "volt", "volts", "voltage", "в", "вольт", "伏", "伏特"});
constexpr auto amperes = std::to_array<std::string_view>(
    {"a", "amp", "amps", "ampere", "amperes", "ampère", "ampères", "а", "ампер", "安", "安培"});
constexpr auto seconds = std::to_array<std::string_view>(
    {"s",       "sec",      "secs", "second",  "seconds",  "sek",     "sekunde", "sekunden",
     "seconde", "secondes", "seg",  "segundo", "segundos", "secondi", "sekund",  "sekundy",
     "saniye",  "sn",       "giây", "detik",   "с",        "сек",     "秒"});

// Lower case for Latin letters and for the Russian alphabet, without a final full stop.
std::string normalised(std::string_view text) {
  std::string lower = lower_case(trim(text));
  for (std::size_t k = 0; k + 1 < lower.size(); ++k) {
    const auto next = static_cast<unsigned char>(lower[k + 1]);
    if (lower[k] != '\xD0' || next < 0x90 || next > 0xAF) continue;
    // In UTF-8 the small letters are D0 B0 to D0 BF, and then D1 80 to D1 8F.
    if (next >= 0xA0) lower[k] = '\xD1';
    lower[k + 1] = static_cast<char>(next < 0xA0 ? next + 0x20 : next - 0x20);
  }
  if (lower.ends_with('.')) lower.pop_back();
  return lower;
}

std::optional<double> scale_of(std::string_view text, Words words) {
  for (const Prefix& prefix : prefixes) {
    if (text.starts_with(prefix.text) &&
        std::ranges::count(words, text.substr(prefix.text.size())) > 0) {
      return prefix.scale;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<RecorderUnit> voltage_or_current_unit(std::string_view text) {
  std::string lower = normalised(text);
  if (lower == "кb") lower = "кв";  // The Russian letter for volt looks like the Latin B.
  // Only the case of this letter matters: "MV" is not "mV".
  const double mega = trim(text).size() == 2 && trim(text)[0] == 'M' ? 1e9 : 1;
  if (const auto scale = scale_of(lower, volts))
    return RecorderUnit{Dimension::voltage, *scale * mega};
  if (const auto scale = scale_of(lower, amperes))
    return RecorderUnit{Dimension::current, *scale * mega};
  return std::nullopt;
}

std::optional<RecorderUnit> stated_unit(std::string_view text) {
  if (const std::optional<RecorderUnit> unit = voltage_or_current_unit(text)) return unit;
  const std::optional<Quantity> other = try_unit(text);
  if (!other || other->per_length) return std::nullopt;
  return RecorderUnit{other->dimension, other->value.real()};
}

std::optional<double> time_unit(std::string_view text) {
  const std::string lower = normalised(text);
  if (lower == "min" || lower == "minutes") return 60;
  const std::optional<double> scale = scale_of(lower, seconds);
  return scale <= 1 ? scale : std::nullopt;
}

}  // namespace bewley
