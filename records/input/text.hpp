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
/// (Windows-1251) or Western (Windows-1252), guessed from the bytes unless `encoding` is given.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& name,
                                      const std::string& encoding = "");

/// Converts a file name in a zip archive to UTF-8. A name that is not UTF-8 is in a DOS code page:
/// Western (437), Cyrillic (866) or Chinese, guessed from the bytes unless `encoding` is given.
[[nodiscard]] std::string decode_archived_name(const std::string& bytes,
                                               const std::string& encoding);

/// Whether the bytes are UTF-16 or UTF-32, or start with a byte-order mark. Data that may be binary
/// is decoded only then.
[[nodiscard]] bool has_unicode_signature(std::string_view bytes);

[[nodiscard]] std::string read_bytes(const std::filesystem::path& path);
[[nodiscard]] std::shared_ptr<const SourceText> read_text_file(const std::filesystem::path& path);

}  // namespace bewley
