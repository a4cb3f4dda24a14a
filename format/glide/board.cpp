#include "format/glide/board.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {
namespace board_field {
constexpr uint32_t kChip = 1, kTmuCount = 2, kTmuBytes = 3, kFbBytes = 4, kGammaEntries = 5, kPacking = 6;
}
}  // namespace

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

std::string Board::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  out.add_uint32(board_field::kChip, static_cast<uint32_t>(chip));
  out.add_int32(board_field::kTmuCount, tmu_count);
  out.add_uint32(board_field::kTmuBytes, tmu_bytes);
  out.add_uint32(board_field::kFbBytes, fb_bytes);
  if (gamma_entries != Board().gamma_entries) out.add_uint32(board_field::kGammaEntries, gamma_entries);
  if (packing != Board().packing) out.add_enum(board_field::kPacking, static_cast<int32_t>(packing));
  return message;
}

Board Board::decode(std::string_view message) {
  Board board;
  for (protozero::pbf_reader in = wire::message(text_bytes(message)); in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(board_field::kChip): board.chip = static_cast<Chip>(std::min(in.get_uint32(), 255U)); break;
      case wire::varint(board_field::kTmuCount): board.tmu_count = in.get_int32(); break;
      case wire::varint(board_field::kTmuBytes): board.tmu_bytes = in.get_uint32(); break;
      case wire::varint(board_field::kFbBytes): board.fb_bytes = in.get_uint32(); break;
      case wire::varint(board_field::kGammaEntries): board.gamma_entries = in.get_uint32(); break;
      case wire::varint(board_field::kPacking):
        board.packing = static_cast<TexturePacking>(std::min(in.get_uint32(), 255U));
        break;
      default: in.skip();
    }
  }
  board.validate();
  return board;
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
