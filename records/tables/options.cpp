#include "records/tables/options.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "records/input/fields.hpp"

namespace bewley {

UnitList read_unit_list(const Entry& entry) {
  const Field field(entry, entry.key);
  const std::string& text = field.text();
  UnitList list;
  for (const std::string_view item : split(text, ',')) {
    const std::size_t equals = item.rfind('=');
    const std::string_view unit = trim(item.substr(equals + 1));
    const std::string_view name = equals == std::string_view::npos ? "" : item.substr(0, equals);
    if (const std::optional<RecorderUnit> known = voltage_or_current_unit(unit)) {
      list.items.push_back({std::string(trim(name)), *known});
    } else if (!time_unit(unit)) {
      field.refuse(fmt::format(R"("{}" is no unit of time, voltage or current)", unit));
    } else if (list.time) {
      field.refuse("it has two units of time");
    } else {
      list.time = time_unit(unit);
    }
  }
  return list;
}

}  // namespace bewley
