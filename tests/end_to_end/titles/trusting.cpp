// Titles that leave it to the driver to know what they mean. wrapper_test.cpp says what has to come of each.
#include <numeric>

#include "glide3.h"

namespace title {
namespace {

// The number is what the title's GrLfbInfo_t happens to hold.
const Scene kLocksWithOldStruct("locks_with_old_struct", [] {
  start();
  const auto lock_as_found = [](GrLock_t type, GrBuffer_t buffer, GrLfbWriteMode_t mode) {
    GrLfbInfo_t info{sizeof info, nullptr, FxU32(number()), number(), number()};
    require(grLfbLock(type, buffer, mode, GR_ORIGIN_UPPER_LEFT, FXFALSE, &info) != 0, "the lock is granted");
    return info;
  };
  require(pixel(lock_as_found(GR_LFB_READ_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_ANY), 0, 7) == 7,
          "rows count from the top");
  grLfbUnlock(GR_LFB_READ_ONLY, GR_BUFFER_BACKBUFFER);
  pixel(lock_as_found(GR_LFB_WRITE_ONLY, GR_BUFFER_AUXBUFFER, GR_LFBWRITEMODE_ZA16), 6, 5) = 0x1234;
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_AUXBUFFER);
  pixel(lock_as_found(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_565), 5, 5) = kRed565;
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  grBufferSwap(0);
});

const Scene kLongGammaTable("long_gamma_table", [] {
  start();
  std::array<FxU32, 256> ramp{};
  std::iota(ramp.begin(), ramp.end(), 0);
  grLoadGammaTable(ramp.size(), ramp.data(), ramp.data(), ramp.data());
  grBufferSwap(0);
  grBufferClear(0x808080, 0, 0);
  grBufferSwap(0);
});

const Scene kOverstatedGammaTable("overstated_gamma_table", [] {
  start();
  FxU32* ramp = guarded_copy(std::array<FxU32, 32>{})->data();
  grLoadGammaTable(256, ramp, ramp, ramp);
});

// A layout that the driver saved at some time that we have not seen.
const Scene kUnknownLayout("unknown_layout", [] {
  start();
  grVertexLayout(GR_PARAM_PARGB, 0, GR_PARAM_DISABLE);
  triangle(0, 0, kRed);
  std::array<FxU32, 20> saved{};
  grGlideSetVertexLayout(saved.data());
  triangle(0, 0, kRed);
});

const Scene kProbesExtensions("probes_extensions", [] {
  start();
  for (const char* name : {"grStencilOpExt", "grColorCombineExt", "grTextureBufferExt", "txPalToNcc"})
    require(extension(name) == nullptr, "a Voodoo2 lacks it");
});

}  // namespace
}  // namespace title
