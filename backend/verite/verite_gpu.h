// Rendition's Verite in software.
#pragma once

#include "backend/verite/painter.h"
#include "backend/verite/texture_use.h"

namespace glidetrace::redline {

// Why a command does nothing here. Empty if it does what it should.
std::string why_left_undone(const Call& call);

class VeriteGpu final : public Gpu {
 public:
  VeriteGpu(const Board& board, const RasterOptions& options) : machine_(board), painter_(machine_, options) {}

  Answer execute(const Call& call) override { return execute_run(call), Answer(); }
  void execute_run(const Call& run) override;
  void set_effort(Effort effort) override { painter_.set_effort(effort); }

  const Machine& state() const override { return machine_; }
  const Machine& finished() override { return painter_.finish(), machine_; }
  void restore(const GpuState& state) override;
  void keep_settings() override { kept_ = machine_.registers; }
  void return_to_kept_settings() override;
  void recreate_kept_settings(const CallSink& sink) const override;

  Rect area_changed_by(const Call& call) override;
  Rect clip_window() override { return machine_.scissor() & machine_.plane(machine_.drawn_to()).bounds(); }
  FieldSet fields_read(const Call& draw) override { return draw.vertices.fields; }

  void watch(Watcher* watcher) override { painter_.watch(watcher); }
  void focus(Pixel pixel) override { painter_.focus(pixel); }
  void divert(Size size, Color backdrop) override { sheet_request_.emplace(size, backdrop); }
  Surface sheet() override { return painter_.sheet(); }
  DownloadUse& follow_downloads() override { return texture_use_.emplace(machine_); }

  // In a forked child.
  void replace_threads() { painter_.replace_threads(); }

 private:
  void run_state_command(const Call& command);
  void run_control_call(const Call& call);
  void open_display(const Call& call);
  void add_group(const Call& call);
  void show(uint32_t address);

  Machine machine_;
  Painter painter_;
  std::optional<Registers> kept_;
  std::optional<std::pair<Size, Color>> sheet_request_;
  std::optional<TextureUse> texture_use_;
};

}  // namespace glidetrace::redline
