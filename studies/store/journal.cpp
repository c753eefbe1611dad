#include "studies/store/journal.hpp"

#include <fmt/format.h>

#include <cstring>

#include "studies/results/results_file.hpp"

namespace bewley {
namespace {

// Formats 1 and 2 hold a case's rows as the text of results.csv. In format 1, the chunks that the
// journal points at also lack HDF5's checksum. Format 4 adds the features, and the own locators'
// details. Format 5 adds the labels of the fault's last kind and of its line.
constexpr std::uint64_t journal_format = 5;

struct Frame {
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;
};

// Writer and Reader visit the same fields. Each number takes eight bytes, in native byte order.
struct Writer {
  std::string bytes = std::string(sizeof(Frame), '\0');

  template <class Number>
  void operator()(const Number& number) {
    static_assert(sizeof number == 8);
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
  }
  void operator()(RowStatus status) { (*this)(static_cast<std::uint64_t>(status)); }
  void operator()(const std::string& text) {
    size(text);
    bytes += text;
  }
  void operator()(const std::optional<double>& number) {
    (*this)(std::uint64_t{number.has_value()});
    if (number) (*this)(*number);
  }
  template <class List>
  void size(const List& list) {
    (*this)(list.size());
  }
};

struct Reader {
  std::string_view rest;
  const std::filesystem::path* path;

  std::string_view take(std::size_t count) {
    if (count > rest.size()) throw InputError(path->string() + ": it is no journal of a study");
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  }
  template <class Number>
  void operator()(Number& number) {
    const std::string_view bytes = take(sizeof number);
    std::memcpy(&number, bytes.data(), bytes.size());
  }
  void operator()(RowStatus& status) {
    status = static_cast<RowStatus>(std::min(count(), static_cast<std::size_t>(RowStatus::failed)));
  }
  void operator()(std::string& text) { text = take(count()); }
  void operator()(std::optional<double>& number) {
    if (count() > 0) (*this)(number.emplace());
  }
  std::size_t count() {
    std::uint64_t number = 0;
    (*this)(number);
    return number;
  }
  template <class List>
  void size(List& list) {
    list.resize(std::min(count(), rest.size()));
  }
};

template <class Case, class Archive>
void pass_case(Case& done, Archive& pass, std::string* rows_as_text = nullptr) {
  pass(done.number);
  if (rows_as_text != nullptr) {
    pass(*rows_as_text);
  } else {
    pass.size(done.rows);
  }
  for (auto& row : done.rows) {
    pass(row.status);
    pass.size(row.figures);
    for (auto& figure : row.figures) pass(figure);
    pass.size(row.candidates_km);
    for (auto& candidate : row.candidates_km) pass(candidate);
    pass(row.found_kind);
    pass(row.reason);
  }
  pass(done.truth.distance);
  pass(done.truth.time);
  pass(done.truth.event);
  pass(done.truth.kind);
  pass.size(done.waveforms);
  for (auto& record : done.waveforms) {
    pass(record.grid.start);
    pass(record.grid.rate);
    pass(record.grid.count);
    pass.size(record.to_primary);
    for (auto& ratio : record.to_primary) pass(ratio);
    pass.size(record.chunks);
    for (auto& chunk : record.chunks) {
      pass(chunk.size);
      pass(chunk.checksum);
      pass(chunk.offset);
    }
  }
}

template <class Case, class Archive>
void pass_additions(Case& done, Archive& pass, std::uint64_t format = journal_format) {
  if (format < 4) return;
  pass.size(done.features);
  for (auto& feature : done.features) pass(feature);
  for (auto& row : done.rows) {
    pass.size(row.own_figures);
    for (auto& figure : row.own_figures) {
      pass(figure.first);
      pass(figure.second);
    }
  }
  if (format < 5) return;
  pass(done.truth.last_kind);
  pass(done.truth.line);
  pass(done.truth.line_distance);
}

}  // namespace

Journal::Journal(const std::filesystem::path& path)
    : file_(path, RawFile::Mode::read), end_(file_.size()) {
  const std::optional<std::string> entry = read(first_case_);
  if (!entry) return;
  Reader reader{*entry, &path};
  format_ = reader.count();
  if (format_ > journal_format) {
    throw InputError(fmt::format("{}: its format is {}, but this version of Bewley reads up to {}",
                                 path.string(), format_, journal_format));
  }
  JournalHeading& heading = heading_.emplace();
  reader(heading.program);
  reader(heading.study);
}

Journal::Journal(const std::filesystem::path& path, const JournalHeading& heading)
    : file_(path, RawFile::Mode::create), heading_(heading), format_(journal_format) {
  Writer writer;
  writer(journal_format);
  writer(heading.program);
  writer(heading.study);
  append(std::move(writer.bytes));
  first_case_ = end_;
}

std::uint64_t Journal::append(std::string entry) {
  const std::span<const std::byte> bytes = std::as_bytes(std::span(entry));
  const Frame frame{bytes.size() - sizeof(Frame), checksum_of(bytes.subspan(sizeof(Frame)))};
  std::memcpy(entry.data(), &frame, sizeof frame);
  file_.write(end_, bytes);
  return std::exchange(end_, end_ + bytes.size());
}

std::optional<std::string> Journal::read(std::uint64_t& offset) const {
  Frame frame;
  const std::uint64_t start = offset + sizeof frame;
  if (start > end_ || !file_.read(offset, std::as_writable_bytes(std::span(&frame, 1))) ||
      frame.size > end_ - start)
    return std::nullopt;
  std::string entry(frame.size, '\0');
  const std::span<std::byte> bytes = std::as_writable_bytes(std::span(entry));
  if (!file_.read(start, bytes) || checksum_of(bytes) != frame.checksum) return std::nullopt;
  offset = start + frame.size;
  return entry;
}

std::uint64_t Journal::add(const CaseResult& done) {
  Writer writer;
  pass_case(done, writer);
  pass_additions(done, writer);
  return append(std::move(writer.bytes));
}

CaseResult Journal::at(std::uint64_t offset) const {
  const std::optional<std::string> entry = read(offset);
  if (!entry) throw InputError(file_.path().string() + ": it was changed while the study ran");
  Reader reader{*entry, &file_.path()};
  CaseResult done;
  pass_case(done, reader);
  pass_additions(done, reader);
  return done;
}

void Journal::for_each(const Study& study, const std::function<void(CaseResult&)>& take) const {
  for (std::uint64_t offset = first_case_; const std::optional<std::string> entry = read(offset);) {
    Reader reader{*entry, &file_.path()};
    CaseResult done;
    std::string text;
    pass_case(done, reader, format_ < 3 ? &text : nullptr);
    pass_additions(done, reader, format_);
    if (format_ < 3) done.rows = read_case_rows(study, done.number, text).value_or(done.rows);
    take(done);
  }
}

}  // namespace bewley
