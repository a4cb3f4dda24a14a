#include "replayer/reduce/excerpt.h"

#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/playback/player.h"

namespace glidetrace {

namespace {

constexpr uint64_t kMostEarlierCalls = 1000000;

// Whether a call of an earlier frame has a bearing on later ones, other than by what it draws.
bool sets_the_scene(const Call& call) {
  return call.kind() == Kind::kState || call.kind() == Kind::kTexture ||
         (call.kind() == Kind::kControl && call.role() != Role::kWaits);
}

}  // namespace

Excerpt::Excerpt(Path trace, NumberRange frames, const RasterOptions& raster, Progress progress)
    : trace_(std::move(trace)), frames_(frames), raster_(raster), progress_(std::move(progress)) {
  if (const std::optional<uint64_t> drawn_in = survey(frames_.first)) {
    survey(*drawn_in);
    if (earlier_calls_ <= kMostEarlierCalls) choose_buffers();
    if (is_exact_) return;
    survey(frames_.first);
  }
  choose_buffers();
}

// Most frames cover all that was there, and blank buffers take no room in a trace. Fewer still go on with a strip.
void Excerpt::choose_buffers() {
  const std::unique_ptr<GpuState> whole = std::move(start_);
  whole->counters = {};  // Seeking does not keep them.
  for (const bool needs_leftovers : {false, true}) {
    for (const bool needs_buffers : {false, true}) {
      start_ = whole->copy();
      if (!needs_buffers) start_->blank_surfaces();
      if (!needs_leftovers) start_->drop_leftovers();
      needs_buffers_ = needs_buffers;
      is_exact_ = replays_alike();
      if (is_exact_) return;
    }
  }
}

// Takes the scene from the start of `first_frame`. Returns the first frame before that whose draws to textures show.
std::optional<uint64_t> Excerpt::survey(uint64_t first_frame) {
  Player player(trace_, raster_, progress_);
  const TraceReader& reader = player.reader();
  const bool is_first_look = start_ == nullptr;
  if (!is_first_look) player.gpu().diagnostics().keep_out_of_log();
  header_ = reader.header();
  header_.first_frame += frames_.first;
  const Provenance provenance = player.jump_to_frame(first_frame);
  player.play_to_frame(first_frame);
  first_call_ = reader.calls_read();
  start_ = player.gpu().finished().copy();
  DownloadUse& use = player.gpu().follow_downloads();

  texture_draws_.clear();
  earlier_calls_ = 0;
  for (const Call* call = nullptr; reader.frames_read() < frames_.first && (call = player.step()) != nullptr;) {
    use.note(reader.number(), *call);
    const bool draws_to_texture = draws(*call) && player.state().drawn_to() == SurfaceName::kTexture;
    if (draws_to_texture && earlier_calls_ <= kMostEarlierCalls) texture_draws_.insert(reader.number());
    earlier_calls_ += draws_to_texture || sets_the_scene(*call) ? 1 : 0;
  }
  own_first_call_ = reader.calls_read();

  pictures_.clear();
  bool has_draws = false;
  while (reader.frames_read() <= frames_.last) {
    const Call* call = player.step();
    if (call == nullptr) break;
    use.note(reader.number(), *call);
    has_draws |= draws(*call);
    if (!call->ends_frame) continue;
    pictures_.push_back(player.screen().hash());
    progress_(reader.progress(frames_), reader.frame());
  }
  end_call_ = reader.calls_read();
  if (is_first_look && reader.ending().loses_calls())
    log::warn("{}", describe(reader.ending(), trace_, end_call_, reader.frames_read()));
  if (pictures_.empty() && !has_draws && (frames_.first > 0 || end_call_ == 0)) {
    throw Error("{} has no frame {}: it has {}, which count from 0", to_utf8(trace_), frames_.first,
                counted(reader.frames_read(), "frame"));
  }
  idle_downloads_ = use.idle_downloads();
  dropped_levels_ = use.drop_idle_levels(*start_);
  const std::optional<uint64_t> drawing = use.first_sampled_drawing();
  return drawing ? std::optional(player.frame_of(provenance.download_call(0, *drawing))) : std::nullopt;
}

void Excerpt::for_each_call(const CallSink& sink) const {
  start_->recreate(sink);
  TraceReader reader(trace_);
  if (reader.stored_index()) reader.seek_before(reader.stored_index()->segments, first_call_);
  while (reader.calls_read() < end_call_) {
    const Call* call = reader.next();
    if (call == nullptr) throw Error("{} changed while it was being read", to_utf8(trace_));
    const uint64_t number = reader.number();
    if (call->ends_frame) progress_(reader.progress(frames_), reader.frame());
    if (number < first_call_ || idle_downloads_.contains(number)) continue;
    if (number >= own_first_call_) {
      sink(*call);
    } else if (sets_the_scene(*call) || texture_draws_.contains(number)) {
      Call earlier = *call;
      earlier.synthetic = true;
      earlier.ends_frame = earlier.changes_screen = false;
      sink(earlier);
    }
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
