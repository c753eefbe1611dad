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

constexpr std::array<std::string_view, 6> tripping_keys{
    "poles", "breaker_time", "dead_time", "reclaim_time", "minimum_current", "permission_from"};

// The keys are checked even without `trips`, so that a sweep can switch the tripping off.
std::optional<Tripping> read_tripping(const Field& relay) {
  Tripping tripping;
  if (const auto poles = relay.find("poles"))
    tripping.is_single_pole = poles->choice<bool>({{"1", true}, {"3", false}});
  const auto read = [&relay](std::string_view key, Dimension dimension, double& value) {
    value = relay.find_real(key, dimension, Sign::not_negative).value_or(value);
  };
  read("breaker_time", Dimension::time, tripping.breaker_time);
  read("reclaim_time", Dimension::time, tripping.reclaim_time);
  read("minimum_current", Dimension::current, tripping.minimum_current);
  if (const auto times = relay.find("dead_time")) {
    for (const Field& time : times->items())
      tripping.dead_times.push_back(time.real(Dimension::time, Sign::positive));
  }
  if (const auto other = relay.find("permission_from")) tripping.permission = other->reference();
  if (!relay.find("trips")) return std::nullopt;
  tripping.breaker = relay["trips"].reference();
  return tripping;
}

}  // namespace

Relay Relay::read(const Field& field, const ZoneRules& rules) {
  field.allow({"bus", "line", "ct", "vt", "characteristic", "rules", "reach", "resistive_reach",
               "delay", "published", "trips"},
              tripping_keys);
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
  relay.tripping = read_tripping(field);
  return relay;
}

}  // namespace bewley
