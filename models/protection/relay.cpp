#include "models/protection/relay.hpp"

namespace bewley {
namespace {

std::vector<double> read_per_zone(const Field& relay, std::string_view key, Dimension dimension,
                                  Sign sign) {
  const auto list = relay.find(key);
  if (!list) return {};
  std::vector<double> values;
  for (const Field& item : list->items()) values.push_back(item.real(dimension, sign));
  if (values.size() != 3) list->refuse("it must be three values, one for each zone");
  return values;
}

}  // namespace

Relay Relay::read(const Field& field, const ZoneRules& rules) {
  field.allow({"bus", "line", "ct", "vt", "characteristic", "rules", "reach", "resistive_reach",
               "delay", "published"});
  Relay relay{field.entry().key, field["bus"].reference(), field["line"].reference(), rules};
  if (const auto own = field.find("rules")) relay.rules.read(*own);
  if (const auto shape = field.find("characteristic")) {
    relay.characteristic = shape->choice<Characteristic>(
        {{"mho", Characteristic::mho}, {"quadrilateral", Characteristic::quadrilateral}});
  }
  if (field.find("ct") || field.find("vt")) {
    const auto [amperes, relay_amperes] = field["ct"].ratio();
    const auto [volts, relay_volts] = field["vt"].ratio();
    relay.secondary_per_primary = amperes / relay_amperes * relay_volts / volts;
  }
  relay.reaches = read_per_zone(field, "reach", Dimension::resistance, Sign::positive);
  relay.resistive_reaches =
      read_per_zone(field, "resistive_reach", Dimension::resistance, Sign::positive);
  relay.times = read_per_zone(field, "delay", Dimension::time, Sign::not_negative);
  if (const auto published = field.find("published")) {
    published->allow({"settings", "faults", "network"});
    relay.published = published->entry();
  }
  return relay;
}

}  // namespace bewley
