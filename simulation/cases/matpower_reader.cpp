// A MATPOWER case is a MATLAB function. Only its matrices are read. A statement that would change
// them is refused, apart from the two by which MATPOWER's distribution cases convert their units.
#include <fmt/format.h>

#include <set>

#include "records/base/strings.hpp"
#include "simulation/cases/case_readers.hpp"
#include "simulation/cases/matlab_text.hpp"

namespace bewley {
namespace {

class MatpowerReader {
 public:
  explicit MatpowerReader(const std::shared_ptr<const SourceText>& source) : text_(source) {
    data_.place = {source};
  }

  PowerCase read() && {
    for (const MatlabText::Statement& statement : text_.statements()) take(statement);
    const std::vector<DataRow>& base = matrix("baseMVA", 1);
    data_.base_power = base[0].positive(0, "baseMVA") * 1e6;
    for (const DataRow& row : matrix("bus", 10)) read_bus(row);
    if (const auto names = matrices_.find("bus_name");
        names != matrices_.end() && names->second.size() == data_.buses.size()) {
      for (std::size_t k = 0; k < data_.buses.size(); ++k)
        data_.buses[k].name = trim(names->second[k].text(0));
    }
    for (const DataRow& row : matrix("gen", 8)) read_generator(row);
    for (const DataRow& row : matrix("branch", 11)) read_branch(row);
    data_.settle();
    return std::move(data_);
  }

 private:
  [[noreturn]] void refuse_code(const MatlabText::Statement& statement) const {
    throw InputError(text_.place_of(statement.start),
                     "this statement may change the case, but a case is read as data and is not "
                     "run; load it in MATPOWER, and write it with savecase");
  }

  // Returns whether the statement is a part of one of the two conversions.
  bool take_conversion(const std::string& whole) {
    const std::string impedances = prefix_ + "branch(:[BR_RBR_X])";
    const std::string loads = prefix_ + "bus(:[PDQD])";
    if (whole == "Vbase=" + prefix_ + "bus(1BASE_KV)*1e3" ||
        whole == "Sbase=" + prefix_ + "baseMVA*1e6")
      return bases_.insert(whole.substr(0, whole.find('='))).second;
    if (whole == impedances + '=' + impedances + "/(Vbase^2/Sbase)")
      return bases_.size() == 2 && !std::exchange(is_in_ohms_, true);
    if (whole == loads + '=' + loads + "/1e3") return !std::exchange(is_in_kilowatts_, true);
    return whole.ends_with("=idx_bus") || whole.ends_with("=idx_brch") ||
           whole.ends_with("=idx_gen");
  }

  void take(const MatlabText::Statement& statement) {
    const std::string whole = text_.squeezed(statement.start, statement.end);
    std::string target = text_.squeezed(statement.start, statement.value);
    const bool assigns = target.ends_with('=');
    if (assigns) target.pop_back();
    const std::string word = text_.first_word(statement);
    if (word == "function") {  // Version 1 of the format returns the matrices one by one.
      if (&statement != text_.statements().data()) refuse_code(statement);
      prefix_ = target.ends_with(']') && target.find("baseMVA") != std::string::npos
                    ? ""
                    : target.substr(word.size()) + '.';
      std::erase_if(prefix_, [](char letter) { return letter == '[' || letter == ']'; });
      return;
    }
    if (whole == "end" || whole == "return" || whole == "define_constants" ||
        take_conversion(whole))
      return;
    constexpr std::array<std::string_view, 7> control{"if",   "for",  "while", "switch",
                                                      "eval", "load", "run"};
    if (std::ranges::count(control, word) > 0 ||
        (word + '.' == prefix_ && target == word && !whole.ends_with("=struct") &&
         !whole.ends_with("=struct()")))
      refuse_code(statement);
    bases_.erase(word);
    if (!assigns || !target.starts_with(prefix_)) {
      ++data_.omissions["statements of code, which were not run"];
      return;
    }
    const std::string field = target.substr(prefix_.size());
    const std::string name = field.substr(0, field.find_first_of("({."));
    if (name == "baseMVA" || name == "bus" || name == "gen" || name == "branch") {
      std::optional<std::vector<DataRow>> rows = text_.rows_of(statement);
      if (!rows || name != field || is_in_ohms_ || is_in_kilowatts_) refuse_code(statement);
      matrices_[name] = *std::move(rows);
    } else if (field == "bus_name") {
      matrices_[name] = text_.rows_of(statement).value_or(std::vector<DataRow>{});
    } else if (name == "dcline") {
      data_.warnings.emplace_back("the DC lines are left out, with the power that they carry");
    } else if (name != "version") {
      data_.omissions["the data " + prefix_ + name] = 1;
    }
  }

  [[nodiscard]] const std::vector<DataRow>& matrix(const std::string& name,
                                                   std::size_t columns) const {
    const auto found = matrices_.find(name);
    if (found == matrices_.end() || (found->second.empty() && name == "baseMVA"))
      throw InputError(
          data_.place,
          fmt::format("a MATPOWER case needs {}{}, and the file does not give it", prefix_, name));
    const std::vector<DataRow>& rows = found->second;
    for (const DataRow& row : rows) {
      if (row.values.size() < columns || row.values.size() != rows[0].values.size()) {
        throw InputError(row.place, fmt::format("this row of {} has {}, but it needs {}", name,
                                                counted(row.values.size(), "value"),
                                                std::max(columns, rows[0].values.size())));
      }
    }
    return rows;
  }

  [[nodiscard]] std::size_t bus_at(const DataRow& row, std::size_t index) const {
    return data_.find_bus(row.whole(index, "the bus", 0, highest_bus_number), row.place_of(index));
  }

  void read_bus(const DataRow& row) {
    const std::int64_t type = row.whole(1, "BUS_TYPE", 1, 4);
    if (row.number(9, "BASE_KV") < 0) row.refuse(9, "BASE_KV", "it must not be negative");
    const std::size_t bus = data_.buses.size();
    data_.add_bus(
        row.whole(0, "the bus", 0, highest_bus_number),
        {.base_voltage = row.number(9, "BASE_KV") * 1e3,
         .type = type == 4 ? FlowType::pq : static_cast<FlowType>(type - 1),
         .stored_voltage = std::polar(std::abs(row.number(7, "VM")), row.number(8, "VA") * degree),
         .is_in_service = type != 4,
         .place = row.place});
    const Complex load = Complex(row.number(2, "PD"), row.number(3, "QD")) *
                         (is_in_kilowatts_ ? 1e3 : 1e6) / data_.base_power;
    const Complex shunt =
        Complex(row.number(4, "GS"), row.number(5, "BS")) * 1e6 / data_.base_power;
    if (load != 0.0) data_.loads.push_back({bus, {load}});
    if (shunt != 0.0) data_.shunts.push_back({bus, shunt});
  }

  void read_generator(const DataRow& row) {
    const double scale = 1e6 / data_.base_power;
    const PowerCase::Generator generator{
        .bus = bus_at(row, 0),
        .power = Complex(row.number(1, "PG"), row.number(2, "QG")) * scale,
        .reactive_limits = {row.limit(4, "QMIN", 0) * scale, row.limit(3, "QMAX", 0) * scale},
        .voltage = row.number(5, "VG"),
        .rating = std::max(0.0, row.number(6, "MBASE") * scale),
        .largest_power = row.limit(8, "PMAX", 0) * scale};
    if (row.number(7, "GEN_STATUS") <= 0) {
      ++data_.omissions["generators out of service"];
      return;
    }
    if (generator.reactive_limits[0] > generator.reactive_limits[1])
      row.refuse(4, "QMIN", "it must not be above QMAX");
    data_.generators.push_back(generator);
  }

  // A ratio of 0 means a line. Between two base voltages, such a line must still be a transformer.
  void read_branch(const DataRow& row) {
    PowerCase::Branch branch{.from = bus_at(row, 0),
                             .to = bus_at(row, 1),
                             .impedance = {row.number(2, "BR_R"), row.number(3, "BR_X")},
                             .charging = row.number(4, "BR_B"),
                             .shift = row.number(9, "SHIFT") * degree,
                             .rating = row.limit(5, "RATE_A", 0) * 1e6 / data_.base_power};
    if (branch.from == branch.to) row.refuse(1, "T_BUS", "so is F_BUS");
    if (row.number(10, "BR_STATUS") <= 0) {
      ++data_.omissions["branches out of service"];
      return;
    }
    if (is_in_ohms_)
      branch.impedance *=
          data_.base_power / std::pow(matrices_.at("bus")[0].positive(9, "BASE_KV") * 1e3, 2);
    const bool has_ratio = row.number(8, "TAP") != 0;
    if (has_ratio) branch.ratio = row.positive(8, "TAP");
    // Some cases give every line the ratio 1.
    branch.is_transformer =
        branch.shift != 0 || branch.ratio != 1 || (has_ratio && branch.charging <= 0);
    data_.branches.push_back(std::move(branch));
  }

  MatlabText text_;
  PowerCase data_;
  std::string prefix_ = "mpc.";
  std::map<std::string, std::vector<DataRow>> matrices_;
  std::set<std::string> bases_;  ///< Those of Vbase and Sbase that have their usual values.
  bool is_in_ohms_ = false;
  bool is_in_kilowatts_ = false;
};

}  // namespace

PowerCase read_matpower_case(const std::shared_ptr<const SourceText>& source) {
  return MatpowerReader(source).read();
}

}  // namespace bewley
