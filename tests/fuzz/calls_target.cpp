// Calls, through the decoder to both rasterisers, the analyses and the arguments of a driver.
#include "backend/glide/library/call_slots.h"
#include "interceptor/glide/argument_capture.h"
#include "replayer/analysis/lint.h"
#include "replayer/analysis/provenance.h"
#include "tests/fuzz/call_maker.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

Call decoded(Api api, Bytes message) {
  Call call;
  BlobNumbers blobs;
  decode_call(family(api), message, call, blobs);
  return call;
}

Machine start_of(const CallMaker& maker) {
  GlideGpu gpu(maker.api(), maker.board(), kNoDrawing);
  for (const Buffer& message : maker.opening()) gpu.execute(decoded(maker.api(), message));
  return gpu.state();
}

// The interceptor reads of a call's arguments just what 3dfx's driver would, so AddressSanitizer sees a short buffer.
class StandInDriver {
 public:
  explicit StandInDriver(const Machine& start)
      : shadow_(start.api, start.board, kNoDrawing), own_(start.api, start.board, kNoDrawing) {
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
  GlideGpu shadow_;
  SlotBuilder builder_;
  GlideGpu own_;
  ArgumentCapture capture_{own_};
};

void analyse(const GpuState& state, const Provenance& provenance) {
  const Explainer& words = explainer(state.api);
  words.values(state);
  words.formulas(state);
  for (const StoredTexture& texture : words.resident_textures(state)) {
    provenance.download_call(texture.unit, texture.levels[0].serial);
    if (texture.levels.back().size.width < 32) texture.levels.back().image();
  }
  state.recreate([](const Call&) {});
}

void play_calls(Bytes input) {
  CallMaker maker(input);
  const Api api = maker.api();
  const Board board = maker.board();
  const Machine start = start_of(maker);
  GlideGpu reference(api, board, {.reference = true}), fast(api, board, {.threads = 1});
  reference.restore(start);
  fast.restore(start);
  Provenance provenance(start);
  const std::unique_ptr<RuleChecker> linter = explainer(api).check_rules(start);
  StandInDriver driver(start);

  uint64_t number = 0;
  for (const Buffer& message : maker.calls()) {
    const Call call = decoded(api, message);
    ++number;
    call_text_for(api).format(call);
    require(reference.execute(call).result == fast.execute(call).result, "both paths give the same result");
    provenance.follow(reference.state(), call, number);
    linter->check(call, number, 0);
    driver.take(call);
  }
  for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
    require(reference.finished().buffers[name] == fast.finished().buffers[name], "both paths draw the same pixels");
  require(reference.finished().counters == fast.finished().counters, "both paths count the same");
  analyse(reference.finished(), provenance);
}

}  // namespace

const Target kCallsTarget{"calls", play_calls, call_seeds};

}  // namespace glidetrace::fuzz
