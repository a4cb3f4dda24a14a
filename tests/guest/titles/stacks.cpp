// Where titles make their calls from, and how they leave them. Each scene shows four frames.
#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <csetjmp>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "tests/guest/titles/host.h"

namespace title {
namespace {

void cause_error() { grSstSelect(3); }

// Its frame covers that of an earlier call without overwriting it.
[[gnu::noinline]] void frames_from_deep_down(int first, int end) {
  std::array<volatile char, 20000> unused;
  unused[0] = 0;
  busy_frames(first, end);
  unused[0] = 1;
}

const Scene kJumps("jumps_out_of_callback", [] {
  static std::jmp_buf retreat;
  start();
  grErrorSetCallback([](const char* /*message*/, FxBool /*fatal*/) { std::longjmp(retreat, 1); });
  if (setjmp(retreat) == 0) cause_error();
  frames_from_deep_down(0, 2);
  std::thread(busy_frames, 2, 4).join();
});

const Scene kThrows("throws_out_of_callback", [] {
  start();
  grErrorSetCallback([](const char* /*message*/, FxBool fatal) { throw fatal; });
  try {
    cause_error();
  } catch (const FxBool&) {
    std::thread(busy_frames, 0, 4).join();
  }
});

const Scene kEndsThread("ends_thread_in_callback", [] {
  start();
  grErrorSetCallback([](const char* /*message*/, FxBool /*fatal*/) { pthread_exit(nullptr); });
  std::thread(cause_error).join();
  busy_frames(0, 4);
});

const Scene kWaits("waits_for_thread_in_callback", [] {
  start();
  grErrorSetCallback([](const char* /*message*/, FxBool /*fatal*/) { std::thread(busy_frames, 0, 4).join(); });
  cause_error();
});

void on_stack(uint8_t* stack, size_t size, void (*work)()) {
  ucontext_t caller{};
  ucontext_t coroutine{};
  getcontext(&coroutine);
  coroutine.uc_stack = {.ss_sp = stack, .ss_size = size};
  coroutine.uc_link = &caller;
  makecontext(&coroutine, work, 0);
  swapcontext(&caller, &coroutine);
}

void textured_triangles() {
  GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, nullptr};
  grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexCombine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_FUNCTION_LOCAL, 0, FXFALSE, FXFALSE);
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_ONE, GR_COMBINE_LOCAL_ITERATED,
                 GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  triangle(100, 100, kGreen);
  std::vector many(20, corners(200, 100, kGreen));
  grDrawVertexArrayContiguous(GR_TRIANGLES, 3 * many.size(), many.data(), sizeof(Vertex));
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE, FXFALSE);
}

// The number is the size of the stack, which has a page below it that may not be touched.
const Scene kSmallStack("small_stack", [] {
  const auto size = static_cast<size_t>(number());
  on_stack(guarded(size), size, [] {
    start();
    busy_frames(0, 2);
    cause_error();
    textured_triangles();
    pixel(lock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER), 0, 0) = kGreen565;
    grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  });
  busy_frames(2, 3);
  on_stack(guarded(size), size, [] {
    busy_frames(3, 4);
    grGlideShutdown();
  });
});

// A fault in the middle of a call runs a handler, on a stack above the interrupted one. The handler makes a call or
// forks, as a crash handler would, and then mends the fault.
const Scene kHandlerAbove("handler_on_higher_stack", [] {
  constexpr size_t kSize = 1 << 20;
  constexpr size_t kTexels = 256 * 256 * 2;
  static uint8_t* const texels = guarded(kTexels);
  uint8_t* const stacks = guarded(2 * kSize);
  const stack_t upper{.ss_sp = stacks + kSize, .ss_size = kSize};
  struct sigaction action {};
  action.sa_flags = SA_ONSTACK;
  action.sa_handler = [](int /*signal*/) {
    grBufferSwap(0);
    const pid_t child = fork();
    if (child == 0) _exit(0);
    await_success(child);
    mprotect(texels, kTexels, PROT_READ);
    say("handled");
  };
  require(sigaltstack(&upper, nullptr) == 0 && sigaction(SIGSEGV, &action, nullptr) == 0, "the handler is set");
  on_stack(stacks, kSize, [] {
    start();
    busy_frames(0, 2);
    mprotect(texels + kTexels / 2, 1, PROT_NONE);
    GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, texels};
    grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    busy_frames(2, 4);
  });
});

}  // namespace
}  // namespace title
