// Bounds the work of one frame, since a small trace can ask for any amount. A unit is about one pixel.
#pragma once

#include <cstdint>

#include "backend/rect.h"
#include "format/call.h"

namespace glidetrace {

class WorkMeter {
 public:
  // For the meters that are made from now on; a title's never have one. Throws Error if the setting is no number.
  static void take_limit_from_environment();

  WorkMeter();

  // Each throws Error once the frame is beyond the limit. The first is for a call itself, before it is carried out.
  void charge(const Call& call) {
    constexpr uint64_t kForACall = 64, kForAWindow = 1 << 20;
    if (has_frame_ended_) restart();
    has_frame_ended_ = call.ends_frame;
    const uint64_t data_bytes = uint64_t{call.data[0].size()} + call.data[1].size() + call.data[2].size();
    charge((call.role() == Role::kOpens ? kForAWindow : kForACall) + data_bytes / 4 + call.vertices.words.size());
  }
  void charge(const Rect& area) { charge(area.pixel_count()); }
  void charge(uint64_t units) {
    if ((spent_ += units) > most_) refuse();
  }

  void restart() { spent_ = 0; }

 private:
  [[noreturn]] void refuse() const;

  uint64_t most_;
  uint64_t spent_ = 0;
  bool has_frame_ended_ = false;
};

}  // namespace glidetrace
