#include "tools/command/record/record_flags.hpp"

#include <array>

#include "records/channels/roles.hpp"
#include "records/input/fields.hpp"
#include "records/input/text.hpp"

namespace bewley {
namespace {

Transformer read_ratio(const std::string& flag, const std::string& text) {
  const Entry entry = flag_entry(flag, text);
  const auto [primary, secondary] = Field(entry, flag).ratio();
  return {primary, secondary};
}

// A channel that came with a ratio has been scaled by it, which the new one undoes.
void give_ratio(Record& record, Measurand measurand, const Transformer& transformer) {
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

TableOptions table_options(const ReadFlags& flags) {
  TableOptions options{flags.time_column};
  if (flags.rate) {
    const Entry entry = flag_entry("rate", *flags.rate);
    options.rate = Field(entry, entry.key).positive_in(Dimension::frequency);
  }
  if (flags.units) options.units = read_unit_list(flag_entry("units", *flags.units));
  return options;
}

}  // namespace

Entry flag_entry(const std::string& name, const std::string& value) {
  const auto source =
      std::make_shared<const SourceText>(SourceText{"command line", "--" + name + ' ' + value});
  return Entry::scalar(name, value, {source, 1, static_cast<int>(name.size()) + 4});
}

Record read_record(const std::string& address, const ReadFlags& flags) {
  Record record = read_record(
      address, ReadOptions{flags.case_number, flags.encoding, flags.partial, table_options(flags)});
  for (PhasorChannel& channel : record.phasors) {
    const bool is_voltage = channel.name.starts_with('v');
    const std::optional<std::string>& given = is_voltage ? flags.vt_ratio : flags.ct_ratio;
    if (!given) continue;
    const auto [primary, secondary] = read_ratio(is_voltage ? "vt-ratio" : "ct-ratio", *given);
    channel.before *= primary / secondary;
    channel.during *= primary / secondary;
  }
  if (flags.vt_ratio)
    give_ratio(record, Measurand::voltage, read_ratio("vt-ratio", *flags.vt_ratio));
  if (flags.ct_ratio)
    give_ratio(record, Measurand::current, read_ratio("ct-ratio", *flags.ct_ratio));
  return record;
}

Record read_waveforms(const std::string& address, const ReadFlags& flags) {
  Record record = read_record(address, flags);
  if (!record.phasors.empty())
    throw InputError(address + ": it holds phasors and no waveforms; only locate takes those");
  return record;
}

comtrade::WriteOptions comtrade_options(const WriteFlags& flags) {
  const std::optional<comtrade::DataFormat> format = comtrade::find_format(flags.data_format);
  const Entry entry = flag_entry("data-format", flags.data_format);
  if (!format) Field(entry, entry.key).refuse("it must be ascii, binary, binary32 or float32");
  return {flags.revision, *format};
}

}  // namespace bewley
