#include "models/faults/fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"
#include "records/feeder_data.hpp"
#include "records/input/parameter.hpp"

namespace bewley {
namespace {

constexpr std::array<Parameter<Fault>, 5> parameters{{
    {"resistance", &Fault::resistance, Dimension::resistance, Sign::not_negative},
    {"ground_resistance", &Fault::ground_resistance, Dimension::resistance, Sign::not_negative},
    {"inception_angle", &Fault::inception_angle, Dimension::angle, Sign::any},
    {"time", &Fault::time, Dimension::time, Sign::not_negative},
    {"duration", &Fault::duration, Dimension::time, Sign::positive},
}};

void read_distance(const Field& distance, bool is_share, Fault& fault) {
  if (is_share) {
    fault.share = distance.real(Dimension::none, Sign::not_negative);
    if (fault.share > 1) distance.refuse("a line ends at 100 %");
  } else {
    fault.distance = distance.real(Dimension::length, Sign::not_negative);
  }
}

void read_place(const Field& field, Fault& fault) {
  field.exclude("line", "bus");
  field.exclude("bus", "distance");
  field.exclude("bus", "toward");
  if (const auto bus = field.find("bus")) {
    fault.bus = bus->reference();
    return;
  }
  if (!field.find("line")) field.lacks(R"(a "line" and a "distance", or a "bus")");
  fault.line = field["line"].reference();
  const Field distance = field["distance"];
  read_distance(distance, distance.text().ends_with('%'), fault);
  fault.stated_distance = distance.reference();
  if (const auto toward = field.find("toward")) fault.toward = toward->reference();
}

void read_stroke(const Field& field, bool strikes, Fault& fault) {
  field.allow({"phase", "channel"}, Impulse::keys);
  const Fault::Stroke stroke{Impulse::read(field),
                             field.find_real("channel", Dimension::resistance, Sign::positive)};
  if (stroke.impulse.kind != Source::Kind::current) field["peak"].refuse("a stroke is a current");
  const auto phase = field.find("phase");
  const std::size_t struck = phase ? phase->choice<std::size_t>({{"A", 0}, {"B", 1}, {"C", 2}}) : 0;
  if (!strikes) return;
  fault.stroke = stroke;
  fault.phases = {struck};
}

FaultStage read_stage(const Field& field, double earlier) {
  field.allow({"after", "kind", "resistance", "ground_resistance", "side"});
  FaultStage stage;
  stage.read_kind(field["kind"]);
  if (stage.phases.empty()) field["kind"].refuse("it must be a short circuit or an open conductor");
  stage.after = field["after"].real(Dimension::time, Sign::positive);
  if (stage.after <= earlier) field["after"].refuse("each stage must come after the one before it");
  stage.resistance = field.find_real("resistance", Dimension::resistance, Sign::not_negative);
  stage.ground_resistance =
      field.find_real("ground_resistance", Dimension::resistance, Sign::not_negative);
  if (const auto side = field.find("side"))
    stage.is_beyond = side->choice<bool>({{"from", false}, {"to", true}});
  return stage;
}

}  // namespace

Fault Fault::read(const Field& field, const Context& context) {
  field.allow({"type", "line", "distance", "toward", "bus", "phases", "kind", "resistance",
               "ground_resistance", "time", "inception_angle", "duration", "stroke", "arc",
               "other_line", "evolves"});
  Fault fault;
  read_place(field, fault);
  fault.bus_phases = context.phases_of(field, {"bus"});
  fault.read_kind(field["kind"]);
  const bool is_lightning = equal_ignoring_case(field["kind"].text(), "lightning");
  if (is_lightning || field.find("stroke")) read_stroke(field["stroke"], is_lightning, fault);
  read_parameters<Fault>(field, parameters, fault);
  if (!field.find("time") && !fault.inception_angle && context.is_stepped)
    field.lacks(R"(a "time" or an "inception_angle")");
  if (const auto arc = field.find("arc")) fault.arc = read_arc(*arc);
  if (const auto other = field.find("other_line")) fault.other_line = other->reference();
  if (const auto stages = field.find("evolves")) {
    for (const Field& stage : stages->items())
      fault.later_stages.push_back(
          read_stage(stage, fault.later_stages.empty() ? 0 : fault.later_stages.back().after));
  }
  return fault;
}

bool Fault::set(std::string_view key, const Field& value) {
  if (key != "distance") return set_parameter<Fault>(parameters, key, value, *this);
  read_distance(value, share.has_value(), *this);
  return true;
}

std::vector<FaultStage> Fault::stages() const {
  std::vector<FaultStage> all{{static_cast<const FaultedConductors&>(*this)}};
  for (const FaultStage& stage : later_stages) {
    if (!phases.empty() && stage.after < duration.value_or(HUGE_VAL)) all.push_back(stage);
  }
  return all;
}

bool Fault::joins_circuits() const {
  const auto has_other = [](const FaultedConductors& stage) { return !stage.other_phases.empty(); };
  return has_other(*this) || (!later_stages.empty() && std::ranges::any_of(stages(), has_other));
}

std::size_t Fault::end_on(const FeederData& feeder) const {
  const std::size_t end = toward ? feeder.find(toward->name).value_or(0) : feeder.farthest();
  if (end == 0) toward.value().refuse("the feeder has no such bus beyond its head");
  return end;
}

}  // namespace bewley
