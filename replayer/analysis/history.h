// Everything that touched one pixel in one frame.
#pragma once

#include <cstdint>
#include <vector>

#include "replayer/explainer.h"
#include "replayer/playback/player.h"

namespace glidetrace {

// A call that plays a display list.
struct ListCall {
  uint64_t call = 0;
  const Signature* signature = nullptr;  // null if it was made in an earlier frame
  uint32_t list = 0;                     // its first argument
};

struct PixelEvent : Fragment {
  uint64_t call = 0;
  const Signature* signature = nullptr;
  uint32_t triangle = 0;  // counts those of the call that were not culled
  FragmentWords words;
  SharedCaller caller;
  std::vector<ListCall> played_from;  // the innermost first

  bool is_rejected() const { return !words.rejected_by.empty(); }
  bool is_one_of_many() const { return source == Source::kTriangle && signature->role != Role::kDrawsOneTriangle; }
};

struct PixelHistory {
  PixelFormat format;  // of the colours
  BitField stencil;    // within PixelValue::aux; it has no bits if there is none
  PixelValue start;
  std::vector<PixelEvent> events;  // on the buffer that the frame shows, and on the auxiliary one
  PixelValue end;
  Api api{};

  // As the title knows it.
  int64_t aux_of(PixelValue value) const {
    return int64_t{value.aux & ~(stencil.most() << stencil.shift)} + explainer(api).vocabulary().least_depth;
  }
};

// Has a Gpu draw one pixel alone, for as long as it lives. Executing a call throws Error if that makes too many events.
class PixelRecorder final : Watcher {
 public:
  static constexpr size_t kMaxEvents = 100000;

  PixelRecorder(Gpu& gpu, Pixel pixel);

  // Comes before each call of the frame is played, and from the first time on events are kept.
  void start_call(const Call& call, uint64_t number);
  void forget_events() { events_.clear(); }

  // Throws Error if the surface has no such pixel.
  PixelHistory history(SurfaceName shown) const;

 private:
  void see(const WatchedTriangle& /*triangle*/) override { ++triangles_; }
  void see_fragment(const Fragment& fragment) override;

  Gpu& gpu_;
  Pixel pixel_;
  const Signature* signature_ = nullptr;
  const Caller* caller_ = nullptr;
  uint64_t number_ = 0;
  uint32_t triangles_ = 0;
  std::vector<ListCall> last_calls_;  // by depth, up to that of the call which is being played
  std::vector<PixelEvent> events_;
  Watching watching_{gpu_, *this};
};

// `player` has played nothing yet, and need not draw. Throws Error if there is no such frame or pixel.
PixelHistory pixel_history(Player& player, uint64_t frame, Pixel pixel);
// The same from the start of a call's frame up to that call, in the buffer or the texture that it draws to.
PixelHistory pixel_history_at_call(Player& player, uint64_t call, Pixel pixel);

}  // namespace glidetrace
