#include "records/tables/pscad.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t channels_per_file = 10;

// From a line such as: PGB(1) Output Desc="Vs:1" Group="Main" Max=2.0 Min=-2.0 Units="kV"
std::optional<std::string> quoted_after(std::string_view line, std::string_view key) {
  const std::size_t at = line.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  line.remove_prefix(at + key.size());
  return std::string(trim(line.substr(0, line.find('"'))));
}

}  // namespace

std::optional<PscadOutput> find_pscad_output(const fs::path& path, const std::string& encoding) {
  const std::string stem = path.stem().string();
  const std::size_t mark = stem.rfind('_');
  if (extension_of(path) != ".out" || mark == std::string::npos ||
      !try_whole_number(stem.substr(mark + 1), 1, 9999)) {
    return std::nullopt;
  }
  const std::string base = (path.parent_path() / stem.substr(0, mark)).string();
  const fs::path names = base + (path.extension() == ".OUT" ? ".INF" : ".inf");
  if (std::error_code ignored; !fs::exists(names, ignored)) return std::nullopt;
  const std::shared_ptr<const SourceText> source = read_table_file(names, encoding);
  PscadOutput output;
  int number = 0;
  for (const std::string_view line : split(source->text, '\n')) {
    ++number;
    if (trim(line).empty()) continue;
    const std::optional<std::string> name = quoted_after(line, "Desc=\"");
    if (!name || !trim(line).starts_with(fmt::format("PGB({})", output.channels.size() + 1))) {
      throw InputError(Place{source, number, 1},
                       fmt::format(R"(the line must start with PGB({}) and have Desc="NAME")",
                                   output.channels.size() + 1));
    }
    if (output.channels.size() % channels_per_file == 0) {
      output.files.emplace_back(
          fmt::format("{}_{:02}{}", base, output.files.size() + 1, path.extension().string()));
    }
    output.channels.push_back({*name, quoted_after(line, "Units=\"").value_or("")});
  }
  if (output.channels.empty()) throw InputError(names.string() + ": it names no channel");
  return output;
}

}  // namespace bewley
