// What `study` and `merge` do once results.csv is there.
#pragma once

#include "reports/study/report.hpp"
#include "studies/store/campaign.hpp"
#include "tools/command/commands.hpp"

namespace bewley {

/// Prints the tables, and writes what is derived from the results: statistics, indices and models.
[[nodiscard]] Exit conclude(const Study& study, const Report& report,
                            const std::filesystem::path& folder, const Campaign& campaign,
                            const Console& console);

}  // namespace bewley
