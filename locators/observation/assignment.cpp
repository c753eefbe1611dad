#include "locators/observation/assignment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/error.hpp"
#include "records/base/strings.hpp"
#include "records/line_layout.hpp"

namespace bewley {
namespace {

bool is_at(const EndRecords& records, const RecorderData& end) {
  return std::ranges::any_of(
      std::array{records.record, records.oscillography}, [&end](const Record* record) {
        return record != nullptr && (has_name(*record, end.name) || is_from(record->origin, end));
      });
}

// The other records decide only if the first one is at no end that has a name.
void orient(LineData& line, const std::vector<EndRecords>& records, Assignment& found) {
  const std::vector<LineData> routes =
      layout_of(line).joints.empty() ? std::vector<LineData>{} : routes_of(line);
  const auto is_second_at = [&records](const RecorderData& end) {
    return records.size() > 1 && !records[1].is_parallel && is_at(records[1], end);
  };
  const auto& [local, remote] = line.recorders;
  const bool is_straight = is_at(records[0], local) || is_second_at(remote);
  const bool is_swapped = is_at(records[0], remote) || (routes.size() < 2 && is_second_at(local));
  const auto on_branch = std::ranges::find_if(routes, [&](const LineData& route) {
    return &route != routes.data() && is_at(records[0], route.recorders[1]) &&
           !is_at(records[0], line.recorders[0]);
  });
  found.knows_direction = is_straight != is_swapped || on_branch != routes.end();
  if (on_branch == routes.end() && (is_straight || !is_swapped)) return;
  found.findings.push_back(
      fmt::format("by the stations' names, the first record is from the line file's {}; distances "
                  "run from there",
                  on_branch == routes.end() ? "remote end" : "branch"));
  if (on_branch != routes.end()) line = *on_branch;
  line.reverse();
}

// Calls `visit` with the remote end, the ends of the branches, and those of the parallel circuit.
template <class Visit>
void for_each_other_end(LineData& line, const Visit& visit) {
  std::size_t paths = 0;
  change_each_path(line, [&paths](const LineData&) { ++paths; });
  const bool has_parallel = layout_of(line).parallel.has_value();
  change_each_path(line, [&](LineData& path) {
    const bool is_parallel = --paths == 0 && has_parallel;
    if (is_parallel) visit(path.recorders[0], true);
    if (!path.recorders[1].is_dead_end) visit(path.recorders[1], false);
  });
}

// The residual current of the parallel circuit stands for three equal phase currents.
void add_own_parallel_record(LineData& line, std::vector<EndRecords>& records) {
  const std::optional<ParallelCircuit>& parallel = layout_of(line).parallel;
  std::optional<std::string> names = records[0].choice.other_circuit;
  if (!parallel && (names || std::ranges::any_of(records, &EndRecords::is_parallel)))
    throw InputError(R"(the line's data have no parallel circuit; add its "z0m")");
  if (!names && parallel) names = parallel->line->recorders[0].currents;
  if (!names || std::ranges::any_of(records, &EndRecords::is_parallel)) return;
  EndRecords& own = records[0];
  (own.oscillography != nullptr ? own.oscillography_choice : own.choice).other_circuit = names;
  if (own.oscillography != nullptr) own.choice.other_circuit.reset();
  const bool is_residual = split(*names, ',').size() == 1;
  change_layout(line).parallel.value().has_only_residual = is_residual;
  records.push_back(
      {own.oscillography != nullptr ? own.oscillography : own.record,
       nullptr,
       {(own.oscillography != nullptr ? own.oscillography_choice : own.choice).voltages,
        is_residual ? fmt::format("{0},{0},{0}", *names) : *names},
       {},
       true});
}

}  // namespace

bool has_name(const Record& record, const std::string& name) {
  return !name.empty() && (record.name == name || record.origin.station == name ||
                           record.name.ends_with('.' + name));
}

bool is_from(const Origin& origin, const RecorderData& end) {
  const auto is_station = [&origin](std::string_view name) {
    return equal_ignoring_case(trim(name), origin.station);
  };
  const auto is_device = [&origin](std::string_view part) {
    return lower_case(origin.device).find(lower_case(trim(part))) != std::string::npos;
  };
  return (end.station || end.device) &&
         (!end.station || is_station(*end.station) ||
          std::ranges::any_of(split(*end.station, ','), is_station)) &&
         (!end.device || std::ranges::any_of(split(*end.device, ','), is_device));
}

Assignment assign_records(LineData& line, std::vector<EndRecords>& records) {
  Assignment found;
  const bool is_assigned = line.recorders[0].record.has_value();
  if (!is_assigned) orient(line, records, found);
  for (const EndRecords& each : records) {
    if (each.is_parallel && is_at(each, line.recorders[1]) && !is_at(each, line.recorders[0]))
      throw InputError(each.record->name +
                       ": the parallel circuit's record must be from the first record's station");
  }
  std::vector<bool> is_left(records.size(), !is_assigned);
  is_left[0] = false;
  add_own_parallel_record(line, records);
  is_left.resize(records.size(), true);
  line.recorders[0].record = 0;
  const auto assign = [&](const auto& fits) {
    for_each_other_end(line, [&](RecorderData& end, bool is_parallel) {
      for (std::size_t k = 1; k < records.size() && !end.record; ++k) {
        if (!is_left[k] || !fits(records[k], end, is_parallel)) continue;
        end.record = k;
        is_left[k] = false;
      }
    });
  };
  assign([](const EndRecords& each, const RecorderData& end, bool is_parallel) {
    return each.is_parallel ? is_parallel : is_at(each, end);
  });
  for (std::size_t k = 1; k < records.size() && !line.wrong_ends; ++k) {
    const auto is_named = std::bind_front(has_name, std::cref(*records[k].record));
    if (!is_left[k] || std::ranges::none_of(layout_of(line).other_recorders, is_named)) continue;
    is_left[k] = false;
    found.findings.push_back(fmt::format(R"("{}" is at no end of the line, so it is not used)",
                                         records[k].record->name));
  }
  assign([](const EndRecords& each, const RecorderData&, bool) { return !each.is_parallel; });
  if (const auto left = std::ranges::find(is_left, true); left != is_left.end()) {
    throw InputError(fmt::format(
        R"(the line has no end left for the record "{}"; describe its other ends under "branches")",
        records[static_cast<std::size_t>(left - is_left.begin())].record->name));
  }
  if (line.recorders[1].record || !layout_of(line).has(Joint::Kind::branch)) return found;
  for (LineData& route : routes_of(line)) {
    if (!line.recorders[1].record && route.recorders[1].record) line = std::move(route);
  }
  return found;
}

}  // namespace bewley
