#include "replayer/seek/seeker.h"

namespace glidetrace {
namespace {

// In frames: for two colour buffers, for three, and for what a title redraws only now and then.
constexpr std::array<uint64_t, 3> kLookBacks{2, 4, 32};
constexpr uint64_t kRecordsBetweenReports = 1024;
constexpr double kMostStoredStarts = 64;  // of one trace

// Work is counted in what it takes to skim a byte of vertices.
constexpr uint64_t kWorkOfRecord = 512, kWorkOfFrame = 256 * kKibibyte, kDrawingOverSkimming = 8;

uint64_t work_of(const Call& run) {
  uint64_t work = kWorkOfRecord + run.vertices.words.size() + (run.ends_frame ? kWorkOfFrame : 0);
  for (const Bytes data : run.data) work += data.size();
  return work;
}

// Without an index, the frame may be far beyond the end.
double share_done(const TraceReader& reader, uint64_t first_frame, uint64_t end_frame) {
  const double share = double(reader.frame() - first_frame) / double(end_frame - first_frame);
  return reader.stored_index() ? share : std::max(share, reader.progress());
}

}  // namespace

Seeker::Seeker(const Path& trace, const RasterOptions& options, const CacheOptions& cache, Progress progress)
    : player_(trace, {options.reference, options.threads}),
      provenance_(player_.state()),
      progress_(std::move(progress)),
      cache_(trace, player_.reader().header(), cache),
      first_(here()),
      certain_(first_),
      skimmed_(first_) {}

FrameStart Seeker::reach(uint64_t frame, Need need) {
  const TraceReader& reader = player_.reader();
  if (reader.stored_index()) frame = std::min(frame, reader.stored_index()->end.frames);
  while (!find_start(frame, need)) frame = reader.frames_read();
  FrameStart start = here();
  (start.snapshot.state->is_certain() ? certain_ : skimmed_) = start;
  return start;
}

bool Seeker::find_start(uint64_t frame, Need need) {
  if (need == Need::kState) return skim_to(frame);
  for (const uint64_t look_back : kLookBacks) {
    if (frame - last_certain(frame) <= 2 * look_back) break;
    if (!skim_to(frame - look_back)) return false;
    const FrameStart base = here();
    if (!play_to(frame, Effort::kProbe, Storing::kNo)) return false;
    if (!player_.gpu().finished().is_certain()) continue;
    go_to(base);
    return play_to(frame, Effort::kDraw, Storing::kNo);
  }
  resume_before(frame, true);
  return play_to(frame, Effort::kDraw, Storing::kYes);
}

bool Seeker::skim_to(uint64_t frame) {
  resume_before(frame, false);
  if (player_.reader().frames_read() + kLookBacks.back() < frame) {
    if (!play_to(frame - kLookBacks.back(), Effort::kSkim, Storing::kYes)) return false;
    skimmed_ = here();
  }
  return play_to(frame, Effort::kSkim, Storing::kYes);
}

bool Seeker::play_to(uint64_t frame, Effort effort, Storing storing) {
  const TraceReader& reader = player_.reader();
  const uint64_t from = reader.frames_read();
  player_.gpu().set_effort(effort);
  for (uint64_t records = 1; reader.frames_read() < frame; ++records) {
    const Call* run = player_.step_run();
    if (run == nullptr) return false;
    provenance_.follow(player_.state(), *run, reader.number());
    work_ += work_of(*run) * (effort == Effort::kDraw ? kDrawingOverSkimming : 1);
    if (run->ends_frame || records % kRecordsBetweenReports == 0)
      progress_(share_done(reader, from, frame), reader.frame());
    if (!run->ends_frame) continue;
    ++(effort == Effort::kSkim ? frames_skimmed_ : frames_drawn_);
    if (storing == Storing::kYes) store_if_due();
  }
  return true;
}

void Seeker::store_if_due() {
  const TraceReader& reader = player_.reader();
  if (!cache_.takes_more() || reader.is_in_journal() || reader.progress() < progress_at_store_ + 1 / kMostStoredStarts)
    return;
  if (work_ < cache_.spacing() * stored_size_) return;
  stored_size_ = player_.state().bytes_beyond(*first_.snapshot.state);
  if (work_ < cache_.spacing() * stored_size_) return;
  cache_.store(here());
  work_ = 0;
  progress_at_store_ = reader.progress();
}

uint64_t Seeker::last_certain(uint64_t frame) const {
  return std::max(cache_.latest(frame, true).value_or(0), certain_.frame <= frame ? certain_.frame : 0);
}

void Seeker::resume_before(uint64_t frame, bool certain) {
  const FrameStart* best = certain_.frame <= frame ? &certain_ : &first_;
  if (!certain && skimmed_.frame <= frame && skimmed_.frame > best->frame) best = &skimmed_;
  std::optional<FrameStart> stored;
  while (!stored && cache_.latest(frame, certain) > best->frame)
    stored = cache_.load(cache_.latest(frame, certain).value_or(0), *first_.snapshot.state);
  go_to(stored ? *stored : *best);
  work_ = 0;
  progress_at_store_ = player_.reader().progress();
}

void Seeker::go_to(const FrameStart& start) {
  player_.gpu().diagnostics() = {};
  player_.gpu().diagnostics().keep_out_of_log();
  player_.jump(start);
  provenance_ = start.snapshot.provenance;
}

FrameStart Seeker::here() {
  const TraceReader& reader = player_.reader();
  return {reader.frames_read(),
          reader.calls_read(),
          {reader.segments_passed().begin(), reader.segments_passed().end()},
          {player_.gpu().finished().copy(), provenance_},
          player_.gpu().diagnostics().warnings()};
}

uint64_t Seeker::frame_of(uint64_t call) {
  TraceReader reader(player_.reader().path());
  if (reader.stored_index()) reader.seek_before(reader.stored_index()->segments, call);
  while (reader.calls_read() <= call) {
    const Call* run = reader.next_run();
    if (run == nullptr) break;
    if (run->ends_frame) progress_(std::max(double(reader.number()) / double(call), reader.progress()), reader.frame());
  }
  return reader.frame();
}

}  // namespace glidetrace
