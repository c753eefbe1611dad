#include "tools/library/operations/line_ends.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/waves/clocks.hpp"
#include "records/base/strings.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley {
namespace {

bool is_at(const EndRecords& end, const RecorderData& data) {
  return data.station &&
         std::ranges::any_of(std::array{end.record, end.oscillography}, [&](const Record* record) {
           return record != nullptr && equal_ignoring_case(record->origin.station, *data.station);
         });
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

LineEnds::LineEnds(const std::array<EndRecords, 2>& given, const std::array<GivenRatios, 2>& ratios,
                   LineData& line)
    : ends(given) {
  order_oscillography();
  orient(line);
  for (std::size_t k = 0; k < 2; ++k) {
    if (ends.at(k).record != nullptr) apply(ends.at(k), line.recorders.at(k), ratios.at(k));
  }
}

void LineEnds::order_oscillography() {
  auto& [near, far] = ends;
  if (near.oscillography == nullptr || far.oscillography == nullptr ||
      is_same_station(*near.record, *near.oscillography) ||
      !is_same_station(*near.record, *far.oscillography) ||
      !is_same_station(*far.record, *near.oscillography))
    return;
  std::swap(near.oscillography, far.oscillography);
  findings.emplace_back(
      "by their stations' names, the two records of --oscillography are swapped; they are taken in "
      "the other order");
}

void LineEnds::orient(LineData& line) {
  const auto& [local, remote] = line.recorders;
  const bool is_straight = is_at(ends[0], local) || is_at(ends[1], remote);
  const bool is_swapped = is_at(ends[0], remote) || is_at(ends[1], local);
  knows_direction = is_straight != is_swapped;
  if (is_swapped && !is_straight) {
    line.reverse();
    findings.emplace_back(
        "by the stations' names, the first record is from the line file's remote end; "
        "distances run from there");
  }
  for (std::size_t k = 0; k < 2; ++k) {
    const RecorderData& data = line.recorders.at(k);
    if (ends.at(k).record == nullptr || !data.station || is_at(ends.at(k), data)) continue;
    const std::string& station = ends.at(k).record->origin.station;
    if (station.empty()) continue;
    findings.push_back(
        fmt::format(R"({}: the record is from the station "{}", but the line file has "{}")",
                    k == 0 ? "local" : "remote", station, *data.station));
  }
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
  for (const Record** const record : {&end.record, &end.oscillography}) {
    if (*record == nullptr || (!scales_voltages && !scales_currents)) continue;
    Record& copy = scaled_.emplace_back(**record);
    if (scales_voltages) give_ratio(copy, Measurand::voltage, {*data.vt_ratio, 1});
    if (scales_currents) give_ratio(copy, Measurand::current, {*data.ct_ratio, 1});
    *record = &copy;
  }
}

}  // namespace bewley
