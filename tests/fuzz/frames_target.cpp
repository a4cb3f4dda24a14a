// A trace of any calls, through what the inspector shows and what export and trim write.
#include "format/base/error.h"
#include "inspector/model/event_text.h"
#include "inspector/model/state_sheet.h"
#include "inspector/model/vertex_table.h"
#include "replayer/export/gltf.h"
#include "replayer/frame/buffer_picture.h"
#include "replayer/frame/explorer.h"
#include "replayer/frame/free_camera.h"
#include "replayer/reduce/excerpt.h"
#include "tests/end_to_end/support/forged_trace.h"
#include "tests/fuzz/call_maker.h"
#include "tests/fuzz/other_call_maker.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

constexpr RasterOptions kOneThread{.threads = 1};

void look_at(const Header& header, const ViewRequest& request, ShownBuffer buffer) {
  const auto view = std::make_shared<const FrameView>(FrameViewer(header, kOneThread).view(request, nullptr));
  buffer_picture(*view, {.buffer = buffer});
  inspector::state_sheet(*view);
  inspector::VertexTable(view).nearest({3, 3}, 10);
  for (const StoredTexture& texture : explainer(header.api).bound_textures(*view->after.state))
    require(!texture.levels.empty(), "a bound texture has a level");
}

void inspect(const Path& path, uint32_t choice) {
  Explorer explorer(path, kOneThread, Checkpoints::kDefaultBudget, [] {});
  const auto frame = explorer.frame(choice % 4);
  const Header& header = explorer.reader().header();
  const RecordRange records = frame->draws.empty() ? RecordRange() : frame->draws[choice % frame->draws.size()].records;
  const ViewRequest request{frame, records, static_cast<Overlay>(choice % kOverlayNames.size()), {}, true};
  look_at(header, request, static_cast<ShownBuffer>(choice % 6));
  FreeCamera(header, kOneThread).draw(request, {float(choice), 0.3F, 2}, nullptr);
  inspector::EventText words(header.api);
  for (size_t record = 0; record < frame->calls.size(); ++record) words.arguments(frame->calls[record]);
  pixel_history(*frame, {}, {2, 2}, std::nullopt, nullptr);
}

void write_out(const Path& path, uint32_t choice) {
  if (choice % 3 < 2) {
    const Excerpt excerpt(path, {choice % 2, 2}, kOneThread);
    explainer(excerpt.header().api).frame_as_c_program(excerpt.header(), 0, [&](const CallSink& sink) {
      excerpt.for_each_call(sink);
    });
    return;
  }
  Player player(path, kNoDrawing);
  frame_as_glb(player);
}

template <class Maker>
void use_frames_of(Bytes input) {
  Maker maker(input);
  const uint32_t choice = maker.below(256);
  std::string batch;
  for (const std::vector<Buffer>& messages : {maker.opening(), maker.calls()}) {
    for (const Buffer& message : messages) batch += ForgedTrace::field(wire::batch::kCall, as_text(message));
  }
  ForgedTrace trace(maker.header().encode());
  trace.add_segment(batch);
  try {
    (choice < 160 ? inspect : write_out)(scratch_file(trace.bytes()), choice);
  } catch (const Error&) {
    // It has no such frame or pixel.
  }
}

void use_frames(Bytes input) {
  (OtherCallMaker::takes(input) ? use_frames_of<OtherCallMaker> : use_frames_of<CallMaker>)(input);
}

}  // namespace

const Target kFramesTarget{"frames", use_frames, call_seeds};

}  // namespace glidetrace::fuzz
