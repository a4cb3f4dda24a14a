#include "format/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <utility>

#include "format/base/bytes.h"
#include "format/base/error.h"

namespace glidetrace {
namespace {

// The length of the printable character that starts `text`, or 0.
size_t printable_length(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text.front());
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  uint32_t code = lead & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3F);
  }
  constexpr std::array<uint32_t, 5> kSmallest = {0, 0, 0xA0, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code >= kSmallest[length] && code < 0x110000 && !surrogate ? length : 0;
}

std::string as_utf8(std::string_view content) {
  if (content.size() < 2) return std::string(content);
  const bool little = content.starts_with("\xFF\xFE") || content[1] == 0;
  const bool big = content.starts_with("\xFE\xFF") || content[0] == 0;
  if (!little && !big) return std::string(content);
  std::u16string units;
  for (size_t i = 0; i + 1 < content.size(); i += 2) {
    units += static_cast<char16_t>(uint8_t(content[little ? i : i + 1]) | uint8_t(content[little ? i + 1 : i]) << 8);
  }
  try {
    return to_utf8(Path(units));
  } catch (const std::filesystem::filesystem_error&) {
    throw Error("the file starts like UTF-16 text but is not; save it as UTF-8");
  }
}

// Among them are the end of a file under DOS, and byte-order marks.
std::string with_plain_blanks(std::string_view text) {
  constexpr auto kBlanks = std::to_array<std::pair<std::string_view, char>>(
      {{"\r\n", '\n'}, {"\r", '\n'}, {"\t", ' '}, {"\x1A", ' '}, {"\xC2\xA0", ' '}, {"\xEF\xBB\xBF", ' '}});
  std::string plain;
  while (!text.empty()) {
    const auto* const blank =
        std::ranges::find_if(kBlanks, [&](const auto& each) { return text.starts_with(each.first); });
    plain += blank != kBlanks.end() ? blank->second : text[0];
    text.remove_prefix(blank != kBlanks.end() ? blank->first.size() : 1);
  }
  return plain;
}

}  // namespace

std::string to_utf8(const Path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

Path path_from_utf8(std::string_view text) { return std::u8string(text.begin(), text.end()); }

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = printable_length(text);
    result += length > 0 ? std::string(text.substr(0, length)) : fmt::format("\\x{:02x}", uint8_t(text.front()));
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  // The last is the no-break space, which text from a web page brings.
  constexpr std::array<std::string_view, 5> kSpaces = {" ", "\t", "\r", "\n", "\xC2\xA0"};
  for (size_t before = 0; std::exchange(before, text.size()) != text.size();) {
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    if (!trimmed(part).empty()) parts.push_back(trimmed(part));
  }
  return parts;
}

std::optional<uint64_t> parse_number(std::string_view text) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::string decode_text_file(std::string_view content) { return with_plain_blanks(as_utf8(content)); }

std::string counted(uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string byte_size(uint64_t bytes) {
  if (bytes < 10 * kKibibyte) return counted(bytes, "byte");
  if (bytes < kMebibyte) return fmt::format("{} KiB", bytes / kKibibyte);
  return fmt::format("{:.1f} MiB", static_cast<double>(bytes) / kMebibyte);
}

}  // namespace glidetrace
