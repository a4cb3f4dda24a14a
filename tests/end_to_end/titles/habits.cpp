// Things that titles do to Glide. Most leave red at (5, 5) of their last frame; habits_test.cpp says what else.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include <cerrno>
#include <cfenv>
#include <csetjmp>
#include <csignal>
#include <cstdlib>
#include <limits>
#include <thread>
#include <vector>

#include "glide3.h"

namespace title {
namespace {

constexpr GrBuffer_t kBack = GR_BUFFER_BACKBUFFER, kFront = GR_BUFFER_FRONTBUFFER;
constexpr GrLock_t kWrite = GR_LFB_WRITE_ONLY, kRead = GR_LFB_READ_ONLY;

void show_red() {
  triangle(0, 0, kRed);
  grBufferSwap(0);
}

GrLfbInfo_t lock_and_unlock() {
  const GrLfbInfo_t info = lock(kWrite, kBack);
  grLfbUnlock(kWrite, kBack);
  return info;
}

// LFB pointers

const Scene kStoreDrawStore("store_draw_store", [] {
  start();
  const GrLfbInfo_t back = lock(kWrite, kBack);
  pixel(back, 6, 5) = kRed565;
  triangle(0, 0, kGreen);
  pixel(back, 5, 5) = kRed565;
  grBufferSwap(0);
});

const Scene kStoreAgainAfterDraw("store_again_after_draw", [] {
  start();
  const GrLfbInfo_t back = lock(kWrite, kBack);
  pixel(back, 5, 5) = kRed565;
  triangle(0, 0, kGreen);
  pixel(back, 5, 5) = kRed565;
  grBufferSwap(0);
});

const Scene kStoreAroundClear("store_around_clear", [] {
  start();
  const GrLfbInfo_t back = lock_and_unlock();
  pixel(back, 5, 5) = kRed565;
  pixel(back, 6, 5) = kRed565;
  grBufferClear(kGreen, 0, 0);
  pixel(back, 5, 5) = kRed565;
  grBufferSwap(0);
});

const Scene kReadWhatWasStored("read_what_was_stored", [] {
  start();
  triangle(0, 0, kGreen);
  const GrLfbInfo_t from = lock(kRead, kBack);
  const GrLfbInfo_t to = lock(kWrite, kBack);
  require(pixel(from, 5, 5) == kGreen565, "the read lock shows the triangle");
  pixel(to, 100, 100) = kRed565;
  pixel(to, 5, 5) = pixel(from, 100, 100);
  grLfbUnlock(kRead, kBack);
  grLfbUnlock(kWrite, kBack);
  grBufferSwap(0);
});

const Scene kCopyFromFront("copy_from_front", [] {
  start();
  show_red();
  grBufferClear(kGreen, 0, 0);
  const GrLfbInfo_t from = lock(kRead, kFront);
  pixel(lock(kWrite, kBack), 5, 5) = pixel(from, 5, 5);
  grBufferSwap(0);
});

const Scene kReadRegionAfterStore("read_region_after_store", [] {
  start();
  pixel(lock_and_unlock(), 9, 9) = kRed565;
  uint16_t read = 0;
  grLfbReadRegion(kBack, 9, 9, 1, 1, 2, &read);
  grLfbWriteRegion(kBack, 5, 5, GR_LFB_SRC_FMT_565, 1, 1, FXFALSE, 2, &read);
  grBufferSwap(0);
});

const Scene kStoreOffScreen("store_off_screen", [] {
  start();
  const GrLfbInfo_t back = lock(kWrite, kBack, GR_ORIGIN_LOWER_LEFT);
  pixel(back, 1023, 1023) = kGreen565;
  pixel(back, 646, 473) = kGreen565;
  pixel(back, 5, 474) = kRed565;
  grBufferSwap(0);
});

const Scene kStoreDepth("store_depth", [] {
  start();
  grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
  grDepthMask(FXTRUE);
  grBufferClear(kBlue, 0, 0xFFFF);
  pixel(lock(kWrite, GR_BUFFER_AUXBUFFER, GR_ORIGIN_UPPER_LEFT, GR_LFBWRITEMODE_ZA16), 6, 5) = 0;
  grDepthBufferFunction(GR_CMP_LESS);
  show_red();
});

const Scene kStateBetweenStores("state_between_stores", [] {
  start();
  const GrLfbInfo_t back = lock(kWrite, kBack, GR_ORIGIN_UPPER_LEFT, GR_LFBWRITEMODE_565, FXTRUE);
  pixel(back, 5, 5) = kRed565;
  grClipWindow(100, 100, 200, 200);
  pixel(back, 6, 5) = kRed565;
  grBufferSwap(0);
});

const Scene kPointerOutlivesGlide("pointer_outlives_glide", [] {
  const GrContext_t context = start(GR_RESOLUTION_800x600);
  const GrLfbInfo_t back = lock_and_unlock();
  grSstWinClose(context);
  grGlideShutdown();
  pixel(back, 6, 5) = kGreen565;
  start();
  pixel(back, 5, 5) = kRed565;
  grBufferSwap(0);
});

const Scene kChangesResolution("changes_resolution", [] {
  const GrContext_t menu = start(GR_RESOLUTION_800x600);
  grBufferSwap(0);
  grSstWinClose(menu);
  grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
  show_red();
});

// Pointers that the driver does not follow

const Scene kStalePointers("stale_pointers", [] {
  start();
  GrTexInfo info{GR_LOD_LOG2_8, GR_LOD_LOG2_8, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, stale()};
  grTexTextureMemRequired(GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, guarded_copy(info, offsetof(GrTexInfo, data)));
  // Level 8x8 is an odd one.
  grTexDownloadMipMapLevel(GR_TMU0, 0, GR_LOD_LOG2_8, GR_LOD_LOG2_16, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565,
                           GR_MIPMAPLEVELMASK_EVEN, stale());
  grDrawVertexArray(GR_TRIANGLES, 0, stale());
  grDrawVertexArrayContiguous(GR_TRIANGLES, 0, stale(), sizeof(Vertex));
  grLfbWriteRegion(kBack, 0, 0, GR_LFB_SRC_FMT_565, 10, 0, FXFALSE, 20, stale());
  grLoadGammaTable(0, stale<FxU32>(), stale<FxU32>(), stale<FxU32>());
  show_red();
});

const Scene kUnusedVertexFields("unused_vertex_fields", [] {
  start();
  grVertexLayout(GR_PARAM_ST1, sizeof(Vertex), GR_PARAM_ENABLE);
  const std::array<Vertex, 3> v = corners(0, 0, kRed);
  grDrawTriangle(guarded_copy(v[0]), guarded_copy(v[1]), guarded_copy(v[2]));
  grBufferSwap(0);
});

// The title's own process

const Scene kOwnFaultHandler("own_fault_handler", [] {
  static auto* const page = guarded_copy(corners(0, 0, kRed));
  static auto* const page_start = reinterpret_cast<char*>(page + 1) - getpagesize();
  std::signal(SIGSEGV, [](int) { mprotect(page_start, 1, PROT_READ); });
  mprotect(page_start, 1, PROT_NONE);
  start();
  grDrawVertexArrayContiguous(GR_TRIANGLES, 3, page, sizeof(Vertex));
  grBufferSwap(0);
});

const Scene kJumpsOutOfFaults("jumps_out_of_faults", [] {
  static sigjmp_buf retreat;
  std::signal(SIGSEGV, [](int) { siglongjmp(retreat, 1); });
  start();
  const std::array<Vertex, 3> v = corners(0, 0, kRed);
  if (sigsetjmp(retreat, 1) == 0) grDrawTriangle(v.data(), &v[1], stale());
  if (sigsetjmp(retreat, 1) == 0) grDrawTriangle(v.data(), &v[1], &v[2]);
  grBufferSwap(0);
});

// As 3dfx's own callback does, after a fatal error.
const Scene kErrorCallbackExits("error_callback_exits", [] {
  start();
  grErrorSetCallback([](const char* /*message*/, FxBool /*fatal*/) {
    show_red();
    grGlideShutdown();
    std::exit(0);
  });
  grSstSelect(3);
  require(false, "the callback is told that there is no such board");
});

void every_millisecond(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(SIGALRM, &action, nullptr);
  const itimerval timer{{0, 1000}, {0, 1000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

const Scene kTimerSignals("timer_signals", [] {
  static const pid_t main_thread = gettid();
  every_millisecond([](int) { require(gettid() == main_thread, "signals come to the title's thread"); });
  start();
  for (int i = 0; i < 30000; ++i) triangle(100, 100, kGreen);
  show_red();
});

// Much as a title does that draws its mouse pointer from a timer.
const Scene kCallsFromTimer("calls_from_timer", [] {
  start();
  every_millisecond([](int) { triangle(200, 200, kGreen); });
  for (int i = 0; i < 100000; ++i) triangle(100, 100, kGreen);
  std::signal(SIGALRM, SIG_IGN);
  show_red();
});

const Scene kWaitsForSignal("waits_for_signal", [] {
  start();
  show_red();
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
  kill(getpid(), SIGTERM);  // It would end the title if one of our threads took it.
  int signal = 0;
  sigwait(&set, &signal);
});

const Scene kFloatModes("float_modes", [] {
  std::fesetround(FE_UPWARD);
  feenableexcept(FE_ALL_EXCEPT);
  start();
  std::array<Vertex, 3> odd = corners(300, 300, kGreen);
  odd[0].x = std::numeric_limits<float>::signaling_NaN();
  odd[1].y = std::numeric_limits<float>::infinity();
  grDrawTriangle(odd.data(), &odd[1], &odd[2]);
  guGammaCorrectionRGB(1.3F, 1.3F, 1.3F);
  grBufferClear(kBlue, 0, 0);
  errno = EDOM;
  show_red();
  require(errno == EDOM, "errno is kept");
  require(std::fegetround() == FE_UPWARD && fegetexcept() == FE_ALL_EXCEPT, "the mode is kept");
  require(std::fetestexcept(FE_ALL_EXCEPT) == 0, "no flag is raised");
});

const Scene kThreads("threads", [] {
  start();
  std::vector<std::jthread> threads(4);
  for (int n = 0; n < 4; ++n) {
    threads[n] = std::jthread([n] {
      for (int i = 0; i < 2000; ++i) triangle(20 * n, 0, kRed);
    });
  }
  threads.clear();
  grBufferSwap(0);
});

const Scene kThreadOutlivesMain("thread_outlives_main", [] {
  start();
  show_red();
  std::thread([] {
    for (;;) triangle(100, 100, kGreen);
  }).detach();
  for (int i = 0; i < 1000; ++i) triangle(100, 100, kGreen);
});

const Scene kChangesFolder("changes_folder", [] {
  require(chdir("/") == 0, "the folder changes");
  start();
  show_red();
});

const Scene kClosedOutput("closed_output", [] {
  close(STDOUT_FILENO);
  start();
  say(std::string(1000, 'x'));
  show_red();
});

const Scene kClosesAllFiles("closes_all_files", [] {
  start();
  closefrom(STDERR_FILENO + 1);
  const int save = open("save", O_RDWR | O_CREAT, 0600);
  show_red();
  grGlideShutdown();
  require(lseek(save, 0, SEEK_END) == 0, "the title's own file is left alone");
});

const Scene kDrawsAtExit("draws_at_exit", [] {
  std::atexit([] {
    show_red();
    grGlideShutdown();
  });
  start();
});

// Restarts, and frames without swaps

const Scene kRestarts("restarts", [] {
  for (const GrScreenResolution_t resolution : {GR_RESOLUTION_800x600, GR_RESOLUTION_320x200, GR_RESOLUTION_640x480}) {
    start(resolution);
    show_red();
    grGlideShutdown();
    grGlideShutdown();
    triangle(0, 0, kGreen);
  }
});

const Scene kFinishesOnFront("finishes_on_front", [] {
  start();
  grRenderBuffer(kFront);
  for (const GrColor_t color : {kBlue, kGreen, kRed}) {
    triangle(0, 0, color);
    grFinish();
  }
});

const Scene kClearsOnFront("clears_on_front", [] {
  start();
  grRenderBuffer(kFront);
  for (const GrColor_t color : {kGreen, kGreen, kRed}) {
    grBufferClear(kBlue, 0, 0);
    triangle(0, 0, color);
  }
});

const Scene kRegionsOnFront("regions_on_front", [] {
  start();
  for (uint16_t color : {kBlue565, kGreen565, kRed565}) {
    for (FxU32 x : {5, 6}) grLfbWriteRegion(kFront, x, 5, GR_LFB_SRC_FMT_565, 1, 1, FXFALSE, 2, &color);
  }
});

const Scene kLastStoreOnFront("last_store_on_front", [] {
  start();
  pixel(lock(kWrite, kFront), 5, 5) = kRed565;
});

// As MesaFX draws, with changes of mode, count and stride between calls that are otherwise alike.
const Scene kShortStrips("short_strips", [] {
  start();
  for (int i = 0; i < 60; ++i) {
    const int x = i % 30 * 21, y = i / 30 * 42;
    const std::array<Vertex, 3> first = corners(x, y, kRed), second = corners(x, y + 21, kGreen);
    std::array six{first[0], first[1], first[2], second[0], second[1], second[2]};
    const FxU32 mode = i % 7 == 6 ? GR_TRIANGLE_STRIP_CONTINUE : i % 11 == 10 ? GR_TRIANGLE_FAN : GR_TRIANGLE_STRIP;
    grDrawVertexArrayContiguous(mode, i % 13 == 12 ? 4 : 3, six.data(), (i % 17 == 16 ? 2 : 1) * sizeof(Vertex));
  }
  grBufferSwap(0);
  grBufferSwap(0);
});

const Scene kPolls("polls", [] {
  start();
  for (int i = 0; i < 1000000; ++i) {
    FxI32 pending = 0;
    grGet(GR_PENDING_BUFFERSWAPS, sizeof pending, &pending);
  }
  show_red();
});

}  // namespace
}  // namespace title
