#include "interceptor/glide/forwarding_device.h"

#include <xxhash.h>

#include <algorithm>

#include "backend/glide/canvas.h"
#include "backend/glide/library/ask_board.h"
#include "backend/glide/lock_answer.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "format/base/float_mode.h"
#include "format/glide/pixel_runs.h"
#include "interceptor/glide/outputs.h"
#include "interceptor/raised.h"

namespace glidetrace {
namespace {

constexpr size_t kSavedStatesKept = 16384;
constexpr uint32_t kMaxSavedStateBytes = 64 * kKibibyte;
// They hand the title surfaces of the system's, or the chip's own FIFO.
constexpr std::array<std::string_view, 2> kHiddenExtensions{"SURFACE", "COMMAND_TRANSPORT"};
constexpr std::array<std::string_view, 3> kHiddenPrefixes{"grSurface", "grDeviceQueryExt", "grCommandTransport"};

// The title makes room by it, for a call that the driver lacks.
bool sizes_our_own_answer(GlideLibrary& library, const Call& call) {
  const auto sizes = [&](Selector selector, Function getter) {
    return call.arguments[0] == uint32_t(selector) && !library.has(getter);
  };
  return function_of(call) == Function::grGet && (sizes(Selector::kStateSize, Function::grGlideGetState) ||
                                                  sizes(Selector::kVertexLayoutSize, Function::grGlideGetVertexLayout));
}

}  // namespace

ForwardingDevice::ForwardingDevice(const Path& driver, GlideGpu& gpu, SoftwareDevice& fallback, BoardListener on_board)
    : library_(gpu.state().api, driver), gpu_(gpu), fallback_(fallback), on_board_(std::move(on_board)) {}

Slot ForwardingDevice::draw(Function function, const Slots& slots) {
  const Raised inside(inside_driver_);
  drew_unseen_ = true;
  return library_.invoke(function, slots);
}

Outcome ForwardingDevice::run(const Call& call, const Slots& slots) {
  const Raised inside(inside_driver_);
  const Function function = function_of(call);
  const Api api = library_.api();
  if (function == Function::lfbWrite) {
    write_runs(call);
    return {};
  }
  if (call.kind() != Kind::kState && call.kind() != Kind::kTexture) {
    const DefaultFloatMode float_mode;
    outdate_mirrors(gpu_.area_changed_by(call));
  }
  if (library_.is_kept_from_it(*call.signature) || sizes_our_own_answer(library_, call))
    return fallback_.run(call, slots);
  if (!library_.has(function)) {
    gpu_.diagnostics().warn("the driver lacks {}; it is recorded, and answered as a Voodoo2 would",
                            call.signature->name);
    const bool asks_for_extension = function == Function::grGetProcAddress;
    return asks_for_extension ? Outcome() : fallback_.run(call, slots);
  }

  Outcome outcome{function == Function::grLfbLock && slots[5] != 0 ? lock(call, slots)
                                                                   : library_.invoke(function, slots)};
  if (call.kind() == Kind::kDraw && function != Function::guMPDrawTriangle) return outcome;
  if (call.signature->answers) {
    outcome.returned = hide_what_cannot_be_recorded(call, outcome.returned);
    collect_output(gpu_.state(), call, slots, outcome.returned, output_);
    outcome.answer = {recorded_word(api, result_type(*call.signature), outcome.returned), output_};
  }
  follow(call, slots, outcome);
  return outcome;
}

// The driver fills a struct of ours, since what it leaves unwritten in the title's could be anything.
Slot ForwardingDevice::lock(const Call& call, const Slots& slots) {
  const Lock asked = lock_named_by(call);
  // Some wrappers cannot be read while they are locked.
  if (can_be_locked(asked.buffer) && gpu_.state().open) read(asked.buffer, kAnywhere);
  std::optional<GrLfbInfo> granted = library_.lock(call.named("type"), asked);
  if (!granted) return 0;
  auto& info = *from_slot<GrLfbInfo*>(slots[5]);
  granted->size = info.size;
  info = *granted;
  return 1;
}

void ForwardingDevice::write_runs(const Call& call) {
  const Lock lock = lock_named_by(call);
  library_.write_runs(lock, call.data[0]);
  PixelBuffer& mirror = mirrors_[static_cast<size_t>(lock.buffer)].pixels;
  const FrameBuffers& buffers = gpu_.state().buffers;
  if (lock.pipeline || is_in_texture(lock.buffer) ||
      !LfbFormat(lock.mode, buffers.format().bits, gpu_.state().state.lfb_control()).is_native() ||
      mirror.size() != buffers.size() || mirror.format().bits != buffers.format().bits || buffers.color_count() == 1) {
    return outdate_mirrors(gpu_.area_changed_by(call));
  }
  // To read even one pixel back may cost a wrapper a whole screen.
  const size_t size = pixel_size(lock.mode);
  for_each_run(call.data[0], size, [&](PixelRun run, Bytes pixels) {
    const int y = lock.origin == Origin::kLowerLeft ? mirror.size().height - 1 - run.y : run.y;
    std::memcpy(&mirror.bytes(y)[run.x * size], pixels.data(), pixels.size());
  });
}

void ForwardingDevice::outdate_mirrors(const Rect& area) {
  for (Mirror& mirror : mirrors_) mirror.outdated = mirror.outdated | area;
}

Slot ForwardingDevice::hide_what_cannot_be_recorded(const Call& call, Slot returned) {
  Diagnostics& diagnostics = gpu_.diagnostics();
  if (returned == 0) return 0;
  if (function_of(call) == Function::grGetProcAddress) {
    const std::string_view name = as_text(call.data[0]);
    if (const Signature* signature = family(library_.api()).find(name))
      return to_slot(entry_point(function_of(*signature)));
    if (std::ranges::none_of(kHiddenPrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); })) {
      if (!name.starts_with("tx"))
        diagnostics.warn("{} is the driver's own: calls to it are passed through, and not recorded", name);
      return returned;
    }
    diagnostics.note_probe(fmt::format("{} (the driver has it, but it cannot be recorded)", name));
    return 0;
  }
  if (function_of(call) == Function::grGetString && call.arguments[0] == uint32_t(StringName::kExtension)) {
    std::string kept = " ";  // Titles look for a name with a space on either side.
    std::string hidden;
    for (const std::string_view name : split(from_slot<const char*>(returned), " "))
      (std::ranges::count(kHiddenExtensions, name) == 0 ? kept : hidden) += fmt::format("{} ", name);
    if (hidden.empty()) return returned;
    diagnostics.warn("these extensions of the driver are hidden from the title, since they cannot be recorded: {}",
                     trimmed(hidden));
    return to_slot(fallback_.lasting_text(kept));
  }
  return returned;
}

void ForwardingDevice::follow(const Call& call, const Slots& slots, Outcome& outcome) {
  const Function function = function_of(call);
  if (call.role() == Role::kOpens && outcome.answer.result != 0) {
    Board board = ask_board(library_);
    if (gpu_.state().board.has(Extension::kGlide211)) board.add({Extension::kGlide211});
    if (board != gpu_.state().board) gpu_.change_board(board);
    on_board_(board, ask_identity(library_));
    drew_unseen_ = true;
  }
  const DefaultFloatMode float_mode;
  if (function == Function::grGlideGetState || function == Function::grGlideGetVertexLayout) {
    remember_saved_state(call, slots);
    outcome.answer.output = output_;
    return;
  }
  if (call.signature->answers) {
    Call answered = call;
    answered.answer = outcome.answer;
    gpu_.execute(answered);
  } else {
    gpu_.execute(call);
  }

  library_.note_call(function, gpu_.state());
  if (function == Function::grLfbLock && outcome.answer.result != 0 && slots[5] != 0) {
    const LockType type = lock_type_of(call);
    if (const std::optional<Lock>& lock = gpu_.state().locks[static_cast<size_t>(type)])
      library_.note_lock(type, *lock, *from_slot<const GrLfbInfo*>(slots[5]));
  }
}

uint64_t ForwardingDevice::saved_state_key(bool layout, Slot pointer) {
  uint32_t size = kGrStateSize;
  if (library_.api() == Api::kGlide3) {
    size = 0;
    library_.call(Function::grGet, layout ? Selector::kVertexLayoutSize : Selector::kStateSize, sizeof size, &size);
  }
  return XXH3_64bits_withSeed(from_slot<const std::byte*>(pointer), std::min(size, kMaxSavedStateBytes),
                              layout ? 1 : 0);
}

void ForwardingDevice::remember_saved_state(const Call& call, const Slots& slots) {
  const Bytes ours = gpu_.execute(call).output;
  output_.assign(ours.begin(), ours.end());
  if (slots[0] == 0) return;
  const uint64_t key = saved_state_key(function_of(call) == Function::grGlideGetVertexLayout, slots[0]);
  if (saved_states_.insert_or_assign(key, output_).second) saved_order_.push_back(key);
  if (saved_order_.size() > kSavedStatesKept) {
    saved_states_.erase(saved_order_.front());
    saved_order_.pop_front();
  }
}

void ForwardingDevice::translate_saved_state(Call& call, const Slots& slots) {
  const bool layout = function_of(call) == Function::grGlideSetVertexLayout;
  if ((!layout && function_of(call) != Function::grGlideSetState) || slots[0] == 0) return;
  if (!library_.has(layout ? Function::grGlideGetVertexLayout : Function::grGlideGetState)) return;
  const Raised inside(inside_driver_);
  const auto saved = saved_states_.find(saved_state_key(layout, slots[0]));
  call.data[0] = saved != saved_states_.end() ? saved->second : Bytes();
}

const PixelBuffer& ForwardingDevice::read(BufferName name, const Rect& /*area*/) {
  const Raised inside(inside_driver_);
  const FrameBuffers& buffers = gpu_.state().buffers;
  if (std::exchange(drew_unseen_, false)) outdate_mirrors(kAnywhere);
  name = buffer_in_effect(gpu_.state(), name);
  Mirror& mirror = mirrors_[static_cast<size_t>(name)];
  const Size size = buffer_size(gpu_.state(), name);
  const BufferFormat format{buffers.format().bits};
  if (mirror.pixels.size() != size || mirror.pixels.format() != format) mirror = {PixelBuffer(size, format), kAnywhere};
  // The same name may be another texture by now.
  const Rect area = (is_in_texture(name) ? kAnywhere : mirror.outdated) & mirror.pixels.bounds();
  const bool is_fresh = area.empty() || library_.read_buffer(name, area, mirror.pixels);
  // A closed window can be read only under a lock of the title's, which may be yet to come.
  if (!is_fresh && !gpu_.state().open) return mirror.pixels;
  if (!is_fresh && !is_aux(name)) {
    gpu_.diagnostics().warn("the driver's frame buffer cannot be read, so LFB pointers do not show what it has drawn");
  }
  mirror.outdated = {};
  return mirror.pixels;
}

}  // namespace glidetrace
