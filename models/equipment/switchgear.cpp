#include "models/equipment/switchgear.hpp"

#include <algorithm>

#include "models/assembly/series_place.hpp"

namespace bewley {
namespace {

struct StatedOperation {
  double time;
  bool closes;
  Field field;
};

std::vector<StatedOperation> read_operations(const Field& field) {
  std::vector<StatedOperation> stated;
  for (const bool closes : {true, false}) {
    const auto times = field.find(closes ? "close" : "open");
    if (!times) continue;
    for (const Field& time : times->items()) {
      stated.push_back({time.real(Dimension::time, Sign::not_negative), closes, time});
    }
  }
  std::ranges::stable_sort(stated, {}, &StatedOperation::time);
  for (std::size_t k = 1; k < stated.size(); ++k) {
    if (stated[k].closes == stated[k - 1].closes) {
      stated[k].field.refuse(stated[k].closes ? "it has not opened since it last closed"
                                              : "it has not closed since it last opened");
    }
    if (stated[k].time == stated[k - 1].time) stated[k].field.refuse("it closes at that time too");
  }
  return stated;
}

Switchgear read_contacts(const Field& field, BranchEnds ends) {
  return {std::move(ends),
          field.find_real("resistance", Dimension::resistance, Sign::not_negative).value_or(0)};
}

Switchgear read(const Field& field, const Context& context, Operation::Action opening) {
  field.allow(
      {"type", "from", "to", "phases", "resistance", "closed", "close", "open", "bus", "line"});
  const bool is_on_line = field.find("bus") || field.find("line");
  const auto on_line = [&] {
    const SeriesPlace place = SeriesPlace::read(field, context);
    return BranchEnds{place.from, place.to, place.phases};
  };
  Switchgear gear = read_contacts(field, is_on_line ? on_line() : read_ends(field, context));
  gear.is_on_line = is_on_line;
  const std::vector<StatedOperation> stated = read_operations(field);
  const auto closed = field.find("closed");
  if (!closed && stated.empty() && !is_on_line) {
    field.lacks(R"(a time to "close" or "open", or "closed" to say how it stays)");
  }
  gear.initially_closed = closed ? closed->flag() : stated.empty() || !stated[0].closes;
  if (closed && !stated.empty() && gear.initially_closed == stated[0].closes) {
    closed->refuse(stated[0].closes ? "the first thing it does is close"
                                    : "the first thing it does is open");
  }
  for (const StatedOperation& operation : stated) {
    gear.operations.push_back(
        {operation.closes ? Operation::Action::close : opening, {operation.time}});
  }
  return gear;
}

}  // namespace

Switchgear Switchgear::read_switch(const Field& field, const Context& context) {
  return read(field, context, Operation::Action::open);
}

Switchgear Switchgear::read_breaker(const Field& field, const Context& context) {
  return read(field, context, Operation::Action::open_at_current_zero);
}

Switchgear Switchgear::read_gap(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "phases", "resistance", "flashover", "arc_time"});
  Switchgear gear = read_contacts(field, read_ends(field, context));
  gear.operations = {{Operation::Action::arm, {}}};
  gear.flashover = field["flashover"].real(Dimension::voltage, Sign::positive);
  gear.arc_time = field.find_real("arc_time", Dimension::time, Sign::not_negative).value_or(0);
  return gear;
}

void Switchgear::expand(Assembly& assembly, PartIndex part) const {
  const auto [near, far] = SeriesPlace{from, to, is_on_line, phases}.connect(assembly, part);
  for (Port& port : between(near, far)) {
    assembly.circuit.switches.push_back(
        {part, std::move(port), resistance, initially_closed, operations, 0, flashover, arc_time});
  }
}

}  // namespace bewley
