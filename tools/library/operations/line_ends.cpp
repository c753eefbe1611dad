#include "tools/library/operations/line_ends.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/waves/clocks.hpp"
#include "records/line_layout.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

void correct(Record& record, Measurand measurand, double factor) {
  for (PhasorChannel& channel : record.phasors) {
    if (channel.name.starts_with('v') != (measurand == Measurand::voltage)) continue;
    channel.before *= factor;
    channel.during *= factor;
  }
  const std::vector<ChannelRole> roles = roles_of(record.channels);
  for (std::size_t k = 0; k < roles.size(); ++k) {
    for (double& value : record.channels[k].values)
      value *= roles[k].measurand == measurand ? factor : 1;
  }
}

bool has_channels(const Record& record, Measurand measurand, const std::string& names) {
  try {
    static_cast<void>(name_channel_set(record, measurand, names));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

LineEnds::LineEnds(std::vector<EndRecords> given, const std::array<GivenRatios, 2>& ratios,
                   LineData& line)
    : ends(std::move(given)) {
  const bool was_swapped = order_oscillography();
  static_cast<Assignment&>(*this) = assign_records(line, ends);
  if (was_swapped) {
    findings.emplace_back(
        "by their stations' names, the two records of --oscillography are swapped; "
        "they are taken in "
        "the other order");
  }
  change_each_path(line, [&](const LineData& path) {
    for (const RecorderData& data : path.recorders) {
      if (!data.record) continue;
      EndRecords& end = ends[*data.record];
      const std::string& station = end.record->origin.station;
      if (data.station && !station.empty() && !is_from(end.record->origin, data) &&
          (end.oscillography == nullptr || !is_from(end.oscillography->origin, data))) {
        findings.push_back(fmt::format(
            R"({}: the record is from the station "{}", but the line file has "{}"{})",
            data.record == 0U                       ? "local"
            : data.record == 1U && !end.is_parallel ? "remote"
                                                    : end.record->name,
            station, *data.station, data.device ? " with the device " + *data.device : ""));
      }
      apply(end, data, ratios.at(data.record == 1U && !end.is_parallel ? 1 : 0));
    }
  });
}

bool LineEnds::order_oscillography() {
  if (ends.size() < 2) return false;
  EndRecords& near = ends[0];
  EndRecords& far = ends[1];
  if (near.oscillography == nullptr || far.oscillography == nullptr ||
      is_same_station(*near.record, *near.oscillography) ||
      !is_same_station(*near.record, *far.oscillography) ||
      !is_same_station(*far.record, *near.oscillography))
    return false;
  std::swap(near.oscillography, far.oscillography);
  return true;
}

// The line file's channels may be in either of an end's two records. If neither has them, the
// first record's terminal reports that.
void LineEnds::apply(EndRecords& end, const RecorderData& data, const GivenRatios& given) {
  for (const auto& [measurand, names, choice] :
       {std::tuple(Measurand::voltage, data.voltages, &ChannelChoice::voltages),
        {Measurand::current, data.currents, &ChannelChoice::currents}}) {
    if (!names || end.choice.*choice) continue;
    const bool is_in_oscillography =
        end.oscillography != nullptr && has_channels(*end.oscillography, measurand, *names);
    if (is_in_oscillography) end.oscillography_choice.*choice = names;
    if (!is_in_oscillography || has_channels(*end.record, measurand, *names))
      end.choice.*choice = names;
  }
  const bool scales_voltages = data.vt_ratio && !given[0];
  const bool scales_currents = data.ct_ratio && !given[1];
  const bool corrects = data.vt_correction != 1 || data.ct_correction != 1;
  for (const Record** const record : {&end.record, &end.oscillography}) {
    if (*record == nullptr || (!scales_voltages && !scales_currents && !corrects)) continue;
    Record& copy = scaled_.emplace_back(**record);
    if (scales_voltages) give_ratio(copy, Measurand::voltage, {*data.vt_ratio, 1});
    if (scales_currents) give_ratio(copy, Measurand::current, {*data.ct_ratio, 1});
    if (corrects) {
      correct(copy, Measurand::voltage, data.vt_correction);
      correct(copy, Measurand::current, data.ct_correction);
    }
    *record = &copy;
  }
}

}  // namespace bewley
