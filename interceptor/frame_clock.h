// Where frames end. A frame is a picture that was shown: it ends at a swap or, once the title has drawn straight to
// the screen, where that picture is evidently complete.
#pragma once

#include <utility>
#include <vector>

#include "backend/rect.h"
#include "format/call.h"

namespace glidetrace {

class FrameClock {
 public:
  // Whether the picture is about to be lost, to a clear, to the window's end, or to an LFB write over an earlier one,
  // or whether the user is about to answer it. `written` is the area of a call that writes to the screen through the
  // LFB, or of a clear that is only a part of the picture.
  bool ends_before(const Call& call, const Rect& written) const;

  // Takes note of the call. A frame ends at a swap, an unlock, a finish or a flush.
  bool ends_after(const Call& call, const Rect& written, bool window_open);

  void start_frame();

  bool screen_has_changed() const { return screen_changed_; }
  uint64_t frames_ended() const { return frames_ended_; }

 private:
  uint64_t frames_ended_ = 0;
  bool screen_changed_ = false;
  std::vector<std::pair<int, int>> written_;  // for each row, the columns that LFB writes have spanned
};

}  // namespace glidetrace
