#include "replayer/reduce/edited_trace.h"

#include "replayer/frame/edited_play.h"

namespace glidetrace {
namespace {

// Passes calls on, and before a draw the downloads that replace the textures which it samples.
class TextureReplacer {
 public:
  TextureReplacer(const Header& header, TextureReplacements& replacements, const CallSink& sink)
      : copy_(make_gpu(header, kNoDrawing)), replacements_(replacements), sink_(sink) {
    copy_->diagnostics().keep_out_of_log();
  }

  // `original` has made the same calls so far.
  void pass(const Call& call, const GpuState& original) {
    const CallSink make = [&](const Call& each) {
      sink_(each);
      copy_->execute(each);
    };
    if (std::exchange(state_is_new_, call.kind() != Kind::kDraw) && call.kind() == Kind::kDraw && original.open)
      explainer(original.api).replace_textures(original, copy_->state(), replacements_, make);
    make(call);
  }

 private:
  std::unique_ptr<Gpu> copy_;
  TextureReplacements& replacements_;
  const CallSink& sink_;
  bool state_is_new_ = true;
};

}  // namespace

std::vector<uint64_t> play_edited(TraceReader& reader, const Edits& edits, TextureReplacements& replacements,
                                  const Progress& progress, const CallSink& sink) {
  const std::unique_ptr<Gpu> gpu = make_gpu(reader.header(), kNoDrawing);
  uint8_t depth = 0;  // of the title's call, and so of those that are put in for it
  const CallSink at_depth = [&](Call call) {
    call.depth = depth;
    sink(call);
  };
  TextureReplacer replacer(reader.header(), replacements, at_depth);
  EditedPlay play(*gpu, edits,
                  [&](const Call& call) { replacements.empty() ? at_depth(call) : replacer.pass(call, gpu->state()); });
  std::vector<uint64_t> counts(edits.size());
  while (const Call* call = reader.next()) {
    for (size_t i = 0; i < edits.size(); ++i)
      counts[i] += edits[i].calls.contains(reader.number()) && edits[i].concerns(reader.header().api, *call) ? 1 : 0;
    depth = call->depth;
    play.play(reader.number(), *call);
    if (call->ends_frame) progress(reader.progress(), reader.frame());
  }
  return counts;
}

}  // namespace glidetrace
