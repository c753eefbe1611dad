#include "studies/events/known_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "locators/observation/assignment.hpp"
#include "records/base/strings.hpp"
#include "records/dataset/packing.hpp"
#include "records/files/record_files.hpp"
#include "records/input/named_file.hpp"
#include "records/line_layout.hpp"
#include "simulation/readers/line_file.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

void add_named_tables(const Entry& entry, KnownLine& line, std::string& text) {
  constexpr std::array<std::string_view, 4> keys{"towers", "geometry", "loads", "sections"};
  const std::string extension = extension_of(entry.text);
  if (std::ranges::count(keys, entry.key) > 0 && (extension == ".csv" || extension == ".yaml")) {
    text += read_named_file(Field(entry, entry.key), line.document.find("tables"))->text;
    line.tables.push_back((fs::absolute(line.file).parent_path() / entry.text).lexically_normal());
  }
  for (const Entry& child : entry.children) add_named_tables(child, line, text);
}

std::vector<fs::path> yaml_files(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         error);
  for (; !error && entry != fs::end(entry); entry.increment(error)) {
    const std::string extension = extension_of(entry->path());
    if ((extension == ".yaml" || extension == ".yml") &&
        !entry->path().filename().string().starts_with('.'))
      files.push_back(entry->path());
  }
  if (error)
    throw InputError(
        fmt::format("{}: it cannot be read as a folder: {}", folder.string(), error.message()));
  std::ranges::sort(files);
  return files;
}

}  // namespace

KnownLine KnownLine::read(const fs::path& file, std::string name) {
  KnownLine line{std::move(name), file, read_yaml_file(file)};
  line.data = read_line_file(line.document);
  line.ends = {{line.data.recorders[0]}};
  for (const LineData& route : routes_of(line.data)) {
    if (!route.recorders[1].is_dead_end) line.ends.push_back({route.recorders[1]});
  }
  const std::optional<ParallelCircuit>& parallel = layout_of(line.data).parallel;
  if (parallel && !parallel->line->recorders[0].name.empty())
    line.ends.push_back({parallel->line->recorders[0], true});
  std::string text = to_yaml(line.document);
  add_named_tables(line.document, line, text);
  line.version = fmt::format("{:x}", checksum_of(std::as_bytes(std::span(text))));
  return line;
}

bool KnownLine::names_ends() const {
  return std::ranges::any_of(ends, [](const End& end) {
    return end.recorder.station || end.recorder.device || !end.recorder.name.empty();
  });
}

std::vector<std::size_t> KnownLine::ends_of(const RecordHeader& record) const {
  const Record named{.name = record.name, .origin = record.origin};
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    if (has_name(named, ends[k].recorder.name) || is_from(record.origin, ends[k].recorder))
      found.push_back(k);
  }
  if (names_ends() && found.size() < 2) return found;
  for (std::size_t k = 0; k < std::min<std::size_t>(2, ends.size()); ++k) {
    const std::string role = k == 0 ? "local" : "remote";
    if (has_name(named, role) || record.name.starts_with(role)) return {k};
  }
  if (!found.empty()) return found;
  found.resize(ends.size());
  std::iota(found.begin(), found.end(), 0);
  return found;
}

KnownLines KnownLines::read(const fs::path& path) {
  if (std::error_code ignored; !fs::is_directory(path, ignored))
    return {{KnownLine::read(path, path.stem().string())}};
  KnownLines known;
  for (const fs::path& file : yaml_files(path)) {
    fs::path name = file.lexically_relative(path).replace_extension();
    if (name.filename() == "line" && name.has_parent_path()) name = name.parent_path();
    try {
      // The geometry of a tower may lie beside the line files that name it.
      if (read_yaml_file(file).find("wires") == nullptr)
        known.lines.push_back(KnownLine::read(file, name.generic_string()));
    } catch (const InputError& error) {
      known.refused.push_back(
          {.address = file.string(), .refusal = error.place().label(error.cause())});
    }
  }
  if (known.lines.empty() && known.refused.empty())
    throw InputError(path.string() + ": the folder holds no line file");
  return known;
}

std::vector<std::size_t> KnownLines::lines_of(const RecordHeader& record) const {
  std::vector<std::size_t> named;
  std::vector<std::size_t> beside;
  const fs::path folder = split_address(record.address).first.parent_path();
  for (std::size_t k = 0; k < lines.size(); ++k) {
    std::error_code ignored;
    if (lines[k].names_ends()) {
      if (!lines[k].ends_of(record).empty()) named.push_back(k);
    } else if (lines.size() + refused.size() == 1 ||
               fs::equivalent(lines[k].file.parent_path() / ".", folder / ".", ignored)) {
      beside.push_back(k);
    }
  }
  return named.empty() && beside.size() == 1 ? beside : named;
}

}  // namespace bewley
