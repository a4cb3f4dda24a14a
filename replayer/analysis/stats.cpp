#include "replayer/analysis/stats.h"

#include "replayer/analysis/state_origins.h"

namespace glidetrace {
namespace {

bool is_neutral(const Call& call) {
  return call.kind() == Kind::kQuery || call.kind() == Kind::kUtility || call.kind() == Kind::kSwap ||
         call.role() == Role::kSetsVertexValue;
}

}  // namespace

void WorkloadMeter::before(const Call& call, const TraceReader& reader) {
  if (work_.calls == 0) work_ = {.frame = reader.frame(), .first_call = reader.number()};
  // The title may reset the counters.
  if (call.kind() == Kind::kControl) read_counters();
}

void WorkloadMeter::after(const Call& call, bool changed_state) {
  if (call.kind() == Kind::kControl) counters_ = gpu_.finished().counters;
  work_.calls += call.repeat;
  work_.microseconds += call.frame_microseconds;
  if (call.kind() == Kind::kState && call.role() != Role::kSetsVertexValue) {
    ++work_.state_calls;
    work_.redundant_state_calls += changed_state ? 0 : 1;
  }
  count_traffic(call);
}

Workload WorkloadMeter::take() {
  read_counters();
  const Size screen = gpu_.state().screen();
  work_.overdraw = double(work_.pixels.out) / std::max(screen.width * screen.height, 1);
  return std::exchange(work_, {});
}

void WorkloadMeter::read_counters() {
  const Counters& now = gpu_.finished().counters;
  const Counters since = now - std::exchange(counters_, now);
  work_.triangles += since.triangles_in;
  work_.culled += since.triangles_in - since.triangles_out;
  work_.pixels += since.pixels;
}

void WorkloadMeter::count_traffic(const Call& call) {
  if (call.kind() == Kind::kTexture) {
    for (const Bytes data : call.data) work_.texture_bytes += data.size();
  } else if (call.kind() == Kind::kLfb) {
    const PixelTraffic traffic = family(gpu_.state().api).pixel_traffic(call);
    work_.lfb_bytes_written += traffic.written;
    work_.lfb_bytes_read += traffic.read;
  }
}

void measure_workloads(Player& player, const CallSet& frames, Grain grain,
                       const std::function<void(const Workload&)>& report) {
  const TraceReader& reader = player.reader();
  WorkloadMeter meter(player.gpu());
  StateOrigins origins(player.state());
  const Explainer& words = explainer(reader.header().api);
  Kind drawn = Kind::kIgnored;  // that of the last call that was no query, if it drew
  const auto end_workload = [&] {
    if (const Workload work = meter.take(); frames.contains_frame(work.frame)) report(work);
  };
  const auto before = [&](const Call& call) {
    const bool goes_on = is_neutral(call) || (drawn == Kind::kDraw && call.kind() == Kind::kDraw) ||
                         words.is_within_primitive(player.state());
    if (grain == Grain::kDraw && drawn != Kind::kIgnored && !goes_on && !meter.is_empty()) end_workload();
    meter.before(call, reader);
  };
  for (uint64_t frame = 0; (frame = frames.first_from(reader.frames_read())) != kEndless;) {
    if (const std::optional<Provenance> skipped = player.skip_to_frame(frame)) {
      origins = skipped->state();
      meter.take();
    }
    drawn = Kind::kIgnored;
    for (const Call* call = nullptr; call == nullptr || !call->ends_frame;) {
      if (call = player.step(before); call == nullptr) return;
      meter.after(*call, origins.follow(player.state(), *call, reader.number()));
      if (!is_neutral(*call)) drawn = draws(*call) ? call->kind() : Kind::kIgnored;
    }
    end_workload();
  }
}

}  // namespace glidetrace
