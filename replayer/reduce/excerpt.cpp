#include "replayer/reduce/excerpt.h"

#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/playback/player.h"

namespace glidetrace {

Excerpt::Excerpt(Path trace, NumberRange frames, const RasterOptions& raster)
    : trace_(std::move(trace)), frames_(frames), raster_(raster) {
  survey();
  // Most frames cover all that was there, and blank buffers take no room in a trace.
  std::unique_ptr<GpuState> drawn = start_->copy();
  start_->blank_surfaces();
  is_exact_ = replays_alike();
  if (is_exact_) return;
  needs_buffers_ = true;
  start_ = std::move(drawn);
  is_exact_ = replays_alike();
}

void Excerpt::survey() {
  Player player(trace_, raster_);
  const TraceReader& reader = player.reader();
  header_ = reader.header();
  header_.first_frame += frames_.first;
  player.play_to_frame(frames_.first);
  first_call_ = reader.calls_read();
  start_ = player.gpu().finished().copy();
  DownloadUse& use = player.gpu().follow_downloads();

  bool has_draws = false;
  while (reader.frames_read() <= frames_.last) {
    const Call* call = player.step();
    if (call == nullptr) break;
    use.note(reader.number(), *call);
    has_draws |= draws(*call);
    if (call->ends_frame) pictures_.push_back(player.screen().hash());
  }
  end_call_ = reader.calls_read();
  if (reader.ending().loses_calls())
    log::warn("{}", describe(reader.ending(), trace_, end_call_, reader.frames_read()));
  if (pictures_.empty() && !has_draws && (frames_.first > 0 || end_call_ == 0)) {
    throw Error("{} has no frame {}: it has {}, which count from 0", to_utf8(trace_), frames_.first,
                counted(reader.frames_read(), "frame"));
  }
  idle_downloads_ = use.idle_downloads();
  dropped_levels_ = use.drop_idle_levels(*start_);
}

void Excerpt::for_each_call(const CallSink& sink) const {
  start_->recreate(sink);
  TraceReader reader(trace_);
  if (reader.stored_index()) reader.seek_before(reader.stored_index()->segments, first_call_);
  while (reader.calls_read() < end_call_) {
    const Call* call = reader.next();
    if (call == nullptr) throw Error("{} changed while it was being read", to_utf8(trace_));
    if (reader.number() >= first_call_ && !idle_downloads_.contains(reader.number())) sink(*call);
  }
}

bool Excerpt::replays_alike() const {
  const std::unique_ptr<Gpu> gpu = make_gpu(header_, raster_);
  gpu->diagnostics().keep_out_of_log();
  std::vector<uint64_t> pictures;
  for_each_call([&](const Call& call) {
    gpu->execute(call);
    if (call.ends_frame) pictures.push_back(gpu->finished().surface(SurfaceName::kFront).hash());
  });
  return pictures == pictures_;
}

}  // namespace glidetrace
