// The software Voodoo: Glide's driver over the chip.
#pragma once

#include <memory>

#include "backend/glide/machine.h"
#include "backend/glide/renderer.h"
#include "backend/voodoo/watch/pixel_watch.h"
#include "backend/voodoo/watch/tap.h"

namespace glidetrace {

class GlideGpu final : public Gpu {
 public:
  GlideGpu(Api api, const Board& board, const RasterOptions& options);

  Answer execute(const Call& call) override;
  void execute_run(const Call& run) override;
  void set_effort(Effort effort) override;

  const Machine& state() const override { return machine_; }
  const Machine& finished() override;
  void restore(const GpuState& state) override;
  void keep_settings() override { kept_settings_ = std::make_unique<Settings>(machine_.state, machine_.screen_clip); }
  void return_to_kept_settings() override;
  void recreate_kept_settings(const CallSink& sink) const override;

  Rect area_changed_by(const Call& call) override;
  Rect clip_window() override { return pipeline().clip; }
  FieldSet fields_read(const Call& draw) override { return fields_read(function_of(draw)); }

  void watch(Watcher* watcher) override;
  void focus(Pixel pixel) override;
  void divert(Size size, Color backdrop) override { tap().divert(size, backdrop); }
  Surface sheet() override { return tap().sheet(); }
  DownloadUse& follow_downloads() override;

  // Gives back the old one, whose work has to be complete. Not for one that is watched.
  std::unique_ptr<Rasterizer> exchange_rasterizer(std::unique_ptr<Rasterizer> other) {
    return renderer_.exchange_rasterizer(std::move(other));
  }
  // For a driver that tells its sizes only once it has started. Texture memory starts empty again.
  void change_board(const Board& board);

  // See Renderer.
  const PixelBuffer& read(BufferName name, const Rect& area) { return renderer_.read(name, area); }

  const Pipeline& pipeline() { return renderer_.pipeline(); }
  const VertexFetch& vertex_fetch() { return renderer_.vertex_fetch(); }
  FieldSet fields_read(Function function);
  // Holds every pixel that a draw, an lfbWrite or a call on an LFB region could touch now.
  Rect reach(const Call& call);
  // Whether a call would write to the colour buffer that is on the screen.
  bool changes_screen(const Call& call) const;

 private:
  using Settings = std::pair<GlideState, std::optional<arguments::grClipWindow>>;

  Tap& tap();

  Machine machine_;
  Renderer renderer_;
  Buffer output_;
  std::unique_ptr<Settings> kept_settings_;
  Tap* tap_ = nullptr;  // the renderer has it
  PixelWatch pixel_watch_;
  bool has_focus_ = false;
};

}  // namespace glidetrace
