#include "format/glide/board.h"

#include <fmt/format.h>

#include <algorithm>
#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {
namespace board_field {
constexpr uint32_t kChip = 1, kTmuCount = 2, kTmuBytes = 3, kFbBytes = 4, kGammaEntries = 5, kPacking = 6,
                   kExtensions = 7, kTmusGetWhatIsLeft = 8, kSubtractsDither = 9;
}
}  // namespace

std::optional<Extension> extension_for(Api api, Function function) {
  switch (where_is(api, function)) {
    case Where::kGlide211: return Extension::kGlide211;
    case Where::kPixExt: return Extension::kPixExt;
    case Where::kCombine: return Extension::kCombine;
    case Where::kTextureBuffer: return Extension::kTextureBuffer;
    case Where::kGetGamma: return Extension::kGetGamma;
    case Where::kPointcast: return Extension::kPointcast;
    case Where::kQuery: return Extension::kQuery;
    case Where::kPartialRows: return Extension::kPartialRows;
    default: return std::nullopt;
  }
}

bool Board::offers(Api api, Function function) const {
  const std::optional<Extension> needed = extension_for(api, function);
  return find_signature(api, function) != nullptr && (!needed || has(*needed));
}

Board Board::with(Chip chip) {
  using enum Extension;
  if (chip == Chip::kVoodoo1) return {chip, 1, 2 * kMebibyte, 2 * kMebibyte};
  if (chip == Chip::kVoodoo2) return {};
  const int tmus = chip == Chip::kBanshee ? 1 : 2;
  const uint32_t pool = (chip >= Chip::kVoodoo4 ? 32 : 16) * kMebibyte;
  Board board{chip, tmus, pool / tmus, pool, kMaxGammaEntries, TexturePacking::kAligned};
  board.tmus_get_what_is_left = true;
  board.add({kTexUma, kTextureBuffer, kGetGamma, kPointcast, kQuery, kPartialRows});
  if (chip >= Chip::kVoodoo4) board.add({kPixExt, kCombine, kTexFmt});
  return board;
}

Board Board::parse(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> parts = split(lower, ",");
  const auto* name = std::find(kChipNames.begin(), kChipNames.end(), parts.empty() ? "" : parts[0]);
  if (name == kChipNames.end()) throw Error("unknown board '{}': name one of {}", text, fmt::join(kChipNames, ", "));
  Board board = with(static_cast<Chip>(name - kChipNames.begin() + 1));
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::vector<std::string_view> setting = split(part, "=");
    const auto value = setting.size() == 2 ? parse_number(setting[1]) : std::nullopt;
    const auto bounded = static_cast<uint32_t>(std::min<uint64_t>(value.value_or(0), 1024));
    if (value && setting[0] == "tmus") {
      board.tmu_count = static_cast<int>(bounded);
    } else if (value && setting[0] == "tmu-mb") {
      board.tmu_bytes = bounded * kMebibyte;
      board.tmus_get_what_is_left = false;
    } else if (value && setting[0] == "fb-mb") {
      board.fb_bytes = bounded * kMebibyte;
    } else if (setting.size() == 2 && setting[0] == "dither" && (setting[1] == "4x4" || setting[1] == "2x2")) {
      board.subtracts_dither = setting[1] == "4x4";
    } else {
      throw Error("unknown board setting '{}': use tmus=N, tmu-mb=N, fb-mb=N or dither=4x4", part);
    }
  }
  if (board.tmus_get_what_is_left)
    board.tmu_bytes = std::max<uint32_t>(board.fb_bytes / std::max(board.tmu_count, 1), kMebibyte);
  board.validate();
  return board;
}

std::string Board::to_string() const {
  return fmt::format("{},tmus={}{},fb-mb={}{}", chip_name(chip), tmu_count,
                     tmus_get_what_is_left ? "" : fmt::format(",tmu-mb={}", tmu_bytes / kMebibyte),
                     fb_bytes / kMebibyte, subtracts_dither ? ",dither=4x4" : "");
}

std::string Board::phrase() const {
  const std::string_view name = chip_name(chip);
  return fmt::format("a {}{} with {} {} {}{}", chip == Chip::kBanshee ? 'B' : 'V', name.substr(1),
                     counted(uint64_t(tmu_count), "TMU"), tmus_get_what_is_left ? "and" : "of",
                     byte_size(tmus_get_what_is_left ? fb_bytes : tmu_bytes),
                     has(Extension::kGlide211) ? ", through Glide 2.11" : "");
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
  if (extensions != 0) out.add_uint32(board_field::kExtensions, extensions);
  if (tmus_get_what_is_left) out.add_bool(board_field::kTmusGetWhatIsLeft, true);
  if (subtracts_dither) out.add_bool(board_field::kSubtractsDither, true);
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
      case wire::varint(board_field::kExtensions): board.extensions = in.get_uint32(); break;
      case wire::varint(board_field::kTmusGetWhatIsLeft): board.tmus_get_what_is_left = in.get_uint32() != 0; break;
      case wire::varint(board_field::kSubtractsDither): board.subtracts_dither = in.get_uint32() != 0; break;
      default: in.skip();
    }
  }
  board.validate();
  return board;
}

void Board::validate() const {
  if (chip < Chip::kVoodoo1 || chip > Chip::kVoodoo5) throw Error("the board has an unknown chip");
  if (extensions >> kExtensionNames.size() != 0) throw Error("the board has an unknown extension");
  if (!has_one_pool() && (tmus_get_what_is_left || has(Extension::kTexUma) || has(Extension::kTextureBuffer)))
    throw Error("a {} does not have its textures and buffers in one memory", chip_name(chip));
  if (tmu_count < 1 || tmu_count > kMaxTmus) throw Error("a board has 1 to {} TMUs, not {}", kMaxTmus, tmu_count);
  if (gamma_entries != kVoodooGammaEntries && gamma_entries != kMaxGammaEntries) {
    throw Error("a board's gamma table has {} or {} entries, not {}", kVoodooGammaEntries, kMaxGammaEntries,
                gamma_entries);
  }
  if (packing > TexturePacking::kAligned) throw Error("the board packs its textures in an unknown way");
  for (const uint32_t bytes : {tmu_bytes, fb_bytes}) {
    if (bytes < kMebibyte || bytes > kMaxBoardMemory) {
      throw Error("a board's memories are limited to between 1 and {} MiB each, not {}", kMaxBoardMemory / kMebibyte,
                  bytes / kMebibyte);
    }
  }
}

}  // namespace glidetrace
