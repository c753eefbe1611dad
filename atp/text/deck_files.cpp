#include "atp/text/deck_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <span>

#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "records/input/text.hpp"

namespace bewley::deck {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> find_ignoring_case(fs::path path, std::span<const std::string_view> parts) {
  std::error_code error;
  for (const std::string_view part : parts) {
    fs::path next = path / part;
    if (!fs::exists(next, error)) {
      for (const auto& entry : fs::directory_iterator(path.empty() ? "." : path, error)) {
        if (equal_ignoring_case(entry.path().filename().string(), part))
          next = path / entry.path().filename();
      }
    }
    path = std::move(next);
  }
  return fs::is_regular_file(path, error) ? std::optional(path.lexically_normal()) : std::nullopt;
}

std::optional<fs::path> find_file(std::string written, std::span<const fs::path> folders) {
  std::ranges::replace(written, '\\', '/');
  if (written.size() > 1 && written[1] == ':') written[1] = '/';
  std::vector<std::string_view> parts = split(written, '/');
  std::erase(parts, "");
  for (std::size_t first = 0; first < parts.size(); ++first) {
    for (const fs::path& folder : folders) {
      const bool is_absolute = first == 0 && written.starts_with('/');
      if (auto path =
              find_ignoring_case(is_absolute ? "/" : folder, std::span(parts).subspan(first)))
        return path;
    }
  }
  return std::nullopt;
}

}  // namespace

DeckFile DeckFiles::include(const Card& card, const std::string& written, const DeckFile& parent,
                            const DeckFile& deck) {
  const std::string key = parent.key + " > " + written;
  if (tables_ != nullptr && tables_->find(key) != nullptr) {
    const Entry name = Entry::scalar("include", key);
    return {key, read_named_file(Field(name, name.key), tables_)};
  }
  if (const auto known = std::ranges::find(read_, key, &DeckFile::key); known != read_.end())
    return *known;
  const std::array folders{fs::path(parent.source->name).parent_path(),
                           fs::path(deck.source->name).parent_path()};
  for (const char* const suffix : {"", ".dat", ".lib", ".pch"}) {
    if (const auto path = find_file(written + suffix, folders))
      return read_.emplace_back(DeckFile{key, read_text_file(*path)});
  }
  const std::string name = written.substr(written.find_last_of("/\\") + 1);
  card.refuse(fmt::format(R"(cannot find the included file "{}"; put {} beside {})", written, name,
                          parent.source->name));
}

}  // namespace bewley::deck
