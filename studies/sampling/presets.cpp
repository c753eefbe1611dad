#include "studies/sampling/presets.hpp"

#include <algorithm>

#include "simulation/readers/address.hpp"

namespace bewley {
namespace {

std::size_t axis_of(const Field& preset, const Entry& scenario, std::span<const Axis> axes) {
  const auto refuse = [&preset](std::string_view cause) {
    throw InputError(preset.entry().key_place,
                     "the preset \"" + preset.path() + "\" " + std::string(cause));
  };
  if (is_addressable(scenario, preset.path())) refuse("has the name of something in the scenario");
  constexpr std::array<std::string_view, 6> columns{"case",   "method", "status",
                                                    "reason", "split",  "group"};
  if (std::ranges::count(columns, preset.path()) > 0 || preset.path().starts_with("true_") ||
      preset.path().ends_with("_km") || preset.path().ends_with("_percent"))
    refuse("is named as a column of the results");
  const auto axis = std::ranges::find(axes, preset.path(), &Axis::key);
  if (axis == axes.end()) refuse("is not swept; list its values under sweep");
  if (preset.members().empty()) preset.lacks("at least one value");
  for (const SweptValue& value : axis->trial_values())
    static_cast<void>(Field(value.entry(), preset.path()).word(preset.entry().keys()));
  return static_cast<std::size_t>(axis - axes.begin());
}

// The part of `whole` at an address within it, or `none` if there is no such part.
Entry part_of(const Entry& whole, const std::string& address, const Entry& scenario) {
  Entry part = whole;
  while (!lies_within(scenario, part.key, address)) {
    const auto inner = std::ranges::find_if(part.children, [&](const Entry& child) {
      return lies_within(scenario, address, part.key + '.' + child.key);
    });
    if (inner == part.children.end()) return Entry::scalar(address, "none", whole.place);
    inner->key.insert(0, part.key + '.');
    part = Entry(*inner);
  }
  return part;
}

}  // namespace

Presets::Presets(const Field& study, const Entry& scenario, std::span<const Axis> axes) {
  const auto presets = study.find("presets");
  if (!presets) return;
  for (const Field& preset : presets->members()) {
    axes_.push_back(axis_of(preset, scenario, axes));
    for (const Field& option : preset.members()) {
      if (option.entry().kind == Entry::Kind::empty) continue;
      for (const Field& value : option.members()) {
        Setting setting{axes_.back(), option.path(), value.entry()};
        for (std::size_t k = 0; k < axes.size(); ++k) {
          if (lies_within(scenario, axes[k].key(), value.path()))
            setting.replaced.emplace(k, part_of(value.entry(), axes[k].key(), scenario));
        }
        settings_.push_back(std::move(setting));
      }
    }
  }
}

bool Presets::has(std::size_t axis) const { return std::ranges::count(axes_, axis) > 0; }

std::vector<std::string> Presets::addresses(std::size_t axis) const {
  std::vector<std::string> all;
  for (const Setting& setting : settings_) {
    if (setting.axis == axis) all.push_back(setting.value.key);
  }
  return all;
}

std::vector<SweptValue> Presets::overrides(std::size_t axis) const {
  std::vector<SweptValue> all;
  for (const Setting& setting : settings_) {
    const auto found = setting.replaced.find(axis);
    if (found != setting.replaced.end() &&
        std::ranges::count(all, as_written(found->second), as_written) == 0)
      all.push_back(found->second);
  }
  return all;
}

bool Presets::may_replace(std::size_t axis) const {
  return std::ranges::any_of(
      settings_, [axis](const Setting& setting) { return setting.replaced.contains(axis); });
}

const SweptValue* Presets::replacement(std::size_t axis, std::span<const SweptValue> values) const {
  const SweptValue* last = nullptr;
  for (const Setting& setting : settings_) {
    if (setting.replaced.contains(axis) && values[setting.axis].is_word(setting.word))
      last = &setting.replaced.at(axis);
  }
  return last;
}

void Presets::apply(std::span<const SweptValue> values, Entry& scenario) const {
  for (const Setting& setting : settings_) {
    if (values[setting.axis].is_word(setting.word)) assign(scenario, setting.value);
  }
}

}  // namespace bewley
