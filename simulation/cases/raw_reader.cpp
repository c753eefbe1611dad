// A RAW file is a heading of three lines, and then sections in a fixed order. A line that holds
// only 0 ends a section, and Q ends the file. A value that is left out has the format's default.
#include <fmt/format.h>

#include "records/base/strings.hpp"
#include "simulation/cases/case_readers.hpp"
#include "simulation/cases/psse_lines.hpp"
#include "simulation/cases/raw_transformer.hpp"

namespace bewley {
namespace {

bool ends_section(const DataRow& row) {
  return row.text(0) == "0" &&
         std::ranges::all_of(std::span(row.values).subspan(1),
                             [](const DataRow::Value& value) { return value.text.empty(); });
}

class RawReader {
 public:
  explicit RawReader(const std::shared_ptr<const SourceText>& source) : lines_(source) {
    data_.place = {source};
  }

  PowerCase read() && {
    read_heading();
    read_section("bus", &RawReader::read_bus);
    read_section("load", &RawReader::read_load);
    read_section("fixed shunt", &RawReader::read_shunt);
    read_section("generator", &RawReader::read_generator);
    read_section("branch", &RawReader::read_branch);
    if (revision_ > 33) read_section("switching device", &RawReader::read_switch);
    read_section("transformer", &RawReader::read_transformer);
    may_end_ = true;
    pass_over("area interchange", false);
    pass_over("two-terminal DC line", true);
    pass_over("VSC DC line", true);
    pass_over("impedance correction", false);
    pass_over("multi-terminal DC line", true);
    for (const char* const name : {"multi-section line", "zone", "inter-area transfer", "owner"})
      pass_over(name, false);
    pass_over("FACTS device", true);
    read_section("switched shunt", &RawReader::read_switched_shunt);
    has_all_sections_ = true;
    pass_over("GNE device", true);
    pass_over("induction machine", true);
    while (!has_ended_) pass_over("substation", false);
    data_.settle();
    return std::move(data_);
  }

 private:
  [[nodiscard]] Complex per_unit(const DataRow& row, std::size_t first, std::string_view real,
                                 std::string_view imaginary) const {
    return Complex(row.number(first, real, 0), row.number(first + 1, imaginary, 0)) * 1e6 /
           data_.base_power;
  }

  [[nodiscard]] std::size_t bus_at(const DataRow& row, std::size_t index) const {
    return data_.find_bus(
        std::abs(row.whole(index, "the bus", -highest_bus_number, highest_bus_number)),
        row.place_of(index));
  }

  bool is_in_service(const DataRow& row, std::size_t index, const std::string& what) {
    if (row.whole(index, "the status", 0, 2, 1) != 0) return true;
    ++data_.omissions[what + " out of service"];
    return false;
  }

  void read_heading() {
    const std::optional<DataRow> row = lines_.next();
    if (!row || row->values.empty())
      throw InputError(lines_.place(), "a RAW file starts with IC, SBASE and REV");
    if (row->whole(0, "IC", 0, 1, 0) == 1)
      row->refuse(0, "IC", "such a file only holds changes to another case");
    data_.base_power = row->positive(1, "SBASE", 100) * 1e6;
    const double revision = row->number(2, "REV", 0);
    if (revision != 33 && revision != 34 && revision != 35)
      row->refuse(2, "REV",
                  "only the revisions 33, 34 and 35 are read; save the case as one of them");
    revision_ = static_cast<int>(revision);
    if (const double frequency = row->number(5, "BASFRQ", 0); frequency > 0)
      data_.frequency = frequency;
    lines_.skip();
    lines_.skip();
  }

  // Nothing at the end of a section.
  std::optional<DataRow> next_row(std::string_view section) {
    while (!has_ended_) {
      std::optional<DataRow> row = lines_.next();
      if (!row && !may_end_)
        throw InputError(lines_.place(), fmt::format("the file ends within its {} data", section));
      if (!row && !has_all_sections_)
        data_.warnings.push_back(fmt::format(
            "the file ends at its {} data without a line Q, so it may be cut short", section));
      has_ended_ = !row || equal_ignoring_case(row->text(0), "Q");
      if (has_ended_ || row->values.empty()) continue;
      // The solver's options may stand before the buses, as a section whose lines start with words.
      if (data_.buses.empty() &&
          (ends_section(*row) || std::isalpha(static_cast<unsigned char>(row->text(0)[0])) != 0))
        continue;
      return ends_section(*row) ? std::nullopt : row;
    }
    return std::nullopt;
  }

  void read_section(std::string_view name, void (RawReader::*read_row)(const DataRow&)) {
    while (const std::optional<DataRow> row = next_row(name)) (this->*read_row)(*row);
  }

  void pass_over(const std::string& name, bool carries_power) {
    std::size_t count = 0;
    while (next_row(name)) ++count;
    if (count > 0 && carries_power) {
      data_.warnings.push_back(
          fmt::format("the {} data ({}) are left out, with the power that they carry", name,
                      counted(count, "line")));
    } else if (count > 0) {
      data_.omissions["lines of " + name + " data"] += count;
    }
  }

  void read_bus(const DataRow& row) {
    const std::int64_t type = row.whole(3, "IDE", 1, 4, 1);
    if (row.number(2, "BASKV", 0) < 0) row.refuse(2, "BASKV", "it must not be negative");
    data_.add_bus(row.whole(0, "the bus", 1, highest_bus_number),
                  {.name = row.text(1),
                   .base_voltage = row.number(2, "BASKV", 0) * 1e3,
                   .type = type == 4 ? FlowType::pq : static_cast<FlowType>(type - 1),
                   .stored_voltage = std::polar(std::abs(row.number(7, "VM", 1)),
                                                row.number(8, "VA", 0) * degree),
                   .is_in_service = type != 4,
                   .place = row.place_of(0)});
  }

  // YQ is a susceptance, so it is negative for a load that takes reactive power.
  void read_load(const DataRow& row) {
    PowerCase::Load load{bus_at(row, 0),
                         {per_unit(row, 5, "PL", "QL"), per_unit(row, 7, "IP", "IQ"),
                          std::conj(per_unit(row, 9, "YP", "YQ"))}};
    if (revision_ > 33 && row.number(16, "DGENF", 0) == 1)
      load.power[0] -= per_unit(row, 14, "DGENP", "DGENQ");
    if (is_in_service(row, 2, "loads")) data_.loads.push_back(load);
  }

  void read_shunt(const DataRow& row) {
    const PowerCase::Shunt shunt{bus_at(row, 0), per_unit(row, 3, "GL", "BL")};
    if (is_in_service(row, 2, "shunts")) data_.shunts.push_back(shunt);
  }

  void read_switched_shunt(const DataRow& row) {
    const bool is_newest = revision_ == 35;
    const PowerCase::Shunt shunt{
        bus_at(row, 0), {0, row.number(is_newest ? 11 : 9, "BINIT", 0) * 1e6 / data_.base_power}};
    if (!is_in_service(row, is_newest ? 4 : 3, "shunts")) return;
    data_.shunts.push_back(shunt);
    if (row.number(is_newest ? 2 : 1, "MODSW", 1) != 0)
      ++data_.omissions["switched shunts' controls; the shunts stay as they are"];
  }

  void read_generator(const DataRow& row) {
    // NREG comes after IREG, and BASLOD after PB.
    const std::size_t added = revision_ == 35 ? 1 : 0;
    const double scale = 1e6 / data_.base_power;
    constexpr double no_limit = 9999;
    PowerCase::Generator generator{
        .bus = bus_at(row, 0),
        .id = row.text(1),
        .power = per_unit(row, 2, "PG", "QG"),
        .reactive_limits = {row.limit(5, "QB", -no_limit) * scale,
                            row.limit(4, "QT", no_limit) * scale},
        .voltage = row.number(6, "VS", 1),
        .rating = std::max(0.0, row.number(8 + added, "MBASE", 1 / scale) * scale),
        .largest_power = row.limit(16 + added, "PT", no_limit) * scale};
    if (!is_in_service(row, 14 + added, "generators")) return;
    if (generator.reactive_limits[0] > generator.reactive_limits[1])
      row.refuse(5, "QB", "it must not be above QT");
    if (row.number(7, "IREG", 0) != 0) generator.regulated = bus_at(row, 7);
    const Complex source(row.number(9 + added, "ZR", 0), row.number(10 + added, "ZX", 1));
    if (source.imag() > 0 && source.imag() < 1 && source.real() >= 0 &&
        generator.rating > 0)  // 1 pu is the default.
      generator.impedance = source + Complex(std::abs(row.number(11 + added, "RT", 0)),
                                             std::abs(row.number(12 + added, "XT", 0)));
    const std::int64_t mode = row.whole(26 + 2 * added, "WMOD", 0, 4, 0);
    generator.is_inverter = mode == 1 || mode == 2 || mode == 3;
    if (mode == 2 || mode == 3) {  // A power factor then gives the limits, or the reactive power.
      const double factor = row.number(27 + 2 * added, "WPF", 1);
      if (factor == 0 || std::abs(factor) > 1)
        row.refuse(27 + 2 * added, "WPF", "it must be a power factor");
      const double reactive = generator.power.real() * std::sqrt(1 - factor * factor) / factor;
      generator.reactive_limits = {-std::abs(reactive), std::abs(reactive)};
      generator.has_fixed_reactive_power = mode == 3;
      if (mode == 3) generator.power.imag(reactive);
    }
    data_.generators.push_back(std::move(generator));
  }

  [[nodiscard]] PowerCase::Branch branch_of(const DataRow& row) const {
    PowerCase::Branch branch{bus_at(row, 0), bus_at(row, 1)};
    if (branch.from == branch.to) row.refuse(1, "J", "so is I");
    return branch;
  }

  void read_branch(const DataRow& row) {
    const std::size_t shunts = revision_ == 33 ? 9 : 19;  // After the name and the ratings.
    PowerCase::Branch branch = branch_of(row);
    branch.impedance = {row.number(3, "R", 0), row.number(4, "X")};
    branch.charging = row.number(5, "B", 0);
    branch.length = std::max(0.0, row.number(shunts + 6, "LEN", 0));
    if (!is_in_service(row, shunts + 4, "branches")) return;
    for (const auto& [bus, first] : {std::pair(branch.from, shunts), {branch.to, shunts + 2}}) {
      const Complex admittance(row.number(first, "the line shunt's G", 0),
                               row.number(first + 1, "the line shunt's B", 0));
      if (admittance != 0.0) data_.shunts.push_back({bus, admittance});
    }
    data_.branches.push_back(std::move(branch));
  }

  void read_switch(const DataRow& row) {
    constexpr double usual_reactance = 1e-4;
    PowerCase::Branch branch = branch_of(row);
    branch.impedance = {0, row.number(3, "X", usual_reactance)};
    if (is_in_service(row, 16, "switching devices")) data_.branches.push_back(std::move(branch));
  }

  void read_transformer(const DataRow& heading) {
    std::vector<DataRow> rows{heading};
    const std::size_t count = heading.number(2, "K", 0) == 0 ? 4 : 5;
    while (rows.size() < count) {
      std::optional<DataRow> row = lines_.next();
      if (!row) throw InputError(lines_.place(), "the file ends within a transformer");
      rows.push_back(*std::move(row));
    }
    add_raw_transformer(rows, revision_, data_);
  }

  PsseLines lines_;
  PowerCase data_;
  int revision_ = 0;
  bool may_end_ = false;  ///< The network is complete, apart from its switched shunts.
  bool has_all_sections_ = false;
  bool has_ended_ = false;
};

}  // namespace

PowerCase read_raw_case(const std::shared_ptr<const SourceText>& source) {
  return RawReader(source).read();
}

}  // namespace bewley
