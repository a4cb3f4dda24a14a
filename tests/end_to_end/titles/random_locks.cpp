// Locks of every kind among other calls, checked against a title's own account of what its buffers hold.
#include <random>

#include "glide3.h"

namespace title::random_locks {
namespace {

// Few places and few colours, so that stores often meet, and equal what is there or in another buffer.
constexpr size_t kSide = 4, kHeight = 480;
constexpr std::array<uint16_t, 5> kColors = {0, 0x0020, kRed565, kBlue565, 0xFFFF};

class Game {
 public:
  explicit Game(uint32_t seed) : random_(seed) {
    start();
    grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
    grDepthBufferFunction(GR_CMP_ALWAYS);
    for (int buffer = 0; buffer < 2; ++buffer) {
      clear();
      swap();
    }
  }

  void play_frame() {
    // Some frames have a few locks, and some a burst.
    for (size_t steps = pick(2) == 0 ? 20 : 600; steps > 0; --steps) {
      const size_t kind = pick(40);
      kind < 24   ? write()
      : kind < 32 ? read()
      : kind < 35 ? copy()
      : kind < 37 ? draw()
      : kind < 39 ? check(buffer())
                  : clear();
    }
    for (const GrBuffer_t each : {0, 1, 2}) check(each);
    swap();
  }

 private:
  using Pixels = std::array<uint16_t, kSide * kSide>;

  size_t pick(size_t count) { return random_() % count; }
  GrBuffer_t buffer() { return pick(16) == 0 ? GR_BUFFER_FRONTBUFFER : GrBuffer_t(1 + pick(2)); }
  GrOriginLocation_t origin() { return pick(16) == 0 ? GR_ORIGIN_LOWER_LEFT : GR_ORIGIN_UPPER_LEFT; }
  static volatile uint16_t& at(const GrLfbInfo_t& info, size_t place) {
    return pixel(info, place % kSide,
                 info.origin == GR_ORIGIN_LOWER_LEFT ? kHeight - 1 - place / kSide : place / kSide);
  }

  void write() {
    const GrBuffer_t to = buffer();
    const bool in_555 = to != GR_BUFFER_AUXBUFFER && pick(16) == 0;
    const GrLfbInfo_t info = lock(GR_LFB_WRITE_ONLY, to, origin(), in_555 ? GR_LFBWRITEMODE_555 : GR_LFBWRITEMODE_ANY);
    const size_t place = pick(kSide * kSide);
    if (!in_555) require(at(info, place) == buffers_[to][place], "a plain write lock shows its buffer");
    const uint16_t color = in_555 ? (pick(2) == 0 ? 0 : kRed565) : kColors[pick(kColors.size())];
    at(info, place) = in_555 ? color >> 1 : color;
    buffers_[to][place] = color;
    grLfbUnlock(GR_LFB_WRITE_ONLY, to);
  }

  void read() {
    const GrBuffer_t from = buffer();
    const GrLfbInfo_t info = lock(GR_LFB_READ_ONLY, from, origin());
    for (size_t place = 0; place < kSide * kSide; ++place)
      require(at(info, place) == buffers_[from][place], "a read lock shows its buffer");
    grLfbUnlock(GR_LFB_READ_ONLY, from);
  }

  void copy() {
    const GrBuffer_t from = buffer();
    const GrBuffer_t to = buffer();
    const auto for_writing = [&] { return lock(GR_LFB_WRITE_ONLY, to, GR_ORIGIN_UPPER_LEFT, GR_LFBWRITEMODE_ANY); };
    const bool writes_first = pick(2) == 0;
    GrLfbInfo_t target = writes_first ? for_writing() : GrLfbInfo_t{};
    const GrLfbInfo_t source = lock(GR_LFB_READ_ONLY, from);
    if (!writes_first) target = for_writing();
    const size_t place = pick(kSide * kSide);
    at(target, place) = at(source, place);
    buffers_[to][place] = buffers_[from][place];
    grLfbUnlock(GR_LFB_READ_ONLY, from);
    grLfbUnlock(GR_LFB_WRITE_ONLY, to);
  }

  void draw() {
    grDepthMask(FXFALSE);
    triangle(0, 0, kRed);
    buffers_[GR_BUFFER_BACKBUFFER].fill(kRed565);
  }

  void clear() {
    grDepthMask(FXTRUE);
    grBufferClear(kBlue, 0, 0xFFFF);
    buffers_[GR_BUFFER_BACKBUFFER].fill(kBlue565);
    buffers_[GR_BUFFER_AUXBUFFER].fill(0xFFFF);
  }

  void swap() {
    grBufferSwap(0);
    std::swap(buffers_[GR_BUFFER_FRONTBUFFER], buffers_[GR_BUFFER_BACKBUFFER]);
  }

  void check(GrBuffer_t which) {
    Pixels found{};
    grLfbReadRegion(which, 0, 0, kSide, kSide, 2 * kSide, found.data());
    require(found == buffers_[which], "the buffer holds what was written");
  }

  std::mt19937 random_;
  std::array<Pixels, 3> buffers_{};
};

const Scene kRandomLocks("random_locks", [] {
  Game game(static_cast<uint32_t>(number()));
  for (int frame = 0; frame < 12; ++frame) game.play_frame();
});

}  // namespace
}  // namespace title::random_locks
