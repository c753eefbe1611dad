#include "records/comtrade/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "records/base/strings.hpp"
#include "records/comtrade/archive.hpp"
#include "records/comtrade/data.hpp"
#include "records/input/text.hpp"

namespace bewley::comtrade {
namespace {

namespace fs = std::filesystem;

Record assemble(FileContent config, FileContent data, const ReadOptions& options) {
  // Leading blank lines make the line numbers in messages match those of the whole file.
  const std::string text = std::string(static_cast<std::size_t>(config.first_line - 1), '\n') +
                           decode_text(std::move(config.bytes), config.name, options.encoding);
  return read_data(read_config(source_text(config.name, text)), std::move(data), options.partial);
}

// "--- file type: CFG ---", with any dashes and with or without the colon. Returns "cfg".
std::string section_opened_by(std::string_view line) {
  constexpr std::size_t longest_marker = 80;
  if (line.size() > longest_marker || line.find("--") == std::string_view::npos) return "";
  const std::string words = lower_case(line);
  constexpr std::string_view marker = "file type";
  const std::size_t at = words.find(marker);
  if (at == std::string::npos) return "";
  return words.substr(std::min(words.size(), words.find_first_not_of(": \t", at + marker.size())),
                      3);
}

// The data come last, and may be binary, so nothing after their marker is looked at.
Record read_combined(const std::string& name, std::string bytes, const ReadOptions& options) {
  // A file with a UTF-8 byte order mark may still hold binary data, so it is not decoded here.
  if (has_unicode_signature(bytes) && !bytes.starts_with('\xEF')) bytes = decode_text(bytes, name);
  FileContent config{name, ""};
  std::string section;
  const char line_end = bytes.find('\n') == std::string::npos ? '\r' : '\n';
  int number = 1;
  for (std::size_t start = 0; start < bytes.size(); ++number) {
    const std::size_t end = std::min(bytes.find(line_end, start), bytes.size() - 1) + 1;
    const std::string_view line = std::string_view(bytes).substr(start, end - start);
    start = end;
    if (const std::string opened = section_opened_by(line); !opened.empty()) {
      section = opened;
      if (section == "cfg") config.first_line = number + 1;
    } else if (section == "cfg") {
      config.bytes += line;
    }
    if (section == "dat" && !config.bytes.empty()) {
      return assemble(config, {name, std::move(bytes.erase(0, start)), number + 1}, options);
    }
  }
  throw InputError(fmt::format(
      R"({}: it has no line "--- file type: {} ---"; it is truncated, or no COMTRADE file)", name,
      config.bytes.empty() ? "CFG" : "DAT"));
}

bool is_companion_file(const fs::path& name, const fs::path& of, std::string_view extension) {
  return extension_of(name) == extension && name.parent_path() == of.parent_path() &&
         equal_ignoring_case(name.stem().string(), of.stem().string());
}

std::string without_ending(const std::string& name) {
  return fs::path(name).replace_extension().string();
}

// A record is addressed by its name without the extension, with as many folders as are needed.
bool is_called(const std::string& name, const std::string& wanted) {
  return ('/' + without_ending(name)).ends_with('/' + wanted) ||
         ('/' + name).ends_with('/' + wanted);
}

std::vector<std::string> records_among(const std::vector<std::string>& names) {
  std::vector<std::string> records;
  std::ranges::copy_if(names, std::back_inserter(records), [](const std::string& name) {
    return (extension_of(name) == ".cfg" || extension_of(name) == ".cff") &&
           !name.starts_with("__MACOSX/");
  });
  return records;
}

std::string choose_member(const fs::path& path, const std::vector<std::string>& names,
                          const std::string& wanted) {
  std::vector<std::string> records = records_among(names);
  if (records.empty()) throw InputError(path.string() + ": the archive holds no .cfg or .cff file");
  std::vector<std::string> chosen;
  std::ranges::copy_if(records, std::back_inserter(chosen), [&](const std::string& name) {
    return wanted.empty() || is_called(name, wanted);
  });
  if (chosen.size() == 1) return chosen[0];
  if (std::ranges::count(chosen, wanted, without_ending) == 1)
    return *std::ranges::find(chosen, wanted, without_ending);
  const auto stem_of = [](const std::string& name) { return fs::path(name).stem().string(); };
  std::map<std::string, int> stems;
  std::map<std::string, int> paths;
  for (const std::string& name : records) {
    ++stems[stem_of(name)];
    ++paths[without_ending(name)];
  }
  for (std::string& name : records) {
    if (stems[stem_of(name)] == 1) {
      name = stem_of(name);
    } else if (paths[without_ending(name)] == 1) {
      name = without_ending(name);
    }
  }
  throw InputError(fmt::format("{0}: the archive holds {1}; pick one, as in {0}:{2}", path.string(),
                               fmt::join(records, ", "), records[0]));
}

Record read_archive(const fs::path& path, const ReadOptions& options) {
  const Archive archive(path, options.encoding);
  const std::vector<std::string>& names = archive.names();
  const std::string member = choose_member(path, names, options.member);
  const auto part = [&](const std::string& name) {
    return FileContent{path.string() + '/' + name, archive.read(name)};
  };
  FileContent config = part(member);
  if (extension_of(member) == ".cff")
    return read_combined(config.name, std::move(config.bytes), options);
  const auto data = std::ranges::find_if(
      names, [&](const std::string& name) { return is_companion_file(name, member, ".dat"); });
  if (data == names.end())
    throw InputError(config.name + ": the archive holds no .dat file of that name");
  return assemble(std::move(config), part(*data), options);
}

fs::path companion_file(const fs::path& path, const std::string& extension) {
  fs::path usual = fs::path(path).replace_extension(extension);
  std::error_code error;
  if (fs::exists(usual, error)) return usual;
  for (const auto& entry : fs::directory_iterator(path.parent_path() / ".", error)) {
    fs::path name = path.parent_path() / entry.path().filename();
    if (is_companion_file(name, path, extension)) return name;
  }
  throw InputError(fmt::format("{}: its {} file, {}, is missing", path.string(),
                               extension == ".dat" ? "data" : "configuration",
                               usual.filename().string()));
}

Record read_files(const fs::path& path, const ReadOptions& options) {
  const std::string extension = extension_of(path);
  if (extension == ".zip" || extension == ".zic") return read_archive(path, options);
  if (extension == ".cff") return read_combined(path.string(), read_bytes(path), options);
  const fs::path config = extension == ".cfg" ? path : companion_file(path, ".cfg");
  const fs::path data = extension == ".dat" ? path : companion_file(path, ".dat");
  return assemble({config.string(), read_bytes(config)}, {data.string(), read_bytes(data)},
                  options);
}

}  // namespace

bool is_comtrade(const fs::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".cfg" || extension == ".dat" || extension == ".cff" || extension == ".zip" ||
         extension == ".zic";
}

std::vector<std::string> archived_records(const fs::path& path) {
  const std::string extension = extension_of(path);
  if (extension != ".zip" && extension != ".zic") return {};
  return records_among(Archive(path, "").names());
}

Record read(const fs::path& path, const ReadOptions& options) {
  Record record = read_files(path, options);
  record.name = options.member.empty() ? path.stem().string() : options.member;
  std::ranges::replace(record.name, '/', '_');  // The name is used for output files.
  return record;
}

}  // namespace bewley::comtrade
