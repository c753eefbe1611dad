#include "records/sel/line_settings.hpp"

#include <fmt/format.h>

#include <complex>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/document.hpp"
#include "records/sel/event_report.hpp"

namespace bewley::sel {
namespace {

// A setting is written as NAME := VALUE, NAME = VALUE or NAME,"VALUE". Several may share a line.
class Settings {
 public:
  explicit Settings(std::string_view text) : text_(text) {}

  [[nodiscard]] std::string_view text(std::string_view name) const {
    for (std::size_t at = text_.find(name); at != std::string_view::npos;
         at = text_.find(name, at + 1)) {
      if (at > 0 && text_[at - 1] != ' ' && text_[at - 1] != '\n') continue;
      std::string_view rest = text_.substr(at + name.size());
      const std::size_t start = std::min(rest.find_first_not_of(" :=,\""), rest.size());
      if (rest.substr(0, start).find_first_of("=,") == std::string_view::npos) continue;
      rest.remove_prefix(start);
      return rest.substr(0, rest.find_first_of(" \"\n"));
    }
    return {};
  }

  // The first of these settings that is a positive number.
  [[nodiscard]] std::optional<double> positive(
      std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
      if (const std::optional<double> value = try_number(text(name)); value > 0.0) return value;
    }
    return std::nullopt;
  }

 private:
  std::string_view text_;
};

std::shared_ptr<const SourceText> settings_text(const std::filesystem::path& path,
                                                const std::string& encoding) {
  if (is_event_report(path)) return read_table_file(path, encoding);
  for (const char* const extension : {".HDR", ".hdr"}) {
    const std::filesystem::path header = std::filesystem::path(path).replace_extension(extension);
    if (std::error_code ignored; std::filesystem::is_regular_file(header, ignored))
      return read_table_file(header, encoding);
  }
  return source_text("", "");
}

}  // namespace

std::optional<std::string> line_file_of(const std::filesystem::path& path, const Origin& origin,
                                        const std::string& encoding) {
  const std::shared_ptr<const SourceText> source = settings_text(path, encoding);
  const Settings settings(source->text);
  const std::optional<double> length = settings.positive({"LL"});
  const std::optional<double> vt_ratio = settings.positive({"PTRY", "PTR"});
  const std::optional<double> ct_ratio = settings.positive({"CTRW", "CTR"});
  if (!length || !vt_ratio || !ct_ratio || !origin.frequency) return std::nullopt;

  std::string impedances;
  for (const char sequence : {'1', '0'}) {
    const std::optional<double> size = settings.positive({fmt::format("Z{}MAG", sequence)});
    const std::optional<double> angle = settings.positive({fmt::format("Z{}ANG", sequence)});
    if (!size || !angle || *angle > 90) break;
    const Complex primary = std::polar(*size * *vt_ratio / *ct_ratio, *angle * degree);
    impedances +=
        fmt::format("z{}: {:.3f}+{:.3f}j ohm\n", sequence, primary.real(), primary.imag());
  }
  if (impedances.empty()) return std::nullopt;

  const std::string unit = lower_case(settings.text("LLUNIT"));
  std::string text = fmt::format(
      "# From the settings of a relay, with a VT ratio of {:g} and a CT ratio of {:g}.\n"
      "format: 1\nfrequency: {:g} Hz\nlength: {:g} {}{}\n{}",
      *vt_ratio, *ct_ratio, *origin.frequency, *length, unit.starts_with("mi") ? "mi" : "km",
      unit.empty() ? "  # The relay states no unit. Write mi if its length is in miles." : "",
      impedances);
  if (!origin.station.empty())
    text += "local_station: " + to_inline_yaml(Entry::scalar("", origin.station)) + '\n';
  if (settings.text("ESERCMP") == "Y") {
    text +=
        "# The relay is set for series compensation. If a capacitor lies between the voltage\n"
        "# transformers of the two ends, describe it under series_capacitors.\n";
  }
  return text;
}

}  // namespace bewley::sel
