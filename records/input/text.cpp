#include "records/input/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <optional>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  constexpr std::size_t most_growth = 3;  // One Windows-1252 byte can take three in UTF-8.
  std::string text(most_growth * bytes.size(), '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  iconv(converter, &input, &input_left, &output, &output_left);
  iconv_close(converter);
  if (input_left != 0) return std::nullopt;
  text.resize(text.size() - output_left);
  return text;
}

// Every format read here begins with an ASCII character, so UTF-16 shows in the first two bytes.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes[0] != '\0' && bytes[1] == '\0') return "UTF-16LE";
  if (bytes[0] == '\0' && bytes[1] != '\0') return "UTF-16BE";
  return nullptr;
}

enum class Script { western, cyrillic, chinese };

// Guesses the script from the runs of bytes that are not ASCII. Western: one or two such bytes in a
// word of ASCII letters. Cyrillic: whole words of such bytes. Chinese: two bytes per character, and
// in the common characters the first byte is lower than the Cyrillic small letters.
Script script_of(std::string_view bytes) {
  const auto is_letter = [](char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
  };
  std::size_t non_ascii = 0;
  std::size_t western = 0;
  std::size_t common_chinese = 0;
  bool is_paired = true;
  for (const auto* at = std::ranges::find_if_not(bytes, is_ascii); at != bytes.end();
       at = std::find_if_not(at, bytes.end(), is_ascii)) {
    const std::string_view run(at, std::find_if(at, bytes.end(), is_ascii));
    const bool is_in_word = (at != bytes.begin() && is_letter(*(at - 1))) ||
                            (run.end() != bytes.end() && is_letter(*run.end()));
    at = run.end();
    non_ascii += run.size();
    // Alone, the letters that Windows-1251 has for volt and ampere are not Western words.
    const bool is_unit = run == "\xC0" || run == "\xC2";
    // Chinese brackets and punctuation stand next to ASCII letters too.
    const bool is_punctuation = run.size() == 2 && (run[0] == '\xA1' || run[0] == '\xA3') &&
                                static_cast<unsigned char>(run[1]) < 0xC0;
    if (is_in_word ? run.size() <= 2 && !is_punctuation : run.size() == 1 && !is_unit)
      western += run.size();
    is_paired = is_paired && run.size() % 2 == 0;
    for (std::size_t k = 0; k < run.size(); k += 2)
      common_chinese += static_cast<unsigned char>(run[k]) <= 0xD7 ? 1U : 0U;
  }
  if (2 * western > non_ascii) return Script::western;
  // Pairs of Russian capitals, which are common abbreviations, are valid Chinese too. But in
  // Chinese text, about a third of the bytes are lower than the Cyrillic letters.
  const bool has_only_letters = std::ranges::none_of(
      bytes, [](char byte) { return !is_ascii(byte) && static_cast<unsigned char>(byte) < 0xC0; });
  const bool is_chinese = is_paired && 10 * common_chinese >= 4 * non_ascii && !has_only_letters;
  return is_chinese ? Script::chinese : Script::cyrillic;
}

const char* legacy_encoding(std::string_view bytes) {
  const Script script = script_of(bytes);
  if (script == Script::western) return "WINDOWS-1252";
  return script == Script::chinese ? "GB18030" : "WINDOWS-1251";
}

std::optional<std::string> decode(std::string bytes, const std::string& stated) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(std::move(bytes), encoding);
  if (!stated.empty()) return to_utf8(std::move(bytes), stated.c_str());
  if (std::ranges::all_of(bytes, [](char byte) { return is_ascii(byte); })) return bytes;
  for (const char* const encoding : {"UTF-8", legacy_encoding(bytes), "ISO-8859-1"}) {
    if (auto text = to_utf8(bytes, encoding)) return text;
  }
  return std::nullopt;
}

std::string read_up_to(const std::filesystem::path& path, std::size_t limit) {
  require_readable(path);
  std::ifstream file(path, std::ios::binary);
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  constexpr std::size_t piece = 1 << 16;  // For a pipe, whose size is not known.
  std::string bytes;
  for (std::uintmax_t more = error ? piece : size; file.peek() != EOF; more = piece) {
    const std::size_t had = bytes.size();
    if (had + more > limit) {
      throw InputError(fmt::format("{}: it is over {} MB, the limit for a file of its kind",
                                   path.string(), limit / limits::megabyte));
    }
    bytes.resize(had + more);
    file.read(bytes.data() + had, static_cast<std::streamsize>(more));
    bytes.resize(had + static_cast<std::size_t>(file.gcount()));
  }
  return bytes;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name, const std::string& encoding) {
  std::optional<std::string> decoded = decode(std::move(bytes), encoding);
  if (!decoded && !encoding.empty()) {
    throw InputError(
        fmt::format(R"({}: not text in "{}", or that encoding is unknown)", name, encoding));
  }
  // Recorders pad files with zeros, or with the end-of-file mark of DOS.
  while (decoded && (decoded->ends_with('\0') || decoded->ends_with('\x1A'))) decoded->pop_back();
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError(name + ": not text; save it as UTF-8");
  }
  std::string_view rest = *decoded;
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (rest.starts_with(utf8_mark)) rest.remove_prefix(utf8_mark.size());
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] == '\r') {
      if (i + 1 == rest.size() || rest[i + 1] != '\n') text += '\n';
    } else if (rest[i] == no_break_space[0] && rest.substr(i).starts_with(no_break_space)) {
      text += ' ';
      ++i;
    } else {
      text += rest[i];
    }
  }
  return text;
}

std::string decode_archived_name(const std::string& bytes, const std::string& encoding) {
  // The Russian letters of code page 866 are 80 to AF and E0 to F1. Chinese seldom uses only these.
  const bool is_russian = std::ranges::all_of(bytes, [](char byte) {
    const auto code = static_cast<unsigned char>(byte);
    return code < 0xB0 || (code >= 0xE0 && code <= 0xF1) || code == 0xFC;
  });
  const char* const guess = script_of(bytes) == Script::western ? "CP437"
                            : is_russian                        ? "CP866"
                                                                : "GB18030";
  for (const char* const each : {"UTF-8", encoding.empty() ? guess : encoding.c_str(), "CP437"}) {
    if (std::optional<std::string> name = to_utf8(bytes, each)) return std::move(*name);
  }
  return bytes;
}

bool has_unicode_signature(std::string_view bytes) {
  for (const std::string_view mark : {"\xFF\xFE"sv, "\xFE\xFF"sv, "\0\0\xFE\xFF"sv, utf8_mark}) {
    if (bytes.starts_with(mark)) return true;
  }
  const auto is_ascii_at = [bytes](std::size_t k) {
    return (bytes[k] == '\0') != (bytes[k + 1] == '\0');
  };
  return bytes.size() >= 4 && is_ascii_at(0) && is_ascii_at(2);
}

std::string read_bytes(const std::filesystem::path& path) {
  return read_up_to(path, limits::record_bytes);
}

std::shared_ptr<const SourceText> read_text_file(const std::filesystem::path& path) {
  return source_text(path.string(),
                     decode_text(read_up_to(path, limits::description_bytes), path.string()));
}

}  // namespace bewley
