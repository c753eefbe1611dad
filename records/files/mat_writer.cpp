#include "records/files/mat_writer.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <limits>
#include <memory>

#include "records/base/error.hpp"
#include "records/base/strings.hpp"
#include "records/base/version.hpp"

namespace bewley {
namespace {

using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

// MATLAB can load a variable named like a keyword, but no expression can then use it.
constexpr auto keywords = std::to_array<std::string_view>(
    {"break",      "case",   "catch",    "classdef", "continue", "else",      "elseif",
     "end",        "for",    "function", "global",   "if",       "otherwise", "parfor",
     "persistent", "return", "spmd",     "switch",   "try",      "while"});

std::string identifier(std::string text, const std::vector<std::string>& taken) {
  std::erase(text, ':');
  const auto is_other = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) == 0;
  };
  std::ranges::replace_if(text, is_other, '_');
  if (text.empty() || std::isalpha(static_cast<unsigned char>(text[0])) == 0)
    text.insert(text.begin(), 'x');
  if (std::ranges::count(keywords, text) > 0)  // "xEnd", as from MATLAB's makeValidName.
    text = 'x' + upper_case(text.substr(0, 1)) + text.substr(1);
  constexpr std::size_t longest = 56;  // MATLAB takes 63.
  text.resize(std::min(text.size(), longest));
  std::string name = text;
  for (int k = 2; std::ranges::count(taken, name) > 0; ++k) name = fmt::format("{}_{}", text, k);
  return name;
}

class MatFile {
 public:
  explicit MatFile(const PendingFile& file)
      : name_(file.destination().string()),
        mat_(
            Mat_CreateVer(
                file.temporary().c_str(),
                fmt::format("MATLAB 5.0 MAT-file, written by Bewley {}", program_version()).c_str(),
                MAT_FT_MAT5),
            Mat_Close) {
    check(mat_ != nullptr);
  }

  void add(const std::string& wanted, const std::string& label, const std::string& unit,
           std::vector<double> values) {
    if (values.size() >= std::numeric_limits<std::int32_t>::max() / sizeof(double))
      throw InputError(name_ + ": a variable of a MAT file can hold 2 GB; write .h5 instead");
    names_.push_back(identifier(wanted, names_));
    for (const std::string& text : {names_.back(), label, unit}) texts_.push_back(text);
    std::array<std::size_t, 2> shape{values.size(), 1};
    write({Mat_VarCreate(names_.back().c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(),
                         values.data(), MAT_F_DONT_COPY_DATA),
           Mat_VarFree});
    min_size_ += values.size() * sizeof(double);
  }

  /// Returns the size that the file must have at least.
  std::size_t close() {
    const std::size_t rows = texts_.size() / 3;
    std::array<std::size_t, 2> shape{rows, 3};
    Variable table(Mat_VarCreate("channels", MAT_C_CELL, MAT_T_CELL, 2, shape.data(), nullptr, 0),
                   Mat_VarFree);
    for (std::size_t k = 0; k < texts_.size(); ++k) {
      std::string& text = texts_[k];
      shape = {1, count_characters(text)};
      const matio_types type = shape[1] == text.size() ? MAT_T_UINT8 : MAT_T_UTF8;
      Mat_VarSetCell(table.get(), static_cast<int>(k % 3 * rows + k / 3),
                     Mat_VarCreate(nullptr, MAT_C_CHAR, type, 2, shape.data(), text.data(), 0));
    }
    write(table);
    check(Mat_Close(mat_.release()) == 0);
    return min_size_;
  }

  void check(bool succeeded) const {
    if (!succeeded) throw InputError(name_ + ": cannot write it; the disk may be full");
  }

 private:
  void write(const Variable& variable) {
    check(variable && Mat_VarWrite(mat_.get(), variable.get(), MAT_COMPRESSION_NONE) == 0);
  }

  std::string name_;
  std::unique_ptr<mat_t, decltype(&Mat_Close)> mat_;
  std::vector<std::string> names_{"channels"};
  std::vector<std::string> texts_;
  std::size_t min_size_ = 0;
};

}  // namespace

// matio writes a variable in one call, so one whole channel at a time is held in memory.
void write_mat(const PendingFile& file, std::span<const RecordPieces> records) {
  MatFile mat(file);
  for (const RecordPieces& pieces : records) {
    const Record& record = pieces.start[0];
    const auto gathered = [&pieces](std::optional<std::size_t> channel) {
      std::vector<double> all;
      all.reserve(pieces.count);
      pieces.for_each([&](std::span<const Record> piece, std::size_t /*first*/) {
        const std::vector<double>& values =
            channel ? piece[0].channels[*channel].values : piece[0].time;
        all.insert(all.end(), values.begin(), values.end());
      });
      return all;
    };
    const std::string prefix = records.size() > 1 ? record.name + '_' : "";
    mat.add(prefix + 't', "time", "s", gathered(std::nullopt));
    for (std::size_t k = 0; k < record.channels.size(); ++k) {
      const Channel& channel = record.channels[k];
      mat.add(prefix + channel.name, channel.name, channel.unit, gathered(k));
    }
  }
  // matio does not report a failed write, so the file's size is checked.
  const std::size_t min_size = mat.close();
  std::error_code error;
  mat.check(std::filesystem::file_size(file.temporary(), error) > min_size && !error);
}

}  // namespace bewley
