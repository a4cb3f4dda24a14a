#include "overlay.h"

#include <glide.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "geometry.h"

namespace temple {
namespace {

constexpr std::string_view kLetters = "0123456789ACDEFGILMRT";

// Seven rows of five dots, a byte a row, from the top.
constexpr std::array<uint64_t, kLetters.size()> kShapes = {
    0x0E11131519110E, 0x040C040404040E, 0x0E11010608101F, 0x1E01010E01011E, 0x02060A121F0202, 0x1F101E0101110E,
    0x0608101E11110E, 0x1F010204080808, 0x0E11110E11110E, 0x0E11110F01020C, 0x0E11111F111111, 0x0E11101010110E,
    0x1E11111111111E, 0x1F10101E10101F, 0x1F10101E101010, 0x0E11101711110F, 0x0E04040404040E, 0x1010101010101F,
    0x111B1515111111, 0x1E11111E141211, 0x1F040404040404};

constexpr int kDot = 2;
constexpr int kAdvance = 7 * kDot;
constexpr int kMargin = 16;

void write_text(const GrLfbInfo_t& lfb, int left, int top, std::string_view text, uint16_t color) {
  for (const char letter : text) {
    const size_t index = kLetters.find(letter);
    const uint64_t shape = index == std::string_view::npos ? 0 : kShapes.at(index);
    for (int y = 0; y < 7 * kDot; ++y) {
      auto* row = static_cast<uint16_t*>(lfb.lfbPtr) + static_cast<size_t>(top + y) * lfb.strideInBytes / 2;
      for (int x = 0; x < 5 * kDot; ++x) {
        if ((shape >> (8 * (6 - y / kDot) + 4 - x / kDot) & 1) != 0) row[left + x] = color;
      }
    }
    left += kAdvance;
  }
}

}  // namespace

void draw_overlay(int frame) {
  GrLfbInfo_t lfb{};
  lfb.size = sizeof lfb;
  if (grLfbLock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_565, GR_ORIGIN_UPPER_LEFT, FXFALSE, &lfb) ==
      FXFALSE)
    return;
  const std::string counter = "FRAME " + std::to_string(frame);
  for (const int shadow : {1, 0}) {
    write_text(lfb, kMargin + shadow, kMargin + shadow, "GLIDETRACE", shadow == 1 ? 0 : 0xFEB0);
    write_text(lfb, kWidth - kMargin - kAdvance * static_cast<int>(counter.size()) + shadow, kMargin + shadow, counter,
               shadow == 1 ? 0 : 0xC61F);
  }
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
}

}  // namespace temple
