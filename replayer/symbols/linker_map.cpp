#include <fmt/ranges.h>
#include <algorithm>
#include <charconv>
#include <map>
#include <vector>

#include "format/base/error.h"
#include "replayer/symbols/symbol_file.h"

namespace glidetrace {
namespace {

using Words = std::span<const std::string_view>;

std::optional<uint64_t> parse_hex(std::string_view text) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::optional<uint64_t> prefixed_hex(std::string_view text) {
  return lower_case(text).starts_with("0x") ? parse_hex(text.substr(2)) : std::nullopt;
}

// "0001:00000120" in the first section, which has the code.
std::optional<uint64_t> code_offset(std::string_view text) {
  constexpr std::string_view kFirstSection = "0001:";
  return text.starts_with(kFirstSection) ? parse_hex(text.substr(kFirstSection.size())) : std::nullopt;
}

std::string joined(Words words) { return fmt::to_string(fmt::join(words, " ")); }

class LinkerMap final : public SymbolFile {
 public:
  explicit LinkerMap(const std::string& text) {
    for (const std::string_view line : split(text, "\n")) {
      const std::vector<std::string_view> words = split(line, " ");
      if (lower_case(line).starts_with("preferred load address is")) {
        image_base_ = parse_hex(words.back()).value_or(0);
      } else if (lower_case(line).starts_with("line numbers for")) {
        const std::string_view rest = line.substr(line.find('(') + 1);
        source_ = rest.substr(0, rest.rfind(')'));
      } else if (words.size() >= 2 && code_offset(words[0])) {
        read_public(words);
      } else if (words.size() >= 2 && code_offset(words[1])) {
        read_line_numbers(words);
      } else if (!words.empty()) {
        read_gnu_line(words);
      }
    }
    if (functions_.empty()) throw Error("it is no ELF or PE file, and no linker map that lists a function");
  }

  SourcePlace find(uint64_t offset) const override {
    const auto after = functions_.upper_bound(offset);
    if (after == functions_.begin()) return {};
    const auto& [start, function] = *std::prev(after);
    const auto line = lines_.upper_bound(offset - code_start_);
    if (line == lines_.begin() || std::prev(line)->first + code_start_ < start) return function;
    return {function.function, std::prev(line)->second.file, std::prev(line)->second.line};
  }

 private:
  // Microsoft's "0001:00000120 _draw 00401120 f game.obj", or only the first two.
  void read_public(Words words) {
    if (lower_case(words[1]).ends_with('h') && parse_hex(words[1].substr(0, words[1].size() - 1)))
      return;  // a section's length
    const uint64_t offset = code_offset(words[0]).value_or(0);
    const std::optional<uint64_t> address = words.size() > 2 && image_base_ != 0 ? parse_hex(words[2]) : std::nullopt;
    if (address) code_start_ = *address - image_base_ - offset;
    functions_[code_start_ + offset] = {address ? std::string(words[1]) : joined(words.subspan(1))};
  }

  // "12 0001:00000120 13 0001:00000126"
  void read_line_numbers(Words words) {
    for (; words.size() >= 2; words = words.subspan(2)) {
      if (const auto offset = code_offset(words[1]))
        lines_[*offset] = {"", source_, parse_number(words[0]).value_or(0)};
    }
  }

  // "0x401120 draw", or ".text 0x401100 0x2c0 game.o". Only its object is known of a static function before the first
  // public one.
  void read_gnu_line(Words words) {
    if (words[0].starts_with('.')) {
      is_in_code_ = lower_case(words[0]).starts_with(".text");
      words = words.subspan(1);
    }
    const std::optional<uint64_t> address = words.size() >= 2 ? prefixed_hex(words[0]) : std::nullopt;
    if (!address || *address == 0) return;
    if (words[1] == "__image_base__") image_base_ = *address;
    if (!is_in_code_) return;  // The sections of debug information have addresses of their own.
    const std::optional<uint64_t> size = prefixed_hex(words[1]);
    if (size && *size > 0 && words.size() > 2) {
      functions_[*address - image_base_] = {"", joined(words.subspan(2))};
      functions_.try_emplace(*address - image_base_ + *size);
    } else if (!size && std::ranges::count(words, "=") == 0) {
      functions_[*address - image_base_] = {joined(words.subspan(1))};
    }
  }

  uint64_t image_base_ = 0;
  uint64_t code_start_ = 0x1000;  // where linkers for Windows put the first section
  bool is_in_code_ = false;
  std::string source_;
  std::map<uint64_t, SourcePlace> functions_;  // by offset in the module
  std::map<uint64_t, SourcePlace> lines_;      // by offset in the first section
};

}  // namespace

std::unique_ptr<SymbolFile> read_linker_map(std::string_view content) {
  return std::make_unique<LinkerMap>(decode_text_file(content));
}

}  // namespace glidetrace
