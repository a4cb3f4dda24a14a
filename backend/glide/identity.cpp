#include "backend/glide/identity.h"

#include <fmt/format.h>

#include <algorithm>

namespace glidetrace {
namespace {

// Titles look for a name with a space on either side, though the Voodoo2's driver has none at the ends.
std::string extension_list(const Board& board) {
  using enum Extension;
  if (board.chip == Chip::kVoodoo1) return " ";
  if (board.chip == Chip::kVoodoo2) return "CHROMARANGE TEXCHROMA TEXMIRROR PALETTE6666 FOGCOORD RESOLUTION";
  std::string list = " CHROMARANGE TEXCHROMA TEXMIRROR PALETTE6666 FOGCOORD GETREGISTRY ALPHAFOG ";
  for (const Extension each : {kTexUma, kTextureBuffer, kGetGamma, kPointcast, kQuery, kPixExt, kCombine, kTexFmt}) {
    if (board.has(each)) list += fmt::format("{} ", kExtensionNames[static_cast<size_t>(each)]);
  }
  return list;
}

}  // namespace

std::string board_string(const Board& board, StringName name) {
  constexpr std::array kHardware{"Voodoo Graphics", "Voodoo2",      "Voodoo Banshee (tm)",
                                 "Voodoo3 (tm)",    "Voodoo4 (tm)", "Voodoo5 5500 (tm)"};
  switch (name) {
    case StringName::kExtension: return extension_list(board);
    case StringName::kHardware: return kHardware[static_cast<size_t>(board.chip) - 1];
    case StringName::kRenderer: return "Glide";
    case StringName::kVendor: return board.has_one_pool() ? "3dfx Interactive" : "3Dfx Interactive";
    case StringName::kVersion: return board.has_one_pool() ? "3.10.00.0658" : "3.03";
  }
  return "ERROR";
}

uint32_t fb_revision(const Board& board, Api api) {
  constexpr std::array<uint32_t, 6> kToGlide2{2, 0x104, 0x1002, 0x11002, 0x11002, 0x11002};
  constexpr std::array<uint32_t, 6> kToGlide3{2, 0x104, 0x1000, 0x11100, 0, 0};
  return (api == Api::kGlide2 ? kToGlide2 : kToGlide3)[static_cast<size_t>(board.chip) - 1];
}

uint32_t tmu_revision(const Board& board, Api api) {
  if (board.has_one_pool()) return api == Api::kGlide2 ? 1 : fb_revision(board, api);
  return board.chip == Chip::kVoodoo1 ? 1 : 4;
}

// To Glide 2 titles, which know no other, every board is a Voodoo Graphics, and a pool has 2 MB for each TMU.
GrHwConfiguration hardware(const Board& board, Api api) {
  constexpr std::array kGlide3Types{0, 3, 4, 5, 6, 6};
  const auto megabytes = [](uint32_t bytes) { return static_cast<int32_t>(bytes / kMebibyte); };
  const int32_t tmu_megabytes = board.tmus_get_what_is_left ? 2 : megabytes(board.tmu_bytes);
  GrHwConfiguration result{.board_count = 1};
  GrHwConfiguration::Board& first = result.boards[0];
  first.type = api == Api::kGlide2 ? 0 : kGlide3Types[static_cast<size_t>(board.chip) - 1];
  first.fb_megabytes =
      std::max(megabytes(board.fb_bytes) - (board.tmus_get_what_is_left ? tmu_megabytes * board.tmu_count : 0), 1);
  first.fb_revision = static_cast<int32_t>(fb_revision(board, api));
  first.tmu_count = board.tmu_count;
  std::fill_n(first.tmus.begin(), std::min<size_t>(board.tmu_count, first.tmus.size()),
              GrHwConfiguration::Tmu{int32_t(tmu_revision(board, api)), tmu_megabytes});
  return result;
}

}  // namespace glidetrace
