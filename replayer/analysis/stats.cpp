#include "replayer/analysis/stats.h"

#include "format/call_set.h"
#include "replayer/analysis/state_slots.h"

namespace glidetrace {

void WorkloadMeter::before(const Call& call, const TraceReader& reader) {
  if (work_.calls == 0) work_ = {.frame = reader.frame(), .first_call = reader.number()};
  // The title may reset the counters.
  if (call.kind() == Kind::kControl) read_counters();
}

void WorkloadMeter::after(const Call& call, bool changed_state) {
  if (call.kind() == Kind::kControl) counters_ = voodoo_.machine().counters;
  work_.calls += call.repeat;
  if (call.kind() == Kind::kState) {
    ++work_.state_calls;
    work_.redundant_state_calls += changed_state ? 0 : 1;
  }
  count_traffic(call);
}

Workload WorkloadMeter::take() {
  read_counters();
  const Size screen = voodoo_.state().buffers.size();
  work_.overdraw = double(work_.pixels.out) / std::max(screen.width * screen.height, 1);
  return std::exchange(work_, {});
}

void WorkloadMeter::read_counters() {
  const Counters& now = voodoo_.machine().counters;
  const Counters since = now - std::exchange(counters_, now);
  work_.triangles += since.triangles_in;
  work_.culled += since.triangles_in - since.triangles_out;
  work_.pixels += since.pixels;
}

void WorkloadMeter::count_traffic(const Call& call) {
  if (call.kind() == Kind::kTexture) {
    for (const Bytes data : call.data) work_.texture_bytes += data.size();
  } else if (call.kind() == Kind::kLfb) {
    const PixelTraffic traffic = family(voodoo_.state().api).pixel_traffic(call);
    work_.lfb_bytes_written += traffic.written;
    work_.lfb_bytes_read += traffic.read;
  }
}

void measure_workloads(TraceReader& reader, const RasterOptions& options, Grain grain,
                       const std::function<bool(const Workload&)>& report) {
  Voodoo voodoo(reader.header().api, Board::decode(reader.header().board), make_rasterizer(options));
  WorkloadMeter meter(voodoo);
  StateOrigins origins(voodoo.state());
  Kind drawn = Kind::kIgnored;  // that of the last call that was no query, if it drew
  while (const Call* call = reader.next()) {
    const bool is_neutral =
        call->kind() == Kind::kQuery || call->kind() == Kind::kUtility || call->kind() == Kind::kSwap;
    const bool goes_on = is_neutral || (drawn == Kind::kDraw && call->kind() == Kind::kDraw);
    if (grain == Grain::kDraw && drawn != Kind::kIgnored && !goes_on && !meter.is_empty() && !report(meter.take()))
      return;
    meter.before(*call, reader);
    voodoo.execute(*call);
    meter.after(*call, origins.follow(voodoo.state(), *call, reader.number()));
    if (!is_neutral || call->ends_frame) drawn = draws(*call) ? call->kind() : Kind::kIgnored;
    if (call->ends_frame && !report(meter.take())) return;
  }
}

}  // namespace glidetrace
