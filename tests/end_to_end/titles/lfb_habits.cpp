// Titles that know the LFB to be one window. Each leaves red at (5, 5); habits_test.cpp says what else.
#include "glide3.h"

namespace title::lfb {
namespace {

constexpr GrBuffer_t kBack = GR_BUFFER_BACKBUFFER, kFront = GR_BUFFER_FRONTBUFFER, kAux = GR_BUFFER_AUXBUFFER;
constexpr GrLock_t kWrite = GR_LFB_WRITE_ONLY, kRead = GR_LFB_READ_ONLY;

template <class Use>
void under_lock(GrLock_t type, GrBuffer_t buffer, Use use) {
  use(lock(type, buffer, GR_ORIGIN_UPPER_LEFT, GR_LFBWRITEMODE_ANY));
  grLfbUnlock(type, buffer);
}

GrLfbInfo_t pointer_of(GrLock_t type, GrBuffer_t buffer) {
  GrLfbInfo_t saved{};
  under_lock(type, buffer, [&](const GrLfbInfo_t& info) { saved = info; });
  return saved;
}

GrLfbInfo_t lock_in(GrLfbWriteMode_t mode, FxBool pipeline = FXFALSE) {
  return lock(kWrite, kBack, GR_ORIGIN_UPPER_LEFT, mode, pipeline);
}

void unlock_and_show() {
  grLfbUnlock(kWrite, kBack);
  grBufferSwap(0);
}

const Scene kOneAddress("one_address", [] {
  start();
  const GrLfbInfo_t saved = pointer_of(kRead, kFront);
  for (const GrLock_t type : {kWrite, kRead}) {
    for (const GrBuffer_t buffer : {kBack, kAux, kFront})
      require(pointer_of(type, buffer).lfbPtr == saved.lfbPtr, "every lock gives the same address");
  }
  under_lock(kWrite, kBack, [&](const GrLfbInfo_t&) { pixel(saved, 5, 5) = kRed565; });
  grBufferSwap(0);
});

const Scene kReadsThroughOldPointer("reads_through_old_pointer", [] {
  start();
  const GrLfbInfo_t saved = pointer_of(kWrite, kBack);
  triangle(0, 0, kGreen);
  grBufferSwap(0);
  grBufferClear(kBlue, 0, 0);
  under_lock(kRead, kFront,
             [&](const GrLfbInfo_t&) { require(pixel(saved, 5, 5) == kGreen565, "it shows the front"); });
  require(pixel(saved, 5, 5) == kGreen565, "it still shows the front");
  pixel(saved, 5, 5) = kRed565;  // to the buffer of the last write lock
  grBufferSwap(0);
});

const Scene kRestoresSavedScreen("restores_saved_screen", [] {
  start();
  triangle(0, 0, kRed);
  grBufferSwap(0);
  grBufferClear(kBlue, 0, 0);
  uint16_t saved = 0;
  under_lock(kRead, kFront, [&](const GrLfbInfo_t& info) { saved = pixel(info, 5, 5); });
  under_lock(kWrite, kBack, [&](const GrLfbInfo_t& info) { pixel(info, 5, 5) = saved; });
  grBufferSwap(0);
});

// Both pixels are one step of green from what is written over them.
const Scene k555OverNearlyTheSame("555_over_nearly_the_same", [] {
  start();
  under_lock(kWrite, kBack, [](const GrLfbInfo_t& info) {
    pixel(info, 5, 5) = kRed565 | 0x20;
    pixel(info, 6, 5) = 0x20;
  });
  const GrLfbInfo_t back = lock_in(GR_LFBWRITEMODE_555);
  pixel(back, 5, 5) = 0x7C00;
  pixel(back, 6, 5) = 0;
  unlock_and_show();
});

const Scene kOwnColourAtConstantDepth("own_colour_at_constant_depth", [] {
  start();
  grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
  grDepthBufferFunction(GR_CMP_ALWAYS);
  grDepthMask(FXTRUE);
  grBufferClear(kBlue, 0, 0xFFFF);
  grLfbConstantDepth(0);
  pixel(lock_in(GR_LFBWRITEMODE_565, FXTRUE), 6, 5) = kBlue565;
  grLfbUnlock(kWrite, kBack);
  grDepthBufferFunction(GR_CMP_LESS);
  triangle(0, 0, kRed);
  grBufferSwap(0);
});

// 16 added to itself is more than 31, and blending starts only under the lock.
const Scene kOwnColourBlended("own_colour_blended", [] {
  start();
  grBufferClear(0x800000, 0, 0);
  const GrLfbInfo_t back = lock_in(GR_LFBWRITEMODE_565, FXTRUE);
  grAlphaBlendFunction(GR_BLEND_ONE, GR_BLEND_ONE, GR_BLEND_ONE, GR_BLEND_ZERO);
  pixel(back, 5, 5) = 0x8000;
  unlock_and_show();
});

// As a software fallback does: depth, then colour, a span at a time. With `keeps_pointer`, at the first address.
void spans(bool keeps_pointer) {
  constexpr uint16_t kSpans = 200;
  start();
  const GrLfbInfo_t first = pointer_of(kRead, kBack);
  for (uint16_t y = 0; y < kSpans; ++y) {
    const auto at = [&](const GrLfbInfo_t& info) -> volatile uint16_t& {
      return pixel(keeps_pointer ? first : info, 5, y);
    };
    under_lock(kWrite, kAux, [&](const GrLfbInfo_t& info) { at(info) = y; });
    under_lock(kRead, kBack, [&](const GrLfbInfo_t& info) { require(at(info) == kBlue565, "colour is untouched"); });
    under_lock(kWrite, kBack, [&](const GrLfbInfo_t& info) { at(info) = kRed565; });
  }
  for (uint16_t y = 0; y < kSpans; ++y) {
    uint16_t depth = 0;
    uint16_t color = 0;
    grLfbReadRegion(kAux, 5, y, 1, 1, 2, &depth);
    grLfbReadRegion(kBack, 5, y, 1, 1, 2, &color);
    require(depth == y && color == kRed565, "each write went to the buffer of its lock");
  }
  grBufferSwap(0);
}
const Scene kSpans("spans", [] { spans(false); });
const Scene kSpansAtFirstAddress("spans_at_first_address", [] { spans(true); });

// Far more locks than are each looked at, among calls that depend on what was stored under them.
const Scene kBurstAmongCalls("burst_among_calls", [] {
  start();
  const auto store = [](size_t x, size_t y, uint16_t value) {
    under_lock(kWrite, kBack, [&](const GrLfbInfo_t& info) { pixel(info, x, y) = value; });
  };
  for (size_t y = 0; y < 100; ++y) store(100, y, kGreen565);
  store(6, 5, kBlue565 - 1);
  triangle(0, 0, kGreen);
  store(5, 5, kRed565);
  under_lock(kRead, kFront, [](const GrLfbInfo_t& info) { require(pixel(info, 5, 5) == 0, "the front is untouched"); });
  store(200, 0, 0x0180);  // Dithering would change this green on some pixels.
  store(201, 0, 0x0180);
  grDitherMode(GR_DITHER_2x2);
  std::array<uint16_t, 2> read{};
  grLfbReadRegion(kBack, 200, 0, 2, 1, 4, read.data());
  require(read[0] == 0x0180 && read[1] == 0x0180, "stores keep the dither mode of their time");
  for (FxU32 y = 0; y < 100; ++y) {
    grLfbReadRegion(kBack, 100, y, 1, 1, 2, read.data());
    require(read[0] == kGreen565, "no store is lost");
  }
  grBufferSwap(0);
});

const Scene kReadsAfterClose("reads_after_close", [] {
  const GrContext_t context = start();
  triangle(0, 0, kRed);
  grBufferSwap(0);
  grSstWinClose(context);
  under_lock(kRead, kFront,
             [](const GrLfbInfo_t& info) { require(pixel(info, 5, 5) == kRed565, "it is still there"); });
});

// Every value, through a pipeline under which no pixel is of no use to write.
const Scene kEveryValueWithDepth("every_value_with_depth", [] {
  start();
  grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
  grDepthBufferFunction(GR_CMP_ALWAYS);
  grDepthMask(FXTRUE);
  const GrLfbInfo_t back = lock_in(GR_LFBWRITEMODE_565, FXTRUE);
  for (size_t y = 0; y < 480; ++y) {
    for (size_t x = 0; x < 512; ++x) pixel(back, x, y) = static_cast<uint16_t>(y * 512 + x);
  }
  unlock_and_show();
});

}  // namespace
}  // namespace title::lfb
