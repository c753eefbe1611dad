#include <fmt/format.h>

#include <algorithm>

#include "records/input/document.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"
#include "tools/command/arguments/commands.hpp"
#include "tools/command/setup/shipped.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;
using Files = std::vector<const assets::File*>;

constexpr std::string_view yaml_ending = ".yaml";

std::vector<std::string_view> names() {
  std::vector<std::string_view> all;
  for (const auto& [path, text] : assets::scenarios) {
    if (path.ends_with(yaml_ending))
      all.push_back(path.substr(0, path.size() - yaml_ending.size()));
  }
  return all;
}

Files named(const std::string& name) {
  Files files;
  for (const assets::File& file : assets::scenarios) {
    if (name == "all" || file.path == name || file.path == name + std::string(yaml_ending) ||
        file.path.starts_with(name + '/'))
      files.push_back(&file);
  }
  if (files.empty())
    throw InputError(
        fmt::format("bewley init: there is no \"{}\"{}", name, suggestion(name, names())));
  return files;
}

void add_files_named_in(const Entry& entry, const fs::path& folder, Files& files) {
  const std::string path = (folder / entry.text).lexically_normal();
  for (const assets::File& file : assets::scenarios) {
    if (file.path == path && std::ranges::count(files, &file) == 0) files.push_back(&file);
  }
  for (const Entry& child : entry.children) add_files_named_in(child, folder, files);
}

Files with_what_they_name(Files files) {
  for (std::size_t k = 0; k < files.size(); ++k) {  // NOLINT(modernize-loop-convert): it grows.
    const auto [path, text] = *files[k];
    if (!path.ends_with(yaml_ending)) continue;
    add_files_named_in(parse_yaml(source_text(std::string(path), std::string(text))),
                       fs::path(path).parent_path(), files);
  }
  return files;
}

}  // namespace

Exit InitCommand::run(const Console& console) const {
  if (list) {
    console.out << fmt::format("{}\n", fmt::join(names(), "\n"));
    return Exit::done;
  }
  std::vector<std::pair<fs::path, std::string_view>> missing;
  for (const assets::File* const file : with_what_they_name(named(name))) {
    const fs::path path = (fs::path(folder) / file->path).lexically_normal();
    if (std::error_code ignored; !fs::exists(path, ignored)) {
      missing.emplace_back(path, file->text);
    } else if (read_bytes(path) != file->text) {
      throw InputError(path.string() + ": it is there already, and differs; name another folder");
    }
  }
  for (const auto& [path, text] : missing) {
    if (path.has_parent_path()) make_folder(path.parent_path());
    write_whole_file(path, text);
    console.out << path.string() << '\n';
  }
  if (missing.empty()) console.err << "the files are there already\n";
  return Exit::done;
}

Exit SchemaCommand::run(const Console& console) {
  console.out << assets::schema;
  return Exit::done;
}

}  // namespace bewley
