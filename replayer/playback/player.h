// Plays a trace on a software Voodoo of the size that its header names.
#pragma once

#include "backend/glide/glide_gpu.h"
#include "backend/voodoo/raster/choose.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

class Player {
 public:
  // Throws Error if the trace cannot be opened.
  Player(const Path& trace, const RasterOptions& options) : Player(trace, make_rasterizer(options)) {}
  // Without a rasteriser it follows the state, and draws nothing.
  Player(const Path& trace, std::unique_ptr<Rasterizer> rasterizer)
      : reader_(trace), voodoo_(reader_.header().api, Board::decode(reader_.header().board), std::move(rasterizer)) {}

  // Plays the next call and returns it, or null at the end.
  const Call* step() {
    const Call* call = reader_.next();
    if (call != nullptr) voodoo_.execute(*call);
    return call;
  }

  // Plays up to the end of the next frame, and returns the call that ends it.
  const Call* step_frame() {
    const Call* call = step();
    while (call != nullptr && !call->ends_frame) call = step();
    return call;
  }

  const TraceReader& reader() const { return reader_; }
  Voodoo& voodoo() { return voodoo_; }
  const Machine& state() const { return voodoo_.state(); }

 private:
  TraceReader reader_;
  Voodoo voodoo_;
};

}  // namespace glidetrace
