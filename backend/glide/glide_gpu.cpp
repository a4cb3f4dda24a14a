#include "backend/glide/glide_gpu.h"

#include "backend/glide/calls/context.h"
#include "backend/glide/calls/multipass.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/recreate.h"
#include "backend/glide/state/saved_state.h"
#include "backend/glide/texture_use.h"
#include "backend/voodoo/raster/choose.h"
#include "backend/voodoo/set_up/triangle.h"
#include "backend/voodoo/watch/one_pixel_rasterizer.h"
#include "format/glide/pixel_runs.h"

namespace glidetrace {
namespace {

void note_ignored_call(const Context& context, const Call& call) {
  const std::string_view name = call.signature->name;
  if (function_of(call) == Function::grSplash ||
      (function_of(call) == Function::grGlideShamelessPlug && call.arguments[0] != 0)) {
    context.diagnostics.warn("{}: the 3dfx logo is not drawn", name);
  } else if (name.starts_with("guMovie")) {
    context.diagnostics.report({fmt::format("{}: Glide records no movies", name), false});
  } else if (name.starts_with("guFb") || function_of(call) == Function::grSstConfigPipeline) {
    context.diagnostics.warn("{} does nothing, as in 3dfx's driver", name);
  }
}

Rect lfb_reach(const Call& call, const Rect& screen) {
  if (function_of(call) != Function::lfbWrite) return region_named_by(call) & screen;
  Rect box;
  for_each_run(call.data[0], pixel_size(static_cast<LfbMode>(call.named("mode"))), [&](PixelRun run, Bytes) {
    box = box | Rect{run.x, run.y, run.x + run.count, run.y + 1};
  });
  return (call.named("origin") == uint32_t(Origin::kLowerLeft) ? box.upside_down(screen.bottom) : box) & screen;
}

// MesaFX sends most triangles as strips of three corners.
bool is_one_triangle(const Call& call, const GlideState& state) {
  if (call.vertices.count != 3) return false;
  if (function_of(call) != Function::grDrawVertexArray && function_of(call) != Function::grDrawVertexArrayContiguous)
    return function_of(call) == Function::grDrawTriangle;
  const auto is = [&](Primitive mode) { return call.arguments[0] == uint32_t(mode); };
  return is(Primitive::kTriangleStrip) || is(Primitive::kTriangleFan) ||
         (is(Primitive::kTriangles) && !state.antialiasing);
}

}  // namespace

GlideGpu::GlideGpu(Api api, const Board& board, const RasterOptions& options)
    : machine_(api, board),
      renderer_(machine_,
                make_rasterizer(options.only_for_textures && !machine_.can_draw_to_textures() ? kNoDrawing : options)) {
}

Answer GlideGpu::execute(const Call& call) {
  const Context context{machine_, renderer_, diagnostics(), output_, has_focus_ ? &pixel_watch_ : nullptr};
  renderer_.work().charge(output_.size() / 4);  // what the last call read
  renderer_.work().charge(call);
  output_.clear();
  diagnostics().errors().clear();
  uint32_t result = 0;
  if (const std::optional<Extension> needed =
          call.kind() != Kind::kDraw ? extension_for(machine_.api, function_of(call)) : std::nullopt;
      needed && !context.require(*needed))
    return {};
  switch (call.kind()) {
    case Kind::kDraw: run_draw_call(context, call); break;
    case Kind::kState: run_state_call(context, call); break;
    case Kind::kClear: run_clear(context, call); break;
    case Kind::kControl: result = run_control_call(context, call); break;
    case Kind::kTexture: result = run_texture_call(context, call); break;
    case Kind::kLfb: result = run_lfb_call(context, call); break;
    case Kind::kQuery: result = call.answer ? 0 : run_query(context, call); break;
    case Kind::kUtility: result = call.answer ? 0 : run_utility(context, call); break;
    case Kind::kIgnored: note_ignored_call(context, call); break;
    case Kind::kSwap:
      if (context.require_window(call)) machine_.buffers.swap();
      machine_.canvases_are_listed = false;
      renderer_.invalidate();
      break;
  }
  return {result, output_};
}

void GlideGpu::execute_run(const Call& run) {
  // What a draw to a texture samples depends on where its call begins.
  if (run.repeat == 1 || !is_one_triangle(run, machine_.state) || may_have_canvas(machine_.state))
    return for_each_in_run(run, [this](const Call& call) { execute(call); });
  // The last stays what it is, since a later call may continue its strip.
  const size_t each = run.vertices.words.size() / run.repeat;
  Call part = run;
  part.signature = find_signature(machine_.api, Function::grDrawTriangle);
  part.vertices = {run.vertices.fields, 3 * (run.repeat - 1), run.vertices.words.first(each * (run.repeat - 1))};
  part.repeat = 1;
  execute(part);
  part.signature = run.signature;
  part.vertices = {run.vertices.fields, 3, run.vertices.words.last(each)};
  execute(part);
}

void GlideGpu::set_effort(Effort effort) {
  renderer_.finish();
  renderer_.set_effort(effort);
}

const Machine& GlideGpu::finished() {
  renderer_.finish();
  return machine_;
}

void GlideGpu::restore(const GpuState& state) {
  const Machine& machine = machine_of(state);
  renderer_.finish();
  for (int tmu = 0; tmu < machine_.board.tmu_count; ++tmu) {
    const TextureMemory& memory = machine_.tmus[tmu].memory;
    const auto forget = [&](uint32_t address, uint32_t size) { renderer_.forget_texels(tmu, address, size); };
    tmu < machine.board.tmu_count ? memory.for_each_difference(machine.tmus[tmu].memory, forget)
                                  : forget(0, memory.size());
  }
  machine_ = machine;
  renderer_.invalidate();
  renderer_.work().restart();
}

void GlideGpu::return_to_kept_settings() {
  machine_.state = kept_settings_->first;
  machine_.screen_clip = kept_settings_->second;
  renderer_.invalidate();
}

void GlideGpu::recreate_kept_settings(const CallSink& sink) const {
  const auto saved = [&](const GlideState& state) { return save_state(machine_.api, machine_.board, state); };
  if (saved(machine_.state) != saved(kept_settings_->first)) recreate_state(machine_, kept_settings_->first, sink);
}

Tap& GlideGpu::tap() {
  if (tap_ != nullptr) return *tap_;
  renderer_.finish();
  auto tap = std::make_unique<Tap>(exchange_rasterizer(nullptr));
  tap_ = tap.get();
  exchange_rasterizer(std::move(tap));
  return *tap_;
}

void GlideGpu::watch(Watcher* watcher) {
  tap().watch(watcher);
  pixel_watch_.watcher = watcher;
}

void GlideGpu::focus(Pixel pixel) {
  pixel_watch_.pixel = pixel;
  has_focus_ = true;
  tap().pass_to(std::make_unique<OnePixelRasterizer>(pixel_watch_,
                                                     machine_.can_draw_to_textures() ? make_rasterizer({}) : nullptr));
  renderer_.invalidate();
}

DownloadUse& GlideGpu::follow_downloads() {
  renderer_.finish();
  auto owned = std::make_unique<TextureUse>(machine_, exchange_rasterizer(nullptr));
  TextureUse& use = *owned;
  exchange_rasterizer(std::move(owned));
  return use;
}

void GlideGpu::change_board(const Board& board) {
  Machine changed = finished();
  changed.board = board;
  changed.tmus = Machine(changed.api, board).tmus;
  restore(changed);
}

FieldSet GlideGpu::fields_read(Function function) {
  return function == Function::guMPDrawTriangle ? multipass_fields(machine_) : vertex_fetch().fields_read();
}

Rect GlideGpu::reach(const Call& call) {
  if (call.kind() == Kind::kLfb) {
    const Size size = buffer_size(machine_, static_cast<BufferName>(call.named("buffer")));
    return lfb_reach(call, {0, 0, size.width, size.height});
  }
  const Pipeline& p = pipeline();
  VertexFetch& fetch = renderer_.vertex_fetch();
  fetch.expect(call.vertices.fields);
  // Continued strips use corners of earlier calls, and clipping makes new ones.
  const bool continued = call.signature->argument("mode") && call.named("mode") > uint32_t(Primitive::kTriangles);
  if (continued || call.signature->name.ends_with("WithClip")) return p.clip;
  constexpr int kFringe = 2;
  Rect box;
  for (size_t i = 0; i < call.vertices.count; ++i) {
    Corner corner;
    fetch.fetch(call.vertices, i, corner);
    const int x = to_subpixels(corner.x) >> 4;
    const int y = to_subpixels(corner.y) >> 4;
    box = box | Rect{x - kFringe, y - kFringe, x + 1 + kFringe, y + 1 + kFringe};
  }
  return (p.upside_down ? box.upside_down(p.screen_height) : box) & p.clip;
}

Rect GlideGpu::area_changed_by(const Call& call) {
  if (call.kind() == Kind::kDraw) return reach(call);
  switch (function_of(call)) {
    case Function::lfbWrite:
    case Function::grLfbWriteRegion: return reach(call);
    case Function::grBufferClear:
    case Function::grBufferClearExt: return pipeline().clip;
    case Function::grBufferSwap:
    case Function::grSplash: return machine_.buffers.bounds();
    default: return {};
  }
}

bool GlideGpu::changes_screen(const Call& call) const {
  BufferName target = machine_.buffer_of(machine_.drawn_to());
  if (call.role() == Role::kWritesPixels) {
    target = static_cast<BufferName>(std::min(call.arguments[0], uint32_t(BufferName::kAux)));
  } else if ((call.kind() != Kind::kDraw && call.kind() != Kind::kClear) || !machine_.state.grColorMask.rgb) {
    return false;
  }
  return machine_.open &&
         (target == BufferName::kFront || (target == BufferName::kBack && machine_.buffers.color_count() == 1));
}

}  // namespace glidetrace
