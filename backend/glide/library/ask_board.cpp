#include "backend/glide/library/ask_board.h"

#include <algorithm>

#include "format/base/text.h"
#include "format/limits.h"

namespace glidetrace {
namespace {

uint32_t memory_size(uint64_t bytes) {
  return static_cast<uint32_t>(std::clamp<uint64_t>(round_up<uint64_t>(bytes, kMebibyte), kMebibyte, kMaxBoardMemory));
}

uint32_t ask_number(GlideLibrary& library, Selector selector) {
  std::array<uint32_t, 8> values{};  // Not every wrapper minds the size that it is given.
  library.call(Function::grGet, selector, sizeof values[0], values.data());
  return values[0];
}

std::string ask_text(GlideLibrary& library, StringName name) {
  const auto* text = from_slot<const char*>(library.call(Function::grGetString, name));
  return text != nullptr ? text : "";
}

// By the size of the mipmap that the packings differ most on.
TexturePacking ask_packing(GlideLibrary& library) {
  constexpr TextureShape kLongest{0, 8, 3, TexFormat::kRgb565};
  const auto size_under = [&](TexturePacking packing) { return kLongest.memory_required(LevelMask::kBoth, packing); };
  GrTexInfo info{kLongest.to_api(library.api())};
  const auto [small, large, aspect, format] = info.shape;
  uint32_t least = size_under(TexturePacking::kPadded);
  for (const Slot answer : {library.call(Function::grTexCalcMemRequired, small, large, aspect, format),
                            library.call(Function::grTexTextureMemRequired, LevelMask::kBoth, &info)}) {
    if (uint32_t(answer) >= kLongest.level_bytes(0)) least = std::min(least, uint32_t(answer));
  }
  if (least == size_under(TexturePacking::kPadded)) return TexturePacking::kPadded;
  return least >= kLongest.host_bytes() ? TexturePacking::kTight : TexturePacking::kShort;
}

struct Report {
  Board board;  // its chip, extensions and gamma table
  uint64_t tmus = 0;
  uint64_t tmu_bytes = 0;
  uint64_t fb_bytes = 0;
};

Report ask_glide2(GlideLibrary& library) {
  constexpr int32_t kVoodooRush = 1;  // Its part of the union has no revision, so the count comes a word earlier.
  constexpr int32_t kBansheeRevision = 0x1002, kVoodoo3Revision = 0x11002;
  std::array<GrHwConfiguration, 2> answer{};  // A library that was built for three TMUs writes more than one.
  library.call(Function::grSstQueryHardware, answer.data());
  const GrHwConfiguration::Board& first = answer[0].boards[0];
  const int32_t revision = first.type == 0 ? first.fb_revision : 0;
  return {Board::with(revision == kVoodoo3Revision       ? Chip::kVoodoo3
                      : revision == kBansheeRevision     ? Chip::kBanshee
                      : revision > 0 && revision < 0x100 ? Chip::kVoodoo1
                                                         : Chip::kVoodoo2),
          static_cast<uint32_t>(first.type == kVoodooRush ? first.fb_revision : first.tmu_count), 0,
          uint64_t{static_cast<uint32_t>(first.fb_megabytes)} * kMebibyte};
}

// Wrappers' names say little, so one gets the first board that has all that it lists or hands out.
Report ask_glide3(GlideLibrary& library, Asking asking) {
  using enum Extension;
  const std::string name = ask_text(library, StringName::kHardware);
  const std::string list = fmt::format(" {} ", ask_text(library, StringName::kExtension));
  const auto is_named = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  const auto lists = [&](Extension each) {
    return list.find(fmt::format(" {} ", kExtensionNames[size_t(each)])) != std::string::npos;
  };
  const auto hands_out = [&](Function function) {
    return asking == Asking::kThoroughly &&
           library.call(Function::grGetProcAddress, find_signature(Api::kGlide3, function)->name.data()) != 0;
  };
  Chip chip = name == "Voodoo Graphics" ? Chip::kVoodoo1 : Chip::kVoodoo2;
  if (is_named("Voodoo3") || lists(kTexUma) || lists(kTextureBuffer) || hands_out(Function::grTextureBufferExt))
    chip = Chip::kVoodoo3;
  if (is_named("Banshee")) chip = Chip::kBanshee;
  if (is_named("Voodoo5") || lists(kPixExt) || lists(kCombine) || lists(kTexFmt) ||
      ask_number(library, Selector::kMaxTextureSize) > 256)
    chip = Chip::kVoodoo5;
  if (is_named("Voodoo4")) chip = Chip::kVoodoo4;
  Report report{Board::with(chip), ask_number(library, Selector::kTmus), ask_number(library, Selector::kMemoryTmu),
                ask_number(library, Selector::kMemoryFb)};
  for (const Extension each : {kGetGamma, kPointcast, kQuery}) {
    if (lists(each)) report.board.add({each});
  }
  if (report.board.has_one_pool())
    report.fb_bytes = std::max<uint64_t>(report.fb_bytes, ask_number(library, Selector::kMemoryUma));
  const uint32_t gamma_entries = ask_number(library, Selector::kGammaTableEntries);
  if (gamma_entries > 0)
    report.board.gamma_entries = gamma_entries > kVoodooGammaEntries ? kMaxGammaEntries : kVoodooGammaEntries;
  return report;
}

}  // namespace

Board ask_board(GlideLibrary& library, Asking asking) {
  auto [board, tmus, tmu_bytes, fb_bytes] =
      library.api() == Api::kGlide2 ? ask_glide2(library) : ask_glide3(library, asking);
  board.tmus_get_what_is_left = false;
  if (tmus > 0) board.tmu_count = static_cast<int>(std::min<uint64_t>(tmus, kMaxTmus));
  for (uint32_t tmu = 0; tmu < std::min<uint64_t>(std::max<uint64_t>(tmus, 1), kMaxTmus); ++tmu)
    tmu_bytes = std::max<uint64_t>(tmu_bytes, static_cast<uint32_t>(library.call(Function::grTexMaxAddress, tmu)));
  if (tmu_bytes > 0) board.tmu_bytes = memory_size(tmu_bytes);
  if (fb_bytes > 0) board.fb_bytes = memory_size(fb_bytes);
  // Wrappers call themselves a Voodoo Graphics too, but with more memory than one ever had.
  if (board.chip == Chip::kVoodoo1 && std::max(board.tmu_bytes, board.fb_bytes) > 4 * kMebibyte)
    board.chip = Chip::kVoodoo2;
  const TexturePacking packing = ask_packing(library);
  const bool is_aligned = library.api() == Api::kGlide2 || ask_number(library, Selector::kTextureAlign) == 16;
  board.packing =
      packing == TexturePacking::kPadded && board.has_one_pool() && is_aligned ? TexturePacking::kAligned : packing;
  return board;
}

std::string ask_identity(GlideLibrary& library) {
  if (library.api() == Api::kGlide3)
    return fmt::format("{}, {}", ask_text(library, StringName::kHardware), ask_text(library, StringName::kVersion));
  std::array<char, 2 * kVersionSize> version{};
  library.call(Function::grGlideGetVersion, version.data());
  version.back() = 0;
  return version.data();
}

}  // namespace glidetrace
