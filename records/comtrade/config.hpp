// A COMTRADE configuration (IEEE C37.111-1991, 1999 and 2013), as real recorders write it.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "records/base/error.hpp"
#include "records/record.hpp"

namespace bewley::comtrade {

enum class DataFormat { ascii, binary, binary32, float32 };
inline constexpr std::array<std::string_view, 4> format_names{"ASCII", "BINARY", "BINARY32",
                                                              "FLOAT32"};

[[nodiscard]] std::string_view format_name(DataFormat format);
[[nodiscard]] std::optional<DataFormat> find_format(std::string_view name);

/// value = factor * stored + offset, in primary SI units.
struct Scaling {
  double factor = 1;
  double offset = 0;
  double least = 0;  ///< The range of the stored numbers.
  double most = 0;
};

struct Config {
  Record record;  ///< Everything except the times and the values.
  std::vector<Scaling> scalings;
  int revision = 1991;
  std::size_t samples = 0;
  DataFormat format = DataFormat::ascii;
  double stamp_unit = 1e-6;  ///< s
};

[[nodiscard]] Config read_config(const std::shared_ptr<const SourceText>& source);

}  // namespace bewley::comtrade
