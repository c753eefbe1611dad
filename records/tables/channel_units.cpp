#include "records/tables/channel_units.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "records/channels/roles.hpp"

namespace bewley {
namespace {

using Units = std::vector<std::optional<RecorderUnit>>;

std::size_t channel_named(const std::vector<Channel>& channels, const std::string& wanted,
                          const Place& place) {
  std::vector<std::string_view> known;
  for (const Channel& channel : channels) {
    if (equal_ignoring_case(channel.name, wanted)) return known.size();
    known.emplace_back(channel.name);
  }
  if (const auto number = try_whole_number(wanted, 1, std::ssize(channels)))
    return static_cast<std::size_t>(*number - 1);
  throw InputError(place, fmt::format(R"(--units names "{}", which is no channel{})", wanted,
                                      suggestion(wanted, known)));
}

// "kV,kA" is for all voltages and all currents that have no unit.
void assign_by_quantity(const std::vector<Channel>& channels,
                        const std::vector<RecorderUnit>& kinds, const Place& place, Units& units) {
  const bool are_kinds =
      kinds.size() == 1 || (kinds.size() == 2 && kinds[0].dimension != kinds[1].dimension);
  const std::vector<ChannelRole> roles = roles_of(channels);
  bool is_used = std::ranges::none_of(channels, &std::string::empty, &Channel::unit);
  for (std::size_t k = 0; k < channels.size() && are_kinds; ++k) {
    for (const RecorderUnit& unit : kinds) {
      const Measurand kind =
          unit.dimension == Dimension::voltage ? Measurand::voltage : Measurand::current;
      if (roles[k].measurand != kind || !channels[k].unit.empty()) continue;
      units[k] = unit;
      is_used = true;
    }
  }
  if (is_used && are_kinds) return;
  throw InputError(
      place, fmt::format("{}, so --units must give one unit for each of the {}, or NAME=UNIT",
                         are_kinds ? "the names do not show which channels are voltages or currents"
                                   : "there is more than one unit of a kind",
                         counted(channels.size(), "channel")));
}

Units given_units(const std::vector<Channel>& channels, const UnitList& given, const Place& place) {
  Units units(channels.size());
  std::vector<RecorderUnit> unnamed;
  for (const UnitList::Item& item : given.items) {
    if (item.channel.empty()) unnamed.push_back(item.unit);
  }
  const bool names_show_kinds =
      unnamed.size() <= 2 && std::ranges::all_of(roles_of(channels), [](const ChannelRole& role) {
        return role.measurand == Measurand::voltage || role.measurand == Measurand::current;
      });
  if (unnamed.size() == channels.size() && !names_show_kinds) {
    units.assign(unnamed.begin(), unnamed.end());
  } else if (!unnamed.empty()) {
    assign_by_quantity(channels, unnamed, place, units);
  }
  for (const UnitList::Item& item : given.items) {
    if (!item.channel.empty()) units[channel_named(channels, item.channel, place)] = item.unit;
  }
  return units;
}

}  // namespace

Dimension dimension_by_name(std::string_view name) {
  if (std::ranges::count(voltage_channels, name) > 0) return Dimension::voltage;
  return std::ranges::count(current_channels, name) > 0 ? Dimension::current : Dimension::none;
}

void apply_units(std::vector<Channel>& channels, const std::vector<Place>& places,
                 const UnitList& given) {
  const Units units = given_units(channels, given, places.at(0));
  for (std::size_t k = 0; k < channels.size(); ++k) {
    Channel& channel = channels[k];
    const std::optional<RecorderUnit> stated = stated_unit(channel.unit);
    const std::optional<RecorderUnit>& by_user = units[k];
    if (stated && by_user &&
        (stated->dimension != by_user->dimension || stated->scale != by_user->scale)) {
      throw InputError(places[k],
                       fmt::format(R"(the file has "{}" in {}, and --units says otherwise)",
                                   channel.name, channel.unit));
    }
    std::optional<RecorderUnit> unit = stated ? stated : by_user;
    if (const Dimension expected = dimension_by_name(channel.name); expected != Dimension::none) {
      if (!unit && channel.unit.empty()) unit = {expected, 1};
      if (!unit || unit->dimension != expected) {
        throw InputError(
            places[k],
            fmt::format(
                R"("{}" is in "{}", but it must be {}{})", channel.name,
                by_user ? unit_symbol(by_user->dimension) : channel.unit, describe(expected),
                unit ? "" : "; --units gives a unit for each channel, or for one as in NAME=UNIT"));
      }
    }
    if (!unit) continue;
    for (double& value : channel.values) value *= unit->scale;
    channel.unit = unit_symbol(unit->dimension);
  }
}

}  // namespace bewley
