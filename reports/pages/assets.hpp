// The scripts and styles of a page, which the build copies from their files.
#pragma once

#include <string_view>

namespace bewley::assets {

extern const std::string_view chart_script;
extern const std::string_view dygraph_script;
extern const std::string_view dygraph_style;
extern const std::string_view page_script;
extern const std::string_view save_script;
extern const std::string_view page_style;

}  // namespace bewley::assets
