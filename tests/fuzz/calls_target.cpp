// Calls, through the decoder to both rasterisers, the analyses and the arguments of a driver.
#include "backend/glide/library/call_slots.h"
#include "interceptor/glide/argument_capture.h"
#include "replayer/analysis/lint.h"
#include "replayer/analysis/provenance.h"
#include "tests/fuzz/call_maker.h"
#include "tests/fuzz/other_call_maker.h"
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

// Through both paths and the analyses, and then to `also`.
void play_on_both(Gpu& reference, Gpu& fast, const std::vector<Buffer>& messages, const CallSink& also) {
  const std::unique_ptr<GpuState> start = reference.finished().copy();
  const Api api = start->api;
  Provenance provenance(*start);
  const std::unique_ptr<RuleChecker> linter = explainer(api).check_rules(*start);

  uint64_t number = 0;
  for (const Buffer& message : messages) {
    const Call call = decoded(api, message);
    ++number;
    call_text_for(api).format(call);
    require(reference.execute(call).result == fast.execute(call).result, "both paths give the same result");
    provenance.follow(reference.state(), call, number);
    linter->check(call, number, 0);
    also(call);
  }
  require(reference.finished().counters == fast.finished().counters, "both paths count the same");
  analyse(reference.finished(), provenance);
}

void play_glide_calls(Bytes input) {
  CallMaker maker(input);
  const Machine start = start_of(maker);
  GlideGpu reference(maker.api(), maker.board(), {.reference = true}), fast(maker.api(), maker.board(), {.threads = 1});
  reference.restore(start);
  fast.restore(start);
  StandInDriver driver(start);
  play_on_both(reference, fast, maker.calls(), [&](const Call& call) { driver.take(call); });
  for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
    require(reference.finished().buffers[name] == fast.finished().buffers[name], "both paths draw the same pixels");
}

void play_other_calls(Bytes input) {
  OtherCallMaker maker(input);
  const std::unique_ptr<Gpu> reference = maker.opened().resume({.reference = true});
  const std::unique_ptr<Gpu> fast = maker.opened().resume({.threads = 1});
  play_on_both(*reference, *fast, maker.calls(), [](const Call&) {});
  for (const SurfaceName name : {SurfaceName::kFront, SurfaceName::kBack, SurfaceName::kDepth, SurfaceName::kStencil})
    require(reference->finished().surface(name) == fast->finished().surface(name), "both paths draw the same pixels");
}

void play_calls(Bytes input) { (OtherCallMaker::takes(input) ? play_other_calls : play_glide_calls)(input); }

}  // namespace

const Target kCallsTarget{"calls", play_calls, call_seeds};

}  // namespace glidetrace::fuzz
