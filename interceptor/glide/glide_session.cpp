#include "interceptor/glide/glide_session.h"

#include "backend/voodoo/raster/choose.h"
#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/base/log.h"
#include "interceptor/glide/outputs.h"

namespace glidetrace {
namespace {

// A Voodoo has a switch that passes the 2D card's picture through, which titles use for menus and films.
Monitor switches_monitor(const Call& call) {
  constexpr uint32_t kControlActivate = 1, kControlDeactivate = 2;
  constexpr auto kPassthru = static_cast<uint32_t>(Capability::kPassthrough);
  const auto is = [&](Function function, uint32_t value) {
    return function_of(call) == function && call.arguments[0] == value;
  };
  if (is(Function::grSstControl, kControlActivate) || is(Function::grEnable, kPassthru) ||
      is(Function::grSstPassthruMode, 1))
    return Monitor::kToTitle;
  if (is(Function::grSstControl, kControlDeactivate) || is(Function::grDisable, kPassthru) ||
      is(Function::grSstPassthruMode, 0))
    return Monitor::kToDesktop;
  return Monitor::kStays;
}

Board board_for(const Settings& settings, bool is_211) {
  Board board = Board::parse(board_setting_for(Api::kGlide3, settings.board));
  if (is_211) board.add({Extension::kGlide211});
  return board;
}

}  // namespace

GlideSession::GlideSession(Api api, bool is_211)
    : gpu_(api, board_for(settings(), is_211), kNoDrawing), capture_(gpu_), software_(gpu_) {
  if (settings().driver) load_driver();
  if (!forwarding_) {
    gpu_.exchange_rasterizer(make_rasterizer(settings().raster));
    show_live();
  }
  lfb_.emplace(gpu_, device(), !forwarding_, [this](Call write) { perform(write, {}); });
  start_recording(api, gpu_.state().board.encode(), forwarding_.has_value());
}

void GlideSession::load_driver() {
  try {
    forwarding_.emplace(*settings().driver, gpu_, software_, [this](const Board& board, const std::string& identity) {
      recorder()->describe_driver(board.encode(), identity);
    });
  } catch (const Error& error) {
    log::warn("{}; the software Voodoo draws instead", error.what());
  }
}

Device& GlideSession::device() { return forwarding_ ? static_cast<Device&>(*forwarding_) : software_; }

inline bool GlideSession::record_another_triangle(Function function, const Slots& slots) {
  std::array<Slot, 3> corners{};
  if (function == Function::grDrawTriangle) {
    corners = {slots[0], slots[1], slots[2]};
  } else {
    const auto stride = static_cast<uint32_t>(slots[3]);
    if (uint32_t(slots[0]) != draw_.arguments[0] || uint32_t(slots[1]) != 3 || stride != draw_.arguments[2])
      return false;
    const auto step = static_cast<Slot>(int32_t(stride & ~3U));
    corners = {slots[2], slots[2] + step, slots[2] + 2 * step};
  }
  return recorder()->draw_again(caller(), draw_.vertices.words.size(),
                                [&](MutableBytes to) { return capture_.capture_triangle(corners, to); });
}

inline Slot GlideSession::run(Function function, const Slots& slots) {
  return function == last_triangle_ && record_another_triangle(function, slots) ? forwarding_->draw(function, slots)
                                                                                : capture_and_perform(function, slots);
}

Slot GlideSession::pass_through(Function function, const Slots& slots) {
  return forwarding_ ? forwarding_->pass_through(function, slots) : 0;
}

Slot GlideSession::intercept(Function function, const Slots& slots, CallFrame from) {
  const Served served = serve<GlideSession>(function, slots, from);
  if (served.calls_back) report_errors();
  return served.returned;
}

// Outside the lock and outside any call, since the callback may make calls, wait for other threads or never return.
void GlideSession::report_errors() {
  while (lock()) {
    const std::optional<SoftwareDevice::Report> report = software_.take_error();
    unlock();
    if (!report) return;
    if (report->callback != nullptr) report->callback(report->message, report->fatal ? 1 : 0);
  }
}

Slot GlideSession::capture_and_perform(Function function, const Slots& slots) {
  follow_fork();
  last_triangle_.reset();
  const Signature& signature = *find_signature(gpu_.state().api, function);
  if (forwarding_ && signature.kind == Kind::kDraw && function != Function::guMPDrawTriangle && !lfb_->in_use() &&
      forwarding_->has(function)) {
    return forward_draw(signature, slots);
  }
  Call call = blank_call_;
  capture_.capture(signature, slots, call);
  if (function == Function::grSplash && gpu_.state().board.has(Extension::kGlide211))
    call.arguments = {};  // It has none there.
  if (lfb_->in_use()) {
    const DefaultFloatMode float_mode;
    lfb_->before(call);
  }
  if (forwarding_ && call.kind() == Kind::kState) forwarding_->translate_saved_state(call, slots);
  capture_.follow(call);
  Outcome outcome = perform(call, slots);
  if (lfb_->in_use() || function == Function::grLfbLock || function == Function::grLfbGetReadPtr ||
      function == Function::grLfbGetWritePtr) {
    const DefaultFloatMode float_mode;
    lfb_->after(call, slots, outcome);
  }
  after_title_call(signature);
  return outcome.returned;
}

// What perform() comes to for most calls of most titles.
inline Slot GlideSession::forward_draw(const Signature& signature, const Slots& slots) {
  draw_.vertices = {};
  capture_.capture(signature, slots, draw_);
  draw_.caller = &caller();
  draw_.changes_screen = gpu_.changes_screen(draw_);
  if (draw_.changes_screen) return perform(draw_, slots).returned;
  if (recorder()) recorder()->begin(draw_, 0);
  const Function function = function_of(signature);
  if (recorder() && draw_.vertices.count == 3 &&
      (function == Function::grDrawTriangle || function == Function::grDrawVertexArrayContiguous))
    last_triangle_ = function;
  return forwarding_->draw(function, slots);
}

Outcome GlideSession::perform(Call& call, const Slots& slots) {
  call.caller = &caller();
  call.changes_screen = gpu_.changes_screen(call);
  const Rect written = call.changes_screen && call.kind() == Kind::kLfb ? gpu_.reach(call) : Rect();
  begin_call(call, written, call.signature->answers ? output_size_bound(gpu_.state(), call) : 0);
  const Outcome outcome = device().run(call, slots);
  end_call(
      call, written, outcome.answer,
      {.title_window = function_of(call) == Function::grSstOpen ? 0 : slots[0], .monitor = switches_monitor(call)});
  return outcome;
}

void GlideSession::set_scene(const CallSink& sink) {
  Machine machine = gpu_.finished();
  if (forwarding_ && machine.open) {
    if (machine.buffers.color_count() > 2)
      gpu_.diagnostics().warn("a driver's third colour buffer cannot be read, so it starts black in this trace");
    for (const BufferName name : {BufferName::kFront, BufferName::kBack, BufferName::kAux})
      machine.buffers[name].copy_to_all_samples(forwarding_->read(name, kAnywhere));
    const auto& levels = machine.tmus[0].contents.levels();
    if (std::ranges::any_of(levels, [](const auto& each) { return each.second.was_drawn; }))
      gpu_.diagnostics().warn("what a driver has drawn to textures cannot be read, so this trace starts without it");
  }
  machine.recreate(sink);
}

void GlideSession::give_up_driver_call() {
  if (forwarding_) forwarding_->give_up_call();
}

// What the title left behind an LFB pointer.
void GlideSession::record_remains() {
  lfb_->flush_to([this](Call write) {
    write.changes_screen = gpu_.changes_screen(write);
    recorder()->begin(write, 0);
  });
}

void GlideSession::replace_drawing_threads() {
  if (!forwarding_) std::ignore = gpu_.exchange_rasterizer(make_rasterizer(settings().raster)).release();
}

}  // namespace glidetrace
