#include "simulation/cases/dynamics_reader.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "simulation/cases/psse_lines.hpp"

namespace bewley {
namespace {

constexpr std::size_t first_number = 3;

// In the order of the file. The two values of the saturation follow them.
constexpr std::array<std::string_view, 12> round_rotor{"td0_transient",
                                                       "td0_subtransient",
                                                       "tq0_transient",
                                                       "tq0_subtransient",
                                                       "inertia",
                                                       "damping",
                                                       "xd",
                                                       "xq",
                                                       "xd_transient",
                                                       "xq_transient",
                                                       "xd_subtransient",
                                                       "xl"};
constexpr std::array<std::string_view, 10> salient_poles{"td0_transient",
                                                         "td0_subtransient",
                                                         "tq0_subtransient",
                                                         "inertia",
                                                         "damping",
                                                         "xd",
                                                         "xq",
                                                         "xd_transient",
                                                         "xd_subtransient",
                                                         "xl"};

void read_machine(const DataRow& row, std::span<const std::string_view> keys,
                  MachineDynamics& machine, PowerCase& data) {
  if (const std::size_t count = first_number + keys.size() + 2; row.values.size() != count)
    throw InputError(row.place,
                     fmt::format("{} has {} numbers, but it needs {}", row.text(1),
                                 row.values.size() - first_number, count - first_number));
  machine.values.clear();
  for (std::size_t k = 0; k < keys.size(); ++k)
    machine.values.emplace_back(keys[k], keys[k] == "damping"
                                             ? row.number(first_number + k, keys[k])
                                             : row.positive(first_number + k, keys[k]));
  if (row.number(row.values.size() - 1, "S(1.2)") != 0)
    ++data.omissions["machines' saturation curves"];
}

void take(const DataRow& row, std::vector<MachineDynamics>& machines, PowerCase& data) {
  if (row.values.size() < first_number)
    throw InputError(row.place, "a record starts with a bus, a model and an identifier");
  const std::string model = upper_case(row.text(1));
  const auto generator =
      std::ranges::find_if(data.generators, [&](const PowerCase::Generator& each) {
        return data.buses[each.bus].label == row.text(0) &&
               equal_ignoring_case(each.id.empty() ? "1" : each.id, row.text(2));
      });
  if (generator == data.generators.end()) {
    ++data.omissions["dynamics records that belong to no generator in service"];
    return;
  }
  MachineDynamics& machine =
      machines[static_cast<std::size_t>(generator - data.generators.begin())];
  if (model == "GENROU" || model == "GENROE") return read_machine(row, round_rotor, machine, data);
  if (model == "GENSAL" || model == "GENSAE")
    return read_machine(row, salient_poles, machine, data);
  std::string_view taken;
  if (model == "TGOV1") {
    machine.droop = row.positive(first_number, "R");
    taken = ", apart from their droop";
  } else if (model == "GENCLS" && row.number(first_number, "H") > 0) {
    machine.inertia = row.number(first_number, "H");
    taken = ", apart from their inertia";
  } else if (model.starts_with("REGC")) {
    machine.is_inverter = true;
    taken = ", whose units are typical inverters";
  }
  ++data.omissions[fmt::format("dynamics records of {}{}", model, taken)];
}

}  // namespace

std::vector<MachineDynamics> read_dynamics(const std::shared_ptr<const SourceText>& source,
                                           PowerCase& data) {
  std::vector<MachineDynamics> machines(data.generators.size());
  PsseLines lines(source);
  DataRow record;
  std::size_t record_count = 0;
  while (const std::optional<DataRow> row = lines.next()) {
    if (record.values.empty()) record.place = row->place;
    std::ranges::copy_if(row->values, std::back_inserter(record.values),
                         [](const DataRow::Value& value) { return !value.text.empty(); });
    if (!lines.has_slash() || record.values.empty()) continue;
    take(std::exchange(record, {}), machines, data);
    ++record_count;
  }
  if (!record.values.empty()) throw InputError(record.place, "no slash ends this record");
  if (record_count == 0) throw InputError(lines.place(), "the file holds no record");
  return machines;
}

}  // namespace bewley
