// What titles assume of the linear frame buffer. Files that are named here are in 3dfx's driver, under glide2x/cvg.
#include <array>

#include "tests/conformance/habits/habit.h"

namespace title {
namespace {

constexpr GrBuffer_t kBack = GR_BUFFER_BACKBUFFER, kFront = GR_BUFFER_FRONTBUFFER;
constexpr GrLock_t kWrite = GR_LFB_WRITE_ONLY, kRead = GR_LFB_READ_ONLY;

void unlock_and_show() {
  grLfbUnlock(kWrite, kBack);
  grBufferSwap(0);
}

// Carmageddon
const Scene kLockAcrossSwaps = habit("lock-across-swaps", [] {
  const GrLfbInfo_t back = lock_lfb(kWrite, kBack);
  for (int frame = 0; frame < 3; ++frame) {
    lfb_pixel(back, 10 + frame, 10) = rgb565(kRed);
    lfb_pixel(back, 50, 50) = rgb565(kGreen);  // the same value in every frame, and so to both buffers
    grBufferSwap(0);
  }
  lfb_pixel(back, 60, 60) = rgb565(kRed);
  grBufferSwap(0);
  grLfbUnlock(kWrite, kBack);
  expect(10, 10, kBlue);
  expect(11, 10, kRed);
  expect(12, 10, kBlue);
  expect(50, 50, kGreen);
  expect(60, 60, kRed);
});

// Carmageddon and Extreme Assault
const Scene kWriteAfterUnlock = habit("write-after-unlock", [] {
  const GrLfbInfo_t back = lock_lfb(kWrite, kBack);
  grLfbUnlock(kWrite, kBack);
  lfb_pixel(back, 30, 40) = rgb565(kRed);
  grBufferSwap(0);
  expect(30, 40, kRed);
});

// BRender does not look at the stride that it is given.
const Scene kFixedStride = habit("fixed-stride", [] {
  GrLfbInfo_t back = lock_lfb(kWrite, kBack);
  back.strideInBytes = 2048;
  lfb_pixel(back, kWidth - 1, kHeight - 1) = rgb565(kRed);
  unlock_and_show();
  expect(kWidth - 1, kHeight - 1, kRed);
});

// So no value can serve to mark a pixel as not written.
const Scene kEveryColorValue = habit("every-color-value", [] {
  const GrLfbInfo_t back = lock_lfb(kWrite, kBack);
  for (int value = 0; value <= 0xFFFF; ++value) {
    lfb_pixel(back, value % 512, value / 512) = uint16_t(value);
    expect_565(value % 512, value / 512, uint16_t(value));
  }
  unlock_and_show();
  expect(512, 0, kBlue);
});

// Pyl and Bio F.R.E.A.K.S. take two read locks in one frame.
const Scene kFreshReads = habit("fresh-reads", [] {
  for (const GrColor_t color : {kRed, kGreen}) {
    triangle(0, 0, color);
    require(lfb_pixel(lock_lfb(kRead, kBack), 20, 20) == rgb565(color), "a read lock shows the last triangle");
    grLfbUnlock(kRead, kBack);
  }
  show_and_expect(kGreen);
});

// Diablo II's films, and Xorg's glide driver
const Scene kVideoWithoutSwap = habit("video-without-swap", [] {
  for (const GrColor_t color : {kRed, kGreen}) {
    const GrLfbInfo_t front = lock_lfb(kWrite, kFront, GR_LFBWRITEMODE_8888);
    for (int y = 0; y < 32; ++y) {
      for (int x = 0; x < 32; ++x) lfb_pixel<uint32_t>(front, x, y) = color;
    }
    grLfbUnlock(kWrite, kFront);
  }
  expect(31, 31, kGreen);
  expect(32, 31, kBlue);
});

// DOS titles ask for the address once, and keep to it under later locks. In glfb.c, both types of lock give the same.
const Scene kSavedReadPointer = habit("saved-read-pointer", [] {
  const GrLfbInfo_t saved = lock_lfb(kRead, kBack);
  grLfbUnlock(kRead, kBack);
  lock_lfb(kWrite, kBack);
  lfb_pixel(saved, 10, 10) = rgb565(kRed);
  unlock_and_show();
  expect(10, 10, kRed);
});

// The green of this background is less than one step of 555 from the black that is written over it.
const Scene k555OverDark = habit("lfb-555-over-dark", [] {
  constexpr GrColor_t kDark = 0x000400;
  grBufferClear(kDark, 0, 0);
  lfb_pixel(lock_lfb(kWrite, kBack, GR_LFBWRITEMODE_555), 10, 10) = 0;
  unlock_and_show();
  expect(10, 10, kBlack);
  expect(11, 10, kDark);
});

// Future Cop takes the last picture for its menu after it has closed the window, and glfb.c never asks whether one is
// open. What is read is up to the chip.
const Scene kReadAfterClose = habit("read-after-close", [] {
  triangle(0, 0, kRed);
  show_and_expect(kRed);
  grSstWinClose();
  [[maybe_unused]] const uint16_t any = lfb_pixel(lock_lfb(kRead, kFront), 20, 20);
  grLfbUnlock(kRead, kFront);
});

// A flight simulator paints its cockpit first, at the nearest depth, and some of it in the colour that is there
// already. By chapter 11 of the guide, writes through the pipeline take grLfbConstantDepth and are depth buffered.
const Scene kCockpitDepth = habit("cockpit-depth", [] {
  use_depth_buffer(GR_DEPTHBUFFER_ZBUFFER, GR_CMP_GREATER);
  grBufferClear(kBlack, 0, 0);
  grLfbConstantDepth(0xFFFF);
  const GrLfbInfo_t back = lock_lfb(kWrite, kBack, GR_LFBWRITEMODE_565, GR_ORIGIN_UPPER_LEFT, FXTRUE);
  lfb_pixel(back, 10, 10) = rgb565(kGreen);
  lfb_pixel(back, 11, 10) = rgb565(kBlack);
  grLfbUnlock(kWrite, kBack);
  std::array scenery = {corner(0, 0, kRed), corner(100, 0, kRed), corner(0, 100, kRed)};
  for (Vertex& v : scenery) v.ooz = 1000;
  draw(scenery[0], scenery[1], scenery[2]);
  grBufferSwap(0);
  expect(10, 10, kGreen);
  expect(11, 10, kBlack);
  expect(12, 10, kRed);
});

}  // namespace
}  // namespace title
