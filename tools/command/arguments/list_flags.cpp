#include "tools/command/arguments/list_flags.hpp"

#include "tools/library/operations/inputs.hpp"

namespace bewley {

std::vector<Field> FlagFields::list(const std::string& flag,
                                    const std::vector<std::string>& values) {
  std::vector<Field> fields;
  fields.reserve(values.size());
  for (const std::string& value : values)
    fields.emplace_back(entries_.emplace_back(flag_entry(flag, value)), "--" + flag);
  return fields;
}

FaultChoice FlagFields::faults(const FaultFlags& flags) {
  return {list("line", flags.lines), list("at", flags.places), list("bus", flags.buses),
          list("kind", flags.kinds), list("resistance", flags.resistances)};
}

comtrade::WriteOptions WriteFlags::options() const {
  const std::optional<comtrade::DataFormat> format = comtrade::find_format(data_format);
  const Entry entry = flag_entry("data-format", data_format);
  if (!format) Field(entry, entry.key).refuse("it must be ascii, binary, binary32 or float32");
  return {revision, *format};
}

}  // namespace bewley
