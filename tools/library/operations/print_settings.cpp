#include "tools/library/operations/print_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

std::optional<double> read_size(const Field& settings, std::string_view key) {
  const std::optional<double> size = settings.find_real(key, Dimension::length, Sign::positive);
  if (size > 1.0) settings[key].refuse("it must be at most 1 m");
  return size;
}

}  // namespace

PrintSettings::PrintSettings(const PrintFlags& flags) {
  for (const auto& [name, values] : flags) {
    if (values.empty()) continue;
    Entry entry = flag_entry(name, fmt::format("{}", fmt::join(values, ",")));
    entry.key_place = entry.place;
    if (name == "where") {
      entry = {Entry::Kind::map, name, "", parse_changes(values), entry.place, entry.place};
    } else if (values.size() > 1) {
      entry = {Entry::Kind::list, name, "", {}, entry.place, entry.place};
      for (const std::string& value : values) entry.children.push_back(flag_entry(name, value));
    }
    entry_.put(std::move(entry));
  }
}

void PrintSettings::allow(std::string_view what, std::vector<std::string_view> flags) const {
  flags.emplace_back("kind");
  for (const Entry& given : entry_.children) {
    if (std::ranges::count(flags, given.key) > 0) continue;
    throw InputError(given.place, fmt::format("{} does not apply to {}, which takes {}", given.key,
                                              what, fmt::join(flags, ", ")));
  }
}

void PrintSettings::allow_for_figure(std::string_view what,
                                     std::vector<std::string_view> flags) const {
  flags.insert(flags.end(), {"width", "height", "title", "xlabel", "ylabel"});
  allow(what, std::move(flags));
}

void PrintSettings::draw(const std::filesystem::path& path, std::vector<Figure> panels) const {
  const Field settings = field();
  const std::string first_label = panels[0].y.label;
  for (Figure& panel : panels) {
    if (const auto label = settings.find("xlabel")) panel.x.label = label->text();
    if (const auto label = settings.find("ylabel"); label && panel.y.label == first_label)
      panel.y.label = label->text();
  }
  const auto title = settings.find("title");
  draw_figures(
      path, panels, title ? title->text() : "",
      {read_size(settings, "width").value_or(PaperSize{}.width), read_size(settings, "height")});
}

}  // namespace bewley
