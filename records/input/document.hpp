// A YAML file as a plain tree that remembers where each value was written. Sweeps copy and edit it
// from many threads, which yaml-cpp's shared nodes do not allow.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include "records/base/error.hpp"
#include "records/input/units.hpp"

namespace bewley {

struct Entry {
  enum class Kind { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string key;  ///< Its name in the parent, if that is a map.
  /// A computed `number` has no text until Field::text() is called, which is seldom needed.
  mutable std::string text;
  std::vector<Entry> children;
  Place place;
  Place key_place;
  std::optional<Quantity> number;  ///< If a scalar has it, readers take it and parse no text.

  [[nodiscard]] const Entry* find(std::string_view name) const;
  [[nodiscard]] Entry* find(std::string_view name);
  [[nodiscard]] std::vector<std::string_view> keys() const;
  /// Replaces the child that has the same key, or adds it.
  void put(Entry child);
  void erase(std::string_view name);

  [[nodiscard]] static Entry scalar(std::string key, std::string text, const Place& place = {});
};

[[nodiscard]] Entry parse_yaml(const std::shared_ptr<const SourceText>& source);
[[nodiscard]] Entry read_yaml_file(const std::filesystem::path& path);

/// Reads "key=value" from a command line into an entry named `key`. The value is YAML.
[[nodiscard]] Entry parse_assignment(const std::string& assignment);

[[nodiscard]] std::string to_yaml(const Entry& entry);
/// The same on one line, for tables and messages.
[[nodiscard]] std::string to_inline_yaml(const Entry& entry);

}  // namespace bewley
