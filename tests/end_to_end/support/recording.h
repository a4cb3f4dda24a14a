// A whole trace in memory, with the frames that it replays to.
#pragma once

#include <vector>

#include "backend/surface.h"
#include "format/glide/board.h"
#include "format/glide/functions.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

constexpr uint16_t kRed565 = 0xF800, kGreen565 = 0x07E0, kBlue565 = 0x001F;

struct Recording {
  explicit Recording(const Path& path);

  std::vector<Call> all(Function function) const;
  // Throws if there is none.
  Call first(Function function) const { return all(function).at(0); }
  uint32_t pixel(size_t frame, int x, int y) const { return frames.at(frame).at(x, y); }
  uint32_t last_pixel(int x, int y) const { return pixel(frames.size() - 1, x, y); }
  // Whether its frames are those of `whole`, from the one that its header names on.
  bool is_part_of(const Recording& whole) const;

  Header header;
  Ending ending;
  std::vector<OwnedCall> calls;
  std::vector<OwnedSurface> frames;
};

}  // namespace glidetrace
