#include "tests/support/fixtures.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "records/input/csv_table.hpp"
#include "records/input/text.hpp"
#include "simulation/engines/simulation.hpp"
#include "simulation/readers/scenario_reader.hpp"
#include "tools/command/command_line.hpp"
#include "tools/library/operations/inputs.hpp"

namespace bewley::test {

namespace fs = std::filesystem;

std::string project_file(const std::string& name) { return BEWLEY_SOURCE_DIR "/" + name; }

bool has_public_data() { return std::getenv("BEWLEY_TEST_DATA") != nullptr; }

std::string public_file(const std::string& name) {
  return std::getenv("BEWLEY_TEST_DATA") + ('/' + name);
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("no file " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

Scratch::Scratch() {
  std::string name = (fs::temp_directory_path() / "bewley-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string Scratch::operator/(const std::string& name) const { return (path_ / name).string(); }

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return *this / name;
}

std::vector<std::string> Scratch::names(const std::string& folder) const {
  std::vector<std::string> all;
  for (const auto& entry : fs::directory_iterator(path_ / folder)) {
    all.push_back(entry.path().filename().string());
  }
  std::ranges::sort(all);
  return all;
}

Entry document(const std::string& yaml, const Changes& changes) {
  return changed(parse_yaml(source_text("test.yaml", yaml)), changes);
}

Record record_of(const std::string& yaml, const Changes& changes) {
  return simulate(read_scenario(document(yaml, changes))).at(0);
}

const std::string& maninjau() {
  static const std::string text = read_file(project_file("tests/data/reference/maninjau.yaml"));
  return text;
}

const std::vector<double>& values(const Record& record, const std::string& channel) {
  const Channel* const found = record.find(channel);
  if (found == nullptr) throw std::runtime_error("no channel " + channel);
  return found->values;
}

// Written so that a NaN is the largest of all.
double largest(const std::vector<double>& values) {
  double most = 0;
  for (const double value : values) {
    if (std::isnan(value)) return HUGE_VAL;
    most = std::max(most, std::abs(value));
  }
  return most;
}

double largest_difference(const std::vector<double>& first, const std::vector<double>& second) {
  if (first.size() != second.size() || first.empty()) return HUGE_VAL;
  std::vector<double> differences(first.size());
  std::ranges::transform(first, second, differences.begin(), std::minus{});
  return largest(differences);
}

double largest_error(const Record& record, const std::string& channel, const Waveform& exact,
                     double from) {
  std::vector<double> found;
  std::vector<double> expected;
  for (std::size_t k = 0; k < record.time.size(); ++k) {
    if (record.time[k] < from) continue;
    found.push_back(values(record, channel)[k]);
    expected.push_back(exact(record.time[k]));
  }
  return largest_difference(found, expected);
}

Complex last_phasor(const Record& record, const std::string& channel, double frequency) {
  const double per_cycle = std::round(1 / (frequency * (record.time[1] - record.time[0])));
  Complex sum = 0;
  for (std::size_t k = record.time.size() - static_cast<std::size_t>(per_cycle);
       k < record.time.size(); ++k) {
    sum += values(record, channel)[k] * std::polar(1.0, -2 * pi * frequency * record.time[k]);
  }
  return 2.0 * sum / per_cycle;
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

Outcome command(std::vector<std::string> arguments, bool terminal) {
  std::ostringstream out;
  std::ostringstream err;
  const Exit status = run_command_line(std::move(arguments), {out, err, terminal});
  return {static_cast<int>(status), out.str(), err.str()};
}

std::vector<Row> read_rows(const std::string& path) {
  CsvReader reader(
      read_text_file(path), [](const CsvRow&) { return true; }, "a header");
  std::vector<Row> rows;
  for (CsvRow cells; reader.next(cells);) {
    Row& row = rows.emplace_back();
    for (std::size_t k = 0; k < cells.size(); ++k) row[reader.header()[k].text] = cells[k].text;
  }
  return rows;
}

}  // namespace bewley::test
