// The one place where bytes from a user's file become text.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "records/base/error.hpp"
#include "records/system/raw_file.hpp"

namespace bewley {

/// Converts to UTF-8 with "\n" line ends. A byte-order mark, or the zero bytes of UTF-16, decide
/// the encoding. Other bytes that are not UTF-8 are taken as Chinese (GB18030), Cyrillic
/// (Windows-1251) or Western (Windows-1252), by how their letters run, unless `encoding` says.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& name,
                                      const std::string& encoding = "");

/// A file's name in a zip archive, as UTF-8. Other names are in a code page of DOS: Western (437),
/// Cyrillic (866) or Chinese, by how their letters run, unless `encoding` says.
[[nodiscard]] std::string decode_archived_name(const std::string& bytes,
                                               const std::string& encoding);

/// Whether the bytes are UTF-16 or UTF-32, or start with a byte-order mark. Data that may be binary
/// is decoded only then.
[[nodiscard]] bool is_marked_or_wide(std::string_view bytes);

[[nodiscard]] std::string read_bytes(const std::filesystem::path& path);
[[nodiscard]] std::shared_ptr<const SourceText> read_text_file(const std::filesystem::path& path);

}  // namespace bewley
