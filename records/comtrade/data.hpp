// A COMTRADE data file: the samples, and their times.
#pragma once

#include <string>

#include "records/comtrade/config.hpp"

namespace bewley::comtrade {

/// The bytes of a file, of a section of a .cff file, or of a member of an archive.
struct FileContent {
  std::string name;
  std::string bytes;
  int first_line = 1;  ///< In the named file.
};

/// A truncated file is refused unless `partial` is set. A text file that is too short but ends with
/// a complete row is not taken as truncated. It is read with a warning.
[[nodiscard]] Record read_data(Config config, FileContent data, bool partial);

}  // namespace bewley::comtrade
