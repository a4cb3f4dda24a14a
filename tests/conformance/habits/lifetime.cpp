// How titles start, wait and end.
#include <csignal>
#include <thread>

#include "tests/conformance/habits/habit.h"

namespace title {
namespace {

// Tomb Raider opens a window that is open, and Airfix Dogfighter first asks for a mode that cannot be had.
const Scene kOpenTwice = habit("open-twice", [] {
  constexpr GrScreenResolution_t kUnknown = 0x7F;
  grSstWinClose();
  require(grSstWinOpen(0, kUnknown, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1) == 0,
          "an unknown resolution is refused");
  start();
  start();
  triangle(0, 0, kRed);
  show_and_expect(kRed);
});

// Rayman 2 waits for both edges of the retrace, and others spin on the queue of swaps.
const Scene kPolling = habit("polling", [] {
  for (int frame = 0; frame < 3; ++frame) {
    while (grSstVRetraceOn() == 0) {
    }
    while (grSstVRetraceOn() != 0) {
    }
    for (int i = 0; i < 1000000; ++i) grBufferNumPending();
    triangle(0, 0, kRed);
    grBufferSwap(1);
  }
  expect(20, 20, kRed);
});

const Scene kOtherThread = habit("other-thread", [] {
  std::thread([] { triangle(0, 0, kRed); }).join();
  std::thread([] { show_and_expect(kRed); }).join();
});

// The frame that was shown last has to be in the trace.
void die_of(int signal) {
  constexpr int kLastFrame = 19;
  for (int frame = 0; frame <= kLastFrame; ++frame) {
    triangle(10.F * frame, 0, frame == kLastFrame ? kRed : kGreen);
    grBufferSwap(0);
  }
  expect(10 * kLastFrame + 20, 20, kRed);
  std::raise(signal);
}
const Scene kDiesOfSigsegv = habit("dies-of-sigsegv", [] { die_of(SIGSEGV); });
const Scene kDiesOfSigkill = habit("dies-of-sigkill", [] { die_of(SIGKILL); });

}  // namespace
}  // namespace title
