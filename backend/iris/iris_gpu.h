// An IRIS-4D/VGX in software.
#pragma once

#include "backend/gpu.h"
#include "backend/iris/geometry/geometry.h"
#include "backend/iris/misuse.h"
#include "backend/iris/texture_use.h"

namespace glidetrace::iris {

// It passes over calls that are stored, and those of Where::kHost and kHostListed.
class IrisGpu final : public Gpu {
 public:
  IrisGpu(const Board& board, const RasterOptions& options);

  Answer execute(const Call& call) override;
  void execute_run(const Call& run) override;
  void set_effort(Effort effort) override;

  const Machine& state() const override { return machine_; }
  const Machine& finished() override { return machine_; }
  void restore(const GpuState& state) override;
  void keep_settings() override;
  void return_to_kept_settings() override;
  void recreate_kept_settings(const CallSink& sink) const override;

  Rect area_changed_by(const Call& call) override;
  Rect clip_window() override;
  FieldSet fields_read(const Call& draw) override { return draw.vertices.fields; }

  void watch(Watcher* watcher) override { painter_.watch(watcher); }
  void focus(Pixel pixel) override;
  void divert(Size size, Color backdrop) override { sheet_request_.emplace(size, backdrop); }
  Surface sheet() override { return painter_.sheet(); }
  DownloadUse& follow_downloads() override { return texture_use_.emplace(machine_); }

  // These two are for a call that is yet to be executed.
  bool changes_screen(const Call& call) const;
  size_t output_size_bound(const Call& call) const;

  const std::vector<Misuses::Entry>& misuses_of_last_call() const { return misuses_.of_last_call(); }

 private:
  uint32_t run(const Call& call);
  void invalidate() { geometry_.invalidate(), painter_.invalidate(); }

  Machine machine_;
  Misuses misuses_{diagnostics()};
  Painter painter_;
  Geometry geometry_{machine_, painter_};
  Buffer output_;
  std::vector<Vertex> scratch_;
  std::optional<std::pair<int32_t, SavedAttributes>> kept_;  // with the window that they are of
  std::optional<std::pair<Size, Color>> sheet_request_;
  std::optional<TextureUse> texture_use_;
};

}  // namespace glidetrace::iris
