#include "records/base/version.hpp"

namespace bewley {

std::string_view program_version() { return BEWLEY_VERSION; }

}  // namespace bewley
