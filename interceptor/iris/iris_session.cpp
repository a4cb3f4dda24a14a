#include "interceptor/iris/iris_session.h"

#include "backend/iris/geometry/mapping.h"
#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/base/log.h"

namespace glidetrace::iris {
namespace {

// It is a library to run programs with too, so it writes no trace unless it is told to.
bool asks_for_trace(const Settings& settings) {
  return settings.file_is_chosen || settings.trigger_frames > 0 || settings.frames.first > 0 ||
         (settings.frames.last != kEndless && settings.frames.last + 1 != settings.frame_limit);
}

bool can_be_stored(Where where) { return where == Where::kListed || where == Where::kHostListed; }

// A caller that has declared it long reads the whole register.
Slot sign_extended(uint32_t result) { return static_cast<Slot>(intptr_t{static_cast<int32_t>(result)}); }

// The function gets the count and then the arguments. It ignores those that it does not expect.
template <size_t... kArgument>
void call_back(const Slots& slots, std::index_sequence<kArgument...> /*arguments*/) {
  from_slot<void (*)(intptr_t, ...)>(slots[0])(static_cast<int32_t>(slots[1]), slots[2 + kArgument]...);
}

}  // namespace

IrisSession::IrisSession() : desk_settings_(settings()) {
  const Board board = Board::parse(board_setting_for(Api::kIris, settings().board));
  if (settings().driver) {
    gpu_.emplace(board, kNoDrawing);
    load_driver();
  }
  if (!forwarder_) gpu_.emplace(board, settings().raster);
  desk_settings_.window &= !forwarder_;
  desk_.emplace(static_cast<Desk::Owner&>(*this), *gpu_, desk_settings_);
  capture_.emplace(*gpu_);
  objects_.emplace(gpu_->diagnostics());
  viewing_.emplace(*gpu_);
  if (asks_for_trace(settings())) start_recording(Api::kIris, board.encode(), forwarder_.has_value());
}

void IrisSession::load_driver() {
  try {
    forwarder_.emplace(*settings().driver, *gpu_);
  } catch (const Error& error) {
    log::warn("{}; the software IRIS draws instead", error.what());
  }
}

void IrisSession::give_up_driver_call() {
  if (forwarder_) forwarder_->give_up_call();
}

Slot IrisSession::pass_through(Request request, const Slots& slots) {
  return forwarder_ ? forwarder_->pass_through(request.function, slots) : 0;
}

inline Playback& IrisSession::playback() {
  const size_t thread = caller().thread();
  if (thread > playbacks_.size()) playbacks_.resize(thread);
  return playbacks_[thread - 1];
}

template <class CarryOut>
inline Answer IrisSession::record(Call& call, CarryOut carry_out) {
  call.changes_screen = !call.is_stored && (gpu_->changes_screen(call) || function_of(call) == Function::passRetraces);
  const Rect written = desk_->partial_clear(call);
  begin_call(call, written,
             call.signature->answers ? std::max(capture_->output_size_bound(call), Desk::output_size_bound(call)) : 0);
  const Answer answer = carry_out();
  end_call(call, written, answer, {});
  if (!call.is_stored) desk_->after(call);
  return answer;
}

inline void IrisSession::perform(Call& call) {
  record(call, [&] { return gpu_->execute(call); });
}

// For one that the title has not made.
void IrisSession::perform_own(const Call& call) {
  Call own = call;
  perform(own);
}

void IrisSession::pass_retraces(int count) { perform_own(make_call(Function::passRetraces, {count})); }

Answer IrisSession::execute(const Call& call, const Errand& errand) {
  const Function function = function_of(call);
  if (facts_of(function).where != Where::kHost) return gpu_->execute(call);
  if (Desk::serves(function)) return desk_->execute(call, errand.menu_arguments);
  if (function == Function::mapw || function == Function::mapw2) return viewing_->map_to_world(call, *objects_);
  return {.result = static_cast<uint32_t>(objects_->execute(call))};
}

// The capture has said what is wrong, and what follows from that needs no second warning.
Answer IrisSession::execute_flawed(const Call& call, const Errand& errand) {
  Diagnostics aside;
  aside.keep_out_of_log();
  std::swap(aside, gpu_->diagnostics());
  const Answer answer = execute(call, errand);
  std::swap(aside, gpu_->diagnostics());
  return answer;
}

Answer IrisSession::answer_title(Call& call, const Slots& slots, Capture capture, const Errand& errand) {
  const std::optional<Answer> drivers =
      forwarder_ && capture == Capture::kWhole ? forwarder_->run(call, slots) : std::nullopt;
  if (call.is_stored) {
    objects_->compile(call, slots);
    return {};
  }
  if (drivers) {
    // Ours follow along, with the driver's numbers for windows.
    if (call.signature->answers) call.answer = drivers;
    if (!Desk::serves(function_of(call))) execute(call, errand);
    return *drivers;
  }
  const Answer answer = capture == Capture::kWhole ? execute(call, errand) : execute_flawed(call, errand);
  if (call.signature->answers) capture_->deliver(call, slots, answer.output);
  return answer;
}

inline Slot IrisSession::take_call(const Signature& signature, const Slots& slots, Errand& errand) {
  const Function function = function_of(signature);
  const Where where = facts_of(function).where;
  Call& call = call_;
  call.is_stored = objects_->is_open() && can_be_stored(where);
  call.depth = static_cast<uint8_t>(errand.floor);
  call.caller = &caller();
  call.answer.reset();
  const Capture capture = capture_->capture(signature, slots, call);
  if (capture == Capture::kUseless) return 0;
  if (where == Where::kListed && capture == Capture::kWhole && !call.is_stored && !forwarder_) [[likely]] {
    perform(call);
    if (signature.kind == Kind::kSwap) after_title_call(signature);
    return 0;
  }
  if (function == Function::callfunc && !capture_->accepts_callback(call)) return 0;

  const CallSink own = [this](const Call& each) { perform_own(each); };
  if (forwarder_ && !call.is_stored) forwarder_->prepare(call, own);
  if (!forwarder_ && function == Function::pick) {
    const auto [x, y] = desk_->cursor_position();
    perform_own(make_call(Function::placeCursor, {x, y}));
  }
  const Answer answer = record(call, [&] { return answer_title(call, slots, capture, errand); });
  capture_->follow(call);
  if (forwarder_ && !call.is_stored) forwarder_->follow_up(call, own);
  if (where == Where::kHostListed && !call.is_stored) {
    steer(call, slots, errand);
    play(errand);
  }
  after_title_call(signature);
  return sign_extended(answer.result);
}

// For the calls that say what is played next.
void IrisSession::steer(const Call& call, std::span<const Slot> slots, Errand& errand) {
  if (function_of(call) == Function::callobj) {
    playback().enter(objects_->find(whole(call, 0)), gpu_->diagnostics());
  } else if (function_of(call) == Function::callfunc) {
    std::ranges::copy(slots, errand.callback.begin());
    playback().pause(errand.frame, errand.floor);
    callback_is_due_ = true;
  } else if (playback().depth() == errand.floor) {
    gpu_->diagnostics().warn("{}: it has no effect outside an object", call.signature->name);
  } else if (is_pruned(gpu_->state(), call)) {
    playback().leave();
  }
}

void IrisSession::play(Errand& errand) {
  Playback& own = playback();
  while (!callback_is_due_) {
    const Object::Step* step = own.next(errand.floor);
    if (step == nullptr) return;
    call_ = *step->call;
    call_.depth = static_cast<uint8_t>(own.depth());
    if (forwarder_) forwarder_->play(call_);
    perform(call_);
    if (facts_of(function_of(call_)).where == Where::kHostListed) steer(call_, step->slots, errand);
  }
}

inline Slot IrisSession::run(Request request, const Slots& slots) {
  const DefaultFloatMode float_mode;
  Errand& errand = *request.errand;
  follow_fork();
  Playback& own = playback();
  if (errand.is_resumed) [[unlikely]] {
    own.resume(errand.frame);
    play(errand);
    return 0;
  }
  own.note_call_at(errand.frame);
  errand.floor = own.depth();
  return take_call(signature_of(request.function), slots, errand);
}

Slot IrisSession::intercept(Function function, const Slots& slots, CallFrame from,
                            std::span<const Slot> menu_arguments) {
  if (Desk::waits_for_user(function) && !forwarder_) desk_->wait_for_user(function, static_cast<int32_t>(slots[0]));
  Errand errand;
  errand.frame = from.address;
  errand.menu_arguments = menu_arguments;
  for (;; errand.is_resumed = true) {
    const Served served = serve<IrisSession>(Request{function, &errand}, slots, from);
    if (!served.calls_back)
      return function == Function::dopup && forwarder_ ? call_menu_functions(served.returned) : served.returned;
    call_back(errand.callback, std::make_index_sequence<kMaxCallbackArguments>());
  }
}

// Those that a driver's menu has come to.
[[gnu::noinline]] Slot IrisSession::call_menu_functions(Slot choice) {
  std::vector<Slot> functions;
  run_between_calls([&] { functions = forwarder_->take_menu_functions(); });
  for (const Slot each : functions)
    choice = sign_extended(uint32_t(from_slot<int (*)(intptr_t)>(each)(static_cast<intptr_t>(choice))));
  return choice;
}

}  // namespace glidetrace::iris
