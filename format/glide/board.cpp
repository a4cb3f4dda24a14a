#include "format/glide/board.h"

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/limits.h"

namespace glidetrace {

Board Board::parse(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> parts = split(lower, ",");
  Board board;
  if (!parts.empty() && parts[0] == chip_name(Chip::kVoodoo1)) {
    board = {Chip::kVoodoo1, 1, 2 * kMebibyte, 2 * kMebibyte};
  } else if (parts.empty() || parts[0] != chip_name(Chip::kVoodoo2)) {
    throw Error("unknown board '{}': name voodoo1 or voodoo2", text);
  }
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::vector<std::string_view> setting = split(part, "=");
    const auto value = setting.size() == 2 ? parse_number(setting[1]) : std::nullopt;
    const auto bounded = static_cast<uint32_t>(std::min<uint64_t>(value.value_or(0), 1024));
    if (value && setting[0] == "tmus") {
      board.tmu_count = static_cast<int>(bounded);
    } else if (value && setting[0] == "tmu-mb") {
      board.tmu_bytes = bounded * kMebibyte;
    } else if (value && setting[0] == "fb-mb") {
      board.fb_bytes = bounded * kMebibyte;
    } else {
      throw Error("unknown board setting '{}': use tmus=N, tmu-mb=N or fb-mb=N", part);
    }
  }
  board.validate();
  return board;
}

std::string Board::to_string() const {
  return fmt::format("{},tmus={},tmu-mb={},fb-mb={}", chip_name(chip), tmu_count, tmu_bytes / kMebibyte,
                     fb_bytes / kMebibyte);
}

void Board::validate() const {
  if (chip != Chip::kVoodoo1 && chip != Chip::kVoodoo2) throw Error("the board has an unknown chip");
  if (tmu_count < 1 || tmu_count > kMaxTmus) throw Error("a board has 1 to {} TMUs, not {}", kMaxTmus, tmu_count);
  if (gamma_entries != kVoodooGammaEntries && gamma_entries != kMaxGammaEntries) {
    throw Error("a board's gamma table has {} or {} entries, not {}", kVoodooGammaEntries, kMaxGammaEntries,
                gamma_entries);
  }
  if (packing > TexturePacking::kShort) throw Error("the board packs its textures in an unknown way");
  for (const uint32_t bytes : {tmu_bytes, fb_bytes}) {
    if (bytes < kMebibyte || bytes > kMaxBoardMemory) {
      throw Error("a board's memories are limited to between 1 and {} MiB each, not {}", kMaxBoardMemory / kMebibyte,
                  bytes / kMebibyte);
    }
  }
}

}  // namespace glidetrace
