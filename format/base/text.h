// Text and file names are UTF-8 throughout.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace glidetrace {

using Path = std::filesystem::path;

std::string to_utf8(const Path& path);
Path path_from_utf8(std::string_view text);

// Control characters and bytes that are not UTF-8 become \xNN, so that text from a trace cannot drive a terminal.
std::string printable(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

// The parts between any of `separators`, trimmed, less the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

// Nothing unless all of `text` is a decimal number.
std::optional<uint64_t> parse_number(std::string_view text);

// The UTF-8 of a text file as editors save them: with or without a byte-order mark, in UTF-8 or UTF-16. Each
// line ends with \n, and each other kind of blank becomes a space.
std::string decode_text_file(std::string_view content);

// "1 frame", "2 frames".
std::string counted(uint64_t count, std::string_view noun);

// "512 bytes", "1.5 MiB".
std::string byte_size(uint64_t bytes);

}  // namespace glidetrace
