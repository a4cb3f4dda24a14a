// How a title runs and ends.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <random>
#include <vector>

#include "glide3.h"

namespace title {
namespace {

const Scene kFrames("frames", [] {
  const GrContext_t context = start();
  numbered_frames(0, number());
  grSstWinClose(context);
  grGlideShutdown();
});

// Each line of input is a number of frames to draw.
const Scene kOnRequest("on_request", [] {
  start();
  say("ready");
  for (int frame = 0, count = 0; std::cin >> count; frame += count) {
    numbered_frames(frame, frame + count);
    say("drawn " + std::to_string(frame + count));
  }
});

const Scene kEndless("endless", [] {
  start();
  numbered_frame(0);
  say("ready");
  for (;;) numbered_frame(0, 1);
});

void three_frames_and_a_triangle() {
  start();
  numbered_frames(0, 3);
  triangle(0, 0, kGreen);
}

const Scene kRaises("raises", [] {
  three_frames_and_a_triangle();
  std::raise(number());
});

const Scene kQuits("quits", [] {
  three_frames_and_a_triangle();
  _exit(number());
});

const Scene kExecs("execs", [] {
  three_frames_and_a_triangle();
  execlp("title3", "title3", "frames", "2", nullptr);
});

void shut_down_and_exit(int /*signal*/) {
  grGlideShutdown();
  std::exit(7);
}

// As Quake does: whatever ends it, its handler gives the screen back.
const Scene kHandlerShutsDown("handler_shuts_down", [] {
  start();
  numbered_frames(0, 3);
  std::signal(SIGALRM, shut_down_and_exit);
  ualarm(static_cast<useconds_t>(number()), 0);
  for (;;) triangle(0, 0, kGreen);
});

const Scene kFaultShutsDown("fault_shuts_down", [] {
  three_frames_and_a_triangle();
  std::signal(SIGSEGV, shut_down_and_exit);
  grDrawPoint(stale());
});

void in_child(void (*work)()) {
  const pid_t child = fork();
  if (child == 0) {
    work();
    std::exit(0);
  }
  int status = 0;
  require(waitpid(child, &status, 0) == child && status == 0, "the child ends well");
}

const Scene kForks("forks", [] {
  start();
  numbered_frames(0, 2);
  triangle(100, 100, kGreen);
  in_child([] {});
  in_child([] {
    grBufferSwap(0);
    numbered_frame(10);
  });
  numbered_frames(2, 4);
});

// 128 KiB a frame that do not compress.
const Scene kNoise("noise", [] {
  start();
  std::mt19937 random(1);
  std::vector<uint32_t> texels(256 * 256 / 2);
  GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, texels.data()};
  for (int frame = 0; frame < number(); ++frame) {
    for (uint32_t& pair : texels) pair = static_cast<uint32_t>(random());
    grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    numbered_frame(frame);
  }
  require(pixel(lock(GR_LFB_READ_ONLY, GR_BUFFER_FRONTBUFFER), 639, 479) == kBlue565, "it is still drawn");
  say("done");
});

// Every frame depends on what came long before: so many buffers that are never cleared, depth, a palette, a saved state
// and a pointer that stays locked.
const Scene kHistory("history", [] {
  start(GR_RESOLUTION_640x480, number());
  GrTexInfo info{GR_LOD_LOG2_8, GR_LOD_LOG2_8, GR_ASPECT_LOG2_1x1, GR_TEXFMT_P_8, guarded(64)};
  grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexDownloadTable(GR_TEXTABLE_PALETTE, guarded(1024));
  grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexCombine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_FUNCTION_LOCAL, 0, FXFALSE, FXFALSE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Z, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
  grDepthMask(FXTRUE);
  grBufferClear(kBlue, 0, 0xFFFF);
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_ONE, GR_COMBINE_LOCAL_ITERATED,
                 GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  FxI32 size = 0;
  grGet(GR_GLIDE_STATE_SIZE, sizeof size, &size);
  uint8_t* textured = guarded(static_cast<size_t>(size));
  grGlideGetState(textured);
  const GrLfbInfo_t back = lock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  for (int frame = 0; frame < 10; ++frame) {
    triangle(frame * 7, 100, kGreen);
    grGlideSetState(textured);
    triangle(frame * 7, 0, kGreen);
    grColorCombine(GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE, FXFALSE);
    pixel(back, static_cast<size_t>(frame), 200) = kRed565;
    grBufferSwap(0);
  }
});

// Prints what the driver says of itself.
const Scene kAsks("asks", [] {
  start();
  say(std::string("extensions:") + grGetString(GR_EXTENSION));
  for (const FxU32 selector : {GR_MAX_TEXTURE_SIZE, GR_NUM_TMU, GR_MEMORY_TMU}) {
    FxI32 value = 0;
    grGet(selector, sizeof value, &value);
    say(std::to_string(value));
  }
  for (const char* name :
       {"grChromaRangeModeExt", "grStencilMaskExt", "grKeyPressedExt", "grSurfaceSetAuxSurfaceExt"}) {
    const GrProc proc = extension(name);
    if (proc == nullptr) say(std::string("no ") + name);
    if (proc != nullptr) reinterpret_cast<void (*)(FxU32)>(reinterpret_cast<void (*)()>(proc))(1);
  }
  numbered_frame(0);
});

}  // namespace
}  // namespace title
