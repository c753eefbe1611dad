#include "tools/library/operations/saved_scenario.hpp"

#include <fmt/format.h>

#include "records/files/record_files.hpp"
#include "records/input/text.hpp"
#include "simulation/readers/deck_reader.hpp"
#include "studies/definition/study.hpp"

namespace bewley {
namespace {

Entry document_in(const std::filesystem::path& path) {
  if (!is_hdf5(path)) return scenario_document(read_text_file(path));
  const hdf5::Object file = hdf5::Object::open_file(path);
  const std::string name = hdf5_content(file) == Hdf5Content::dataset ? "study" : "scenario";
  const std::optional<std::string> text = file.text_attribute(name);
  if (!text) file.refuse("it was not simulated here, so it holds no scenario");
  return parse_yaml(source_text(path.string() + ':' + name, *text));
}

Entry scenario_of(Entry document, const std::string& name, std::optional<std::string>& number) {
  if (!is_study(document)) return document;
  if (!number) {
    throw InputError(
        document.find(document.find("scenario") != nullptr ? "scenario" : "sweep")->key_place,
        "this is a study, not a scenario; use bewley study, or pick one of its cases with --case "
        "NUMBER");
  }
  const Study study = read_study(std::move(document));
  const auto last = static_cast<std::int64_t>(study.sweep.cases()) - 1;
  const std::optional<std::int64_t> picked = try_whole_number(*number, 0, last);
  if (!picked)
    throw InputError(
        fmt::format("{}: there is no case {}; the cases are 0 to {}", name, *number, last));
  number.reset();
  return study.case_scenario(static_cast<std::size_t>(*picked));
}

}  // namespace

Entry scenario_in(const std::filesystem::path& path, std::optional<std::string>& number) {
  return scenario_of(document_in(path), path.string(), number);
}

Entry scenario_in(const std::string& path, const std::optional<std::string>& text,
                  std::optional<std::string>& number) {
  return scenario_of(text ? scenario_document(source_text(path, *text)) : document_in(path), path,
                     number);
}

std::optional<Entry> line_document(const std::optional<std::string>& line,
                                   const std::string& record,
                                   std::optional<std::size_t> case_number) {
  std::optional<std::string> number;
  if (case_number) number = std::to_string(*case_number);
  if (line) return is_hdf5(*line) ? scenario_in(*line, number) : read_yaml_file(*line);
  const std::filesystem::path file = split_address(record).first;
  return number && is_hdf5(file) ? std::optional(scenario_in(file, number)) : std::nullopt;
}

}  // namespace bewley
