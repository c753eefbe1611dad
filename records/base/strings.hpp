// Helpers for UTF-8 text. Letter case follows ASCII, whatever the locale.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace bewley {

/// "1 case", "2 cases".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string upper_case(std::string_view text);
[[nodiscard]] bool equal_ignoring_case(std::string_view first, std::string_view second);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
/// In lower case, with its dot.
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

[[nodiscard]] inline bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
[[nodiscard]] inline bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}
[[nodiscard]] std::size_t count_characters(std::string_view text);

}  // namespace bewley
