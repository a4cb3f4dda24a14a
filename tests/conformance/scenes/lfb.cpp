// Writes to the linear frame buffer, under a lock and by region.
#include "tests/conformance/scenes/grid.h"

namespace title {
namespace {

// The pattern has gaps, where what was there has to survive, and rows of all zeros and all ones.
void write_locked(Cell cell, GrLfbWriteMode_t mode, GrOriginLocation_t origin = GR_ORIGIN_UPPER_LEFT,
                  FxBool pipeline = FXFALSE) {
  const GrLfbInfo_t lfb = lock_lfb(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, mode, origin, pipeline);
  for (int y = 8; y < 40; ++y) {
    const uint32_t extreme = y % 4 == 1 ? 0 : 0xFFFFFFFF;
    const uint32_t value = y % 2 == 1 ? extreme : rng.bits();
    for (int x = cell.x + 7; x < cell.x + 72; ++x) {
      if ((x + y) % 9 == 0) continue;
      if (mode < GR_LFBWRITEMODE_888) {
        lfb_pixel<uint16_t>(lfb, x, cell.y + y) = uint16_t(value);
      } else {
        lfb_pixel<uint32_t>(lfb, x, cell.y + y) = value;
      }
    }
  }
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
}

void lfb_modes() {
  constexpr std::array kModes = {GR_LFBWRITEMODE_565,       GR_LFBWRITEMODE_555,       GR_LFBWRITEMODE_1555,
                                 GR_LFBWRITEMODE_888,       GR_LFBWRITEMODE_8888,      GR_LFBWRITEMODE_565_DEPTH,
                                 GR_LFBWRITEMODE_555_DEPTH, GR_LFBWRITEMODE_1555_DEPTH};
  backdrop();
  grDitherMode(GR_DITHER_DISABLE);
  for (const Cell cell : kCells) write_locked(cell, kModes[cell.index % kModes.size()]);
}
const Scene kLfbModes = still("lfb-modes", lfb_modes);
const Scene kLfbModesAbgr = still("lfb-modes-abgr", lfb_modes, GR_COLORFORMAT_ABGR);

const Scene kLfbOriginAndDither = still("lfb-origin-and-dither", [] {
  backdrop();
  for (const Cell cell : kCells) {
    const bool left_half = cell.x < kWidth / 2;
    grDitherMode(left_half ? cell.index % 3 : GR_DITHER_DISABLE);
    write_locked(cell, rng.pick({GR_LFBWRITEMODE_565, GR_LFBWRITEMODE_555, GR_LFBWRITEMODE_888, GR_LFBWRITEMODE_8888}),
                 left_half ? GR_ORIGIN_UPPER_LEFT : GR_ORIGIN_LOWER_LEFT);
  }
});

const Scene kLfbPipeline = still("lfb-pipeline", [] {
  use_depth_buffer(GR_DEPTHBUFFER_ZBUFFER, GR_CMP_ALWAYS);
  backdrop();
  for (const Cell cell : kCells) {
    grDepthBufferFunction(cell.index % 4 == 0 ? GR_CMP_LESS : GR_CMP_ALWAYS);
    grLfbConstantDepth(20000 + rng.below(20000));
    grLfbConstantAlpha(rng.below(256));
    blend_by_alpha(cell.index % 4 == 1);
    grChromakeyMode(cell.index % 4 == 2 ? GR_CHROMAKEY_ENABLE : GR_CHROMAKEY_DISABLE);
    grChromakeyValue(0);
    write_locked(cell, rng.pick({GR_LFBWRITEMODE_565, GR_LFBWRITEMODE_8888}), GR_ORIGIN_UPPER_LEFT, FXTRUE);
  }
});

const Scene kLfbRegions = still("lfb-regions", [] {
  constexpr int kRows = 40, kWordsInRow = 48, kStride = 4 * kWordsInRow;
  backdrop();
  grDitherMode(GR_DITHER_DISABLE);
  for (const Cell cell : kCells) {
    std::array<uint32_t, size_t{kRows} * kWordsInRow> image{};
    for (size_t i = 0; i < image.size(); ++i) image[i] = i % 6 == 0 ? rng.bits() : image[i - 1];
    const GrLfbSrcFmt_t format = rng.pick({GR_LFB_SRC_FMT_565, GR_LFB_SRC_FMT_555, GR_LFB_SRC_FMT_1555,
                                           GR_LFB_SRC_FMT_888, GR_LFB_SRC_FMT_8888, GR_LFB_SRC_FMT_565_DEPTH});
    const int x = cell.x + 1 + rng.below(20);
    const int width = 30 + rng.below(18);
    if (cell.index % 4 == 3) {
      // A copy of part of the picture, so that the frame depends on what was read.
      grLfbReadRegion(GR_BUFFER_BACKBUFFER, 2 * rng.below(280), 40, 40, kRows, kStride, image.data());
      write_back_region(x, cell.y + 20, GR_LFB_SRC_FMT_565, 40, kRows, kStride, image.data());
    } else {
      write_back_region(x, cell.y + 20, format, width, kRows, kStride, image.data());
    }
  }
});

}  // namespace
}  // namespace title
