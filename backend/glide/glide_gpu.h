// The software Voodoo. Live titles and replays feed it the same call records.
#pragma once

#include <memory>

#include "backend/diagnostics.h"
#include "backend/glide/machine.h"
#include "backend/glide/renderer.h"
#include "backend/voodoo/pixel/lfb_watch.h"
#include "format/glide/functions.h"

namespace glidetrace {

class Voodoo {
 public:
  // Without a rasteriser it follows the state and texture memory, and draws nothing.
  Voodoo(Api api, const Board& board, std::unique_ptr<Rasterizer> rasterizer);
  Voodoo(const Voodoo&) = delete;
  Voodoo& operator=(const Voodoo&) = delete;

  // A call that already has an answer is taken as that driver took it. The output lasts until the next call.
  Answer execute(const Call& call);

  // With all drawing complete.
  const Machine& machine();
  // Without waiting: the buffers' pixels and the pixel counters must not be read.
  const Machine& state() const { return machine_; }
  void restore(const Machine& machine);
  void restore(const GlideState& state) {
    machine_.state = state;
    renderer_.invalidate();
  }
  // Gives back the old one, whose work has to be complete.
  std::unique_ptr<Rasterizer> exchange_rasterizer(std::unique_ptr<Rasterizer> other) {
    return renderer_.exchange_rasterizer(std::move(other));
  }
  // For a driver that tells its sizes only once it has started. Texture memory starts empty again.
  void change_board(const Board& board);

  const Pipeline& pipeline() { return renderer_.pipeline(); }
  const VertexFetch& vertex_fetch() { return renderer_.vertex_fetch(); }
  // The fields of its vertices that a draw call would read now.
  FieldSet fields_read(Function function);
  // Holds every pixel that a draw, an lfbWrite or a call on an LFB region could touch now.
  Rect reach(const Call& call);
  // Holds every pixel that any call but grSstWinOpen could change now, in any buffer.
  Rect area_changed_by(const Call& call);
  // Whether a call would write to the colour buffer that is on the screen.
  bool changes_screen(const Call& call) const;

  void watch_lfb(LfbWatch watch) { lfb_watch_ = std::move(watch); }

  Diagnostics& diagnostics() { return diagnostics_; }

 private:
  Machine machine_;
  Renderer renderer_;
  Diagnostics diagnostics_;
  Buffer output_;
  std::optional<LfbWatch> lfb_watch_;
};

}  // namespace glidetrace
