// The last lines of a COMTRADE configuration: the two dates, the data file's type, the multiplier
// of the time stamps, and the state of the clock.
#pragma once

#include "records/comtrade/config.hpp"
#include "records/comtrade/config_lines.hpp"

namespace bewley::comtrade {

/// The revision and the sampling rates must be in `config` already.
void read_times(ConfigLines& lines, Config& config);

}  // namespace bewley::comtrade
