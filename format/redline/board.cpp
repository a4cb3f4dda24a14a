#include "format/redline/board.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/trace/wire.h"

namespace glidetrace::redline {
namespace {

constexpr uint32_t kMemoryField = 4, kChipField = 14;
constexpr uint64_t kLeastMemory = 256 * kKibibyte, kMostMemory = 16 * kMebibyte;

std::string name_of(Chip chip) { return fmt::format("v{}", int(chip)); }

std::optional<Chip> chip_named_by(std::string_view text) {
  const std::string name = lower_case(trimmed(text.substr(0, text.find(','))));
  for (const Chip chip : {Chip::kV1000, Chip::kV2000}) {
    if (name == name_of(chip)) return chip;
  }
  return std::nullopt;
}

uint32_t checked_memory(uint64_t bytes) {
  if (bytes < kLeastMemory || bytes > kMostMemory || bytes % kLeastMemory != 0)
    throw Error("a Verite has from 1 to {} megabytes of memory, not {}", kMostMemory / kMebibyte, byte_size(bytes));
  return static_cast<uint32_t>(bytes);
}

}  // namespace

bool Board::is_named_by(std::string_view text) { return chip_named_by(text).has_value(); }

Board Board::parse(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> parts = split(lower, ",");
  Board board{chip_named_by(text).value_or(Chip::kV2000)};
  for (size_t i = 1; i < parts.size(); ++i) {
    const std::vector<std::string_view> words = split(parts[i], "=");
    const std::optional<uint64_t> megabytes = words.size() == 2 ? parse_number(words[1]) : std::nullopt;
    if (!megabytes || words[0] != "fb-mb")
      throw Error("unknown board setting '{}': a Verite has only fb-mb=MEGABYTES", parts[i]);
    board.memory_bytes = checked_memory(std::min<uint64_t>(*megabytes, UINT32_MAX) * kMebibyte);
  }
  return board;
}

std::string Board::to_string() const { return fmt::format("{},fb-mb={}", name_of(chip), memory_bytes / kMebibyte); }

BoardFacts Board::facts() const {
  return {name_of(chip),
          {{"fb_bytes", memory_bytes}},
          to_string(),
          fmt::format("a Verite V{} with {}", int(chip), byte_size(memory_bytes))};
}

std::string Board::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  out.add_uint32(kMemoryField, memory_bytes);
  out.add_uint32(kChipField, uint32_t(chip));
  return message;
}

Board Board::decode(std::string_view message) {
  Board board;
  for (protozero::pbf_reader in = wire::message(text_bytes(message)); in.next();) {
    if (in.tag_and_type() == wire::varint(kMemoryField)) {
      board.memory_bytes = checked_memory(in.get_uint32());
    } else if (in.tag_and_type() == wire::varint(kChipField)) {
      const uint32_t number = in.get_uint32();
      const std::optional<Chip> chip = chip_named_by(fmt::format("v{}", number));
      if (!chip) throw Error("there is no Verite V{}", number);
      board.chip = *chip;
    } else {
      in.skip();
    }
  }
  return board;
}

}  // namespace glidetrace::redline
