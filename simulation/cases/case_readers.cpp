#include "simulation/cases/case_readers.hpp"

#include "records/base/strings.hpp"
#include "records/input/text.hpp"

namespace bewley {

bool is_power_case(const std::filesystem::path& path) {
  return extension_of(path) == ".raw" || extension_of(path) == ".m";
}

PowerCase read_power_case(const std::filesystem::path& path) {
  const std::shared_ptr<const SourceText> source = read_text_file(path);
  if (!is_power_case(path))
    throw InputError(path.string() +
                     ": a case's name must end in .raw for PSS/E, or in .m for MATPOWER");
  return extension_of(path) == ".raw" ? read_raw_case(source) : read_matpower_case(source);
}

}  // namespace bewley
