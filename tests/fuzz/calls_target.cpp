// Calls, through the decoder to both rasterisers, the analyses and the arguments of a driver.
#include "backend/glide/library/call_slots.h"
#include "backend/glide/recreate.h"
#include "backend/voodoo/raster/choose.h"
#include "interceptor/glide/argument_capture.h"
#include "replayer/analysis/lint.h"
#include "replayer/analysis/textures.h"
#include "replayer/glide/state_values.h"
#include "tests/fuzz/call_maker.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

Call decoded(Api api, Bytes message) {
  Call call;
  BlobNumbers blobs;
  decode_call(api, message, call, blobs);
  return call;
}

Machine start_of(const CallMaker& maker) {
  Voodoo voodoo(maker.api(), maker.board(), nullptr);
  for (const Buffer& message : maker.opening()) voodoo.execute(decoded(maker.api(), message));
  return voodoo.state();
}

// The interceptor reads of a call's arguments just what 3dfx's driver would, so AddressSanitizer sees a short buffer.
class StandInDriver {
 public:
  explicit StandInDriver(const Machine& start)
      : shadow_(start.api, start.board, nullptr), own_(start.api, start.board, nullptr) {
    shadow_.restore(start);
    own_.restore(start);
  }

  void take(const Call& call) {
    const bool is_sent = call.kind() <= Kind::kSwap && function_of(call) != Function::lfbWrite &&
                         function_of(call) != Function::grLfbLock && function_of(call) != Function::grGlideSetState &&
                         function_of(call) != Function::grGlideSetVertexLayout;
    if (!is_sent) return;
    const bool accepted = shadow_.execute(call).result != 0;
    const std::optional<Slots> slots = builder_.build(shadow_.state(), call, accepted);
    if (!slots) return;
    Call seen;
    capture_.capture(*call.signature, *slots, seen);
    seen.answer = call.answer;
    own_.execute(*OwnedCall(seen));
  }

 private:
  Voodoo shadow_;
  SlotBuilder builder_;
  Voodoo own_;
  ArgumentCapture capture_{own_};
};

void analyse(const Snapshot& snapshot) {
  state_values(snapshot.machine);
  formulas(snapshot.machine);
  for (const ResidentTexture& texture : resident_textures(snapshot)) {
    if (texture.levels.back().level > 3)
      decode_level(snapshot.machine.tmus[texture.tmu], texture.shape, false, texture.levels.back());
  }
  recreate_machine(snapshot.machine, [](const Call&) {});
}

void play_calls(Bytes input) {
  CallMaker maker(input);
  const Api api = maker.api();
  const Board board = maker.board();
  const Machine start = start_of(maker);
  Voodoo reference(api, board, make_rasterizer({.reference = true})), fast(api, board, make_rasterizer({.threads = 1}));
  reference.restore(start);
  fast.restore(start);
  Provenance provenance(start);
  Linter linter(start);
  StandInDriver driver(start);

  uint64_t number = 0;
  for (const Buffer& message : maker.calls()) {
    const Call call = decoded(api, message);
    ++number;
    call_text_for(api).format(call);
    require(reference.execute(call).result == fast.execute(call).result, "both paths give the same result");
    provenance.follow(reference.state(), call, number);
    linter.check(call, number, 0);
    driver.take(call);
  }
  for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
    require(reference.machine().buffers[name] == fast.machine().buffers[name], "both paths draw the same pixels");
  require(reference.machine().counters == fast.machine().counters, "both paths count the same");
  analyse({reference.machine(), provenance});
}

}  // namespace

const Target kCallsTarget{"calls", play_calls, call_seeds};

}  // namespace glidetrace::fuzz
