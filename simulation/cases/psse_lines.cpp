#include "simulation/cases/psse_lines.hpp"

#include "records/base/strings.hpp"

namespace bewley {

PsseLines::PsseLines(std::shared_ptr<const SourceText> source)
    : source_(std::move(source)), lines_(split(source_->text, '\n')) {
  if (!lines_.empty() && lines_.back().empty()) lines_.pop_back();
}

std::optional<std::string_view> PsseLines::next_text() {
  while (next_ < lines_.size()) {
    if (const std::string_view line = lines_[next_++]; !trim(line).starts_with("@!")) return line;
  }
  return std::nullopt;
}

void PsseLines::skip() { static_cast<void>(next_text()); }

std::optional<DataRow> PsseLines::next() {
  const std::optional<std::string_view> found = next_text();
  if (!found) return std::nullopt;
  const std::string_view line = *found;
  DataRow row{place()};
  bool expects_value = true;  // A comma that follows no value stands for one that is left out.
  std::size_t at = 0;
  while ((at = line.find_first_not_of(" \t", at)) < line.size() && line[at] != '/') {
    const int column = static_cast<int>(at) + 1;
    const char first = line[at];
    if (first == ',') {
      if (std::exchange(expects_value, true)) row.values.push_back({"", row.place.line, column});
      ++at;
      continue;
    }
    const bool is_quoted = first == '\'' || first == '"';
    const std::size_t start = is_quoted ? at + 1 : at;
    const std::size_t end = is_quoted ? line.find(first, start)
                                      : std::min(line.size(), line.find_first_of(" \t,/", at));
    if (end == std::string_view::npos)
      throw InputError({source_, row.place.line, column}, "the quote is not closed");
    row.values.push_back(
        {std::string(trim(line.substr(start, end - start))), row.place.line, column});
    expects_value = false;
    at = is_quoted ? end + 1 : end;
  }
  has_slash_ = at < line.size();
  return row;
}

}  // namespace bewley
