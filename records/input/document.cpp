#include "records/input/document.hpp"

#include <fmt/format.h>
#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <unordered_map>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/input/text.hpp"

namespace bewley {
namespace {

[[noreturn]] void refuse_depth(const Place& place) {
  throw InputError(
      place, fmt::format("the file nests deeper than {}, the limit; an alias may refer to itself",
                         limits::yaml_depth));
}

[[noreturn]] void refuse_size(const Place& place) {
  throw InputError(
      place, fmt::format("with its aliases written out, the file is over the limit of {} values or "
                         "lines, or {} MB",
                         limits::yaml_values, limits::description_bytes / limits::megabyte));
}

// The parser takes hundreds of bytes per value or open bracket before it returns anything.
void check_size(const std::shared_ptr<const SourceText>& source) {
  constexpr int most_open = 1000;  // Text may hold brackets too; true depth is checked later.
  Place place{source, 1, 0};
  std::size_t values = 0;
  int open = 0;
  for (const char letter : source->text) {
    ++place.column;
    if (letter == '[' || letter == '{') ++open;
    if (letter == ']' || letter == '}') open = std::max(0, open - 1);
    if (open > most_open) refuse_depth(place);
    if ((letter == ',' || letter == '\n') && ++values > limits::yaml_values) refuse_size(place);
    if (letter == '\n') place = {source, place.line + 1, 0};
  }
}

class Converter {
 public:
  Converter(std::shared_ptr<const SourceText> source, int column_offset)
      : source_(std::move(source)), column_offset_(column_offset) {}

  Entry parse(const std::string& text) {
    check_size(source_);
    try {
      const std::vector<YAML::Node> documents = YAML::LoadAll(text);
      const Place start{source_, 1, column_offset_ + 1};
      if (documents.size() > 1 && !documents[1].IsNull()) {
        throw InputError(place_of(documents[1].Mark()), "the file holds a second YAML document");
      }
      return convert(documents.empty() ? YAML::Node() : documents[0], start, 0);
    } catch (const YAML::DeepRecursion& error) {
      refuse_depth(place_of(error.mark));
    } catch (const YAML::Exception& error) {
      throw InputError(place_of(error.mark), "not valid YAML: " + cause_of(error, text));
    }
  }

 private:
  // The library's own message for a tab is misleading.
  [[nodiscard]] static std::string cause_of(const YAML::Exception& error, std::string_view text) {
    const std::vector<std::string_view> lines = split(text, '\n');
    const auto number = static_cast<std::size_t>(error.mark.line);
    if (number >= lines.size()) return error.msg;
    const std::string_view indent = lines[number].substr(0, lines[number].find_first_not_of(" \t"));
    return indent.find('\t') == std::string_view::npos ? error.msg
                                                       : "a tab indents this line; use spaces";
  }

  [[nodiscard]] Place place_of(const YAML::Mark& mark) const {
    return {source_, mark.line + 1, mark.column + 1 + column_offset_};
  }

  Entry convert(const YAML::Node& node, const Place& fallback, int depth) {
    Entry entry;
    entry.place = node.IsNull() ? fallback : place_of(node.Mark());
    if (depth > limits::yaml_depth) refuse_depth(entry.place);
    bytes_ += node.IsScalar() ? node.Scalar().size() : 0;
    if (++entries_ > limits::yaml_values || bytes_ > limits::description_bytes)
      refuse_size(entry.place);
    if (node.IsScalar()) {
      entry.kind = Entry::Kind::scalar;
      // Text of several lines is an embedded file. It is not trimmed, because its columns matter.
      const std::string& text = node.Scalar();
      const bool is_file =
          text.find('\n') < (text.starts_with(' ') ? text.size() : text.size() - 1);
      entry.text = is_file ? text : trim(text);
    } else if (node.IsSequence()) {
      entry.kind = Entry::Kind::list;
      for (const YAML::Node& item : node) {
        entry.children.push_back(convert(item, entry.place, depth + 1));
      }
    } else if (node.IsMap()) {
      entry.kind = Entry::Kind::map;
      convert_pairs(node, entry, depth + 1);
    }
    return entry;
  }

  void convert_pairs(const YAML::Node& node, Entry& map, int depth) {
    std::unordered_map<std::string, int> lines;
    std::vector<Entry> merged;
    for (const auto& pair : node) {
      const Place key_place = place_of(pair.first.Mark());
      if (!pair.first.IsScalar()) throw InputError(key_place, "a key must be a plain word");
      Entry child = convert(pair.second, key_place, depth);
      child.key = trim(pair.first.Scalar());
      child.key_place = key_place;
      bytes_ += child.key.size();
      if (const auto [first, fresh] = lines.emplace(child.key, key_place.line); !fresh) {
        throw InputError(key_place, fmt::format("\"{}\" is given twice, first on line {}",
                                                child.key, first->second));
      }
      if (child.key == "<<") {
        merged = maps_to_merge(std::move(child));
      } else {
        map.children.push_back(std::move(child));
      }
    }
    for (Entry& other : merged) {
      for (Entry& child : other.children) {
        if (lines.emplace(child.key, child.key_place.line).second)
          map.children.push_back(std::move(child));
      }
    }
  }

  // YAML's merge key takes a map, or a list of maps in which the first one to have a key gives it.
  static std::vector<Entry> maps_to_merge(Entry value) {
    std::vector<Entry> maps;
    if (value.kind == Entry::Kind::list) {
      maps = std::move(value.children);
    } else {
      maps.push_back(std::move(value));
    }
    for (const Entry& each : maps) {
      if (each.kind != Entry::Kind::map)
        throw InputError(each.place, R"("<<" takes a map or a list of maps, as in <<: [*a, *b])");
    }
    return maps;
  }

  std::shared_ptr<const SourceText> source_;
  int column_offset_;
  std::size_t entries_ = 0;
  std::size_t bytes_ = 0;
};

void emit(YAML::Emitter& out, const Entry& entry) {
  switch (entry.kind) {
    case Entry::Kind::empty:
      out << YAML::Null;
      break;
    case Entry::Kind::scalar:
      out << to_inline_yaml(entry);
      break;
    case Entry::Kind::list:
      out << YAML::Flow << YAML::BeginSeq;
      for (const Entry& child : entry.children) emit(out, child);
      out << YAML::EndSeq;
      break;
    case Entry::Kind::map:
      out << YAML::BeginMap;
      for (const Entry& child : entry.children) {
        out << YAML::Key << child.key << YAML::Value;
        emit(out, child);
      }
      out << YAML::EndMap;
      break;
  }
}

}  // namespace

const Entry* Entry::find(std::string_view name) const {
  const auto child = std::ranges::find(children, name, &Entry::key);
  return child == children.end() ? nullptr : &*child;
}

Entry* Entry::find(std::string_view name) {
  const auto child = std::ranges::find(children, name, &Entry::key);
  return child == children.end() ? nullptr : &*child;
}

std::vector<std::string_view> Entry::keys() const {
  std::vector<std::string_view> names;
  names.reserve(children.size());
  for (const Entry& child : children) names.emplace_back(child.key);
  return names;
}

void Entry::put(Entry child) {
  kind = Kind::map;
  if (Entry* old = find(child.key)) {
    *old = std::move(child);
  } else {
    children.push_back(std::move(child));
  }
}

void Entry::erase(std::string_view name) {
  std::erase_if(children, [&](const Entry& child) { return child.key == name; });
}

Entry Entry::scalar(std::string key, std::string text, const Place& place) {
  return {Kind::scalar, std::move(key), std::move(text), {}, place, place};
}

Entry parse_yaml(const std::shared_ptr<const SourceText>& source) {
  return Converter(source, 0).parse(source->text);
}

Entry read_yaml_file(const std::filesystem::path& path) {
  Entry root = parse_yaml(read_text_file(path));
  if (root.kind == Entry::Kind::empty) throw InputError(path.string() + ": the file is empty");
  if (root.kind != Entry::Kind::map) throw InputError(root.place, "expected lines of key: value");
  return root;
}

Entry parse_assignment(const std::string& assignment) {
  const auto source = source_text("--set", assignment);
  const Place start{source, 1, 1};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw InputError(start, "expected key=value, such as fault.distance=46km");
  }
  Entry entry =
      Converter(source, static_cast<int>(equals) + 1).parse(assignment.substr(equals + 1));
  entry.key = trim(std::string_view(assignment).substr(0, equals));
  entry.key_place = start;
  return entry;
}

std::string to_yaml(const Entry& entry) {
  YAML::Emitter out;
  emit(out, entry);
  return std::string(out.c_str()) + '\n';
}

std::string to_inline_yaml(const Entry& entry) {
  if (entry.number && entry.text.empty()) return format_exactly(*entry.number);
  if (entry.kind == Entry::Kind::scalar) return entry.text;
  YAML::Emitter out;
  out.SetMapFormat(YAML::Flow);
  emit(out, entry);
  return out.c_str();
}

}  // namespace bewley
