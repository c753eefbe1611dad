#include "records/comtrade/config_lines.hpp"

#include <fmt/format.h>

#include <utility>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley::comtrade {

ConfigLine::ConfigLine(Place start, std::string_view text, std::vector<std::string>& warnings)
    : start_(std::move(start)), text_(text), fields_(split(text, ',')), warnings_(&warnings) {}

std::size_t ConfigLine::filled() const {
  std::size_t count = size();
  while (count > 0 && trim(fields_[count - 1]).empty()) --count;
  return count;
}

std::string ConfigLine::text(std::size_t field) const {
  return field < size() ? std::string(trim(fields_[field])) : "";
}

std::string ConfigLine::decimal_text(std::size_t field) const {
  std::string joined = text(field);
  for (std::size_t k = field + 1; k < filled(); ++k) joined += '.' + text(k);
  return joined;
}

double ConfigLine::number(std::size_t field, std::string_view what,
                          std::optional<double> if_blank) const {
  const std::optional<double> value = text(field).empty() ? if_blank : try_number(text(field));
  if (!value)
    refuse(field, fmt::format(R"({} is "{}", but it must be a number)", what, text(field)));
  return *value;
}

std::size_t ConfigLine::count(std::size_t field, std::string_view what, std::int64_t most,
                              std::string_view letters) const {
  const std::string digits = text(field).substr(0, text(field).find_first_of(letters));
  const auto value = try_whole_number(trim(digits), 0, most);
  if (!value)
    refuse(field, fmt::format(R"({} is "{}", but it must be a count)", what, text(field)));
  return static_cast<std::size_t>(*value);
}

Place ConfigLine::place(std::size_t field) const {
  const auto column = field < size() ? fields_[field].data() - text_.data() : std::ssize(text_);
  return {start_.source, start_.line, static_cast<int>(column) + 1};
}

void ConfigLine::warn(std::size_t field, std::string_view cause) const {
  warnings_->push_back(place(field).label(cause));
}

void ConfigLine::refuse(std::size_t field, std::string_view cause) const {
  throw InputError(place(field), cause);
}

ConfigLines::ConfigLines(std::shared_ptr<const SourceText> source,
                         std::vector<std::string>& warnings)
    : source_(std::move(source)), warnings_(&warnings) {
  const std::string_view text = source_->text;
  constexpr char end_of_file = '\x1A';  // DOS's end-of-file mark. Recorders also pad files with it.
  lines_ = split(text.substr(0, text.find(end_of_file)), '\n');
  for (std::size_t k = 0; k < lines_.size(); ++k) {
    if (!trim(lines_[k]).empty()) filled_.push_back(k);
  }
}

ConfigLine ConfigLines::peek(std::size_t ahead) const {
  if (ahead >= left()) return {Place{source_}, "", *warnings_};
  const std::size_t index = filled_[next_ + ahead];
  return {Place{source_, static_cast<int>(index) + 1}, lines_[index], *warnings_};
}

bool ConfigLines::is_after_blank_line() const {
  return next_ > 0 && left() > 0 && filled_[next_] > filled_[next_ - 1] + 1;
}

ConfigLine ConfigLines::next(std::string_view what) {
  if (left() == 0) {
    throw InputError(
        fmt::format("{}: the file ends before {}; it is truncated, or no COMTRADE configuration",
                    source_->name, what));
  }
  ConfigLine line = peek(0);
  ++next_;
  return line;
}

}  // namespace bewley::comtrade
