#include "tools/library/operations/inputs.hpp"

#include "records/base/strings.hpp"
#include "records/input/fields.hpp"
#include "simulation/readers/address.hpp"

namespace bewley {
namespace {

Transformer read_ratio(const std::string& flag, const std::string& text) {
  const Entry entry = flag_entry(flag, text);
  const auto [primary, secondary] = Field(entry, flag).ratio();
  return {primary, secondary};
}

TableOptions table_options(const api::ReadOptions& given) {
  TableOptions options{given.time_column};
  if (given.rate) {
    const Entry entry = flag_entry("rate", *given.rate);
    options.rate = Field(entry, entry.key).positive_in(Dimension::frequency);
  }
  if (given.units) options.units = read_unit_list(flag_entry("units", *given.units));
  return options;
}

}  // namespace

Entry flag_entry(const std::string& name, const std::string& value) {
  const auto source = source_text("command line", "--" + name + ' ' + value);
  return Entry::scalar(name, value, {source, 1, static_cast<int>(name.size()) + 4});
}

std::vector<Entry> parse_changes(const std::vector<std::string>& changes) {
  std::vector<Entry> entries;
  entries.reserve(changes.size());
  for (const std::string& change : changes) entries.push_back(parse_assignment(change));
  return entries;
}

Entry changed(Entry scenario, const std::vector<std::string>& changes) {
  for (const Entry& change : parse_changes(changes)) assign(scenario, change);
  return scenario;
}

Entry changed_by_path(Entry document, const std::vector<std::string>& changes) {
  for (const Entry& change : parse_changes(changes))
    assign_at(document, split(change.key, '.'), change);
  return document;
}

// A channel that came with a ratio has been scaled by it, so that scaling is undone first.
void give_ratio(Record& record, Measurand measurand, const Transformer& transformer) {
  for (PhasorChannel& channel : record.phasors) {
    if (channel.name.starts_with('v') != (measurand == Measurand::voltage)) continue;
    channel.before *= transformer.primary / transformer.secondary;
    channel.during *= transformer.primary / transformer.secondary;
  }
  const std::vector<ChannelRole> roles = roles_of(record.channels);
  for (std::size_t k = 0; k < roles.size(); ++k) {
    if (roles[k].measurand != measurand) continue;
    Channel& channel = record.channels[k];
    const double applied =
        channel.is_secondary ? 1 : channel.transformer.primary / channel.transformer.secondary;
    for (double& value : channel.values) value /= applied;
    channel.transformer = transformer;
    channel.is_secondary = true;
  }
}

Record read_record(const std::string& address, const api::ReadOptions& options) {
  Record record = read_record(address, ReadOptions{options.case_number, options.encoding,
                                                   options.partial, table_options(options)});
  if (options.vt_ratio)
    give_ratio(record, Measurand::voltage, read_ratio("vt-ratio", *options.vt_ratio));
  if (options.ct_ratio)
    give_ratio(record, Measurand::current, read_ratio("ct-ratio", *options.ct_ratio));
  return record;
}

Record read_waveforms(const std::string& address, const api::ReadOptions& options) {
  Record record = read_record(address, options);
  if (!record.phasors.empty())
    throw InputError(address + ": it holds phasors and no waveforms; only locate takes those");
  return record;
}

}  // namespace bewley
