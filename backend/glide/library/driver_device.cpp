#include "backend/glide/library/driver_device.h"

#include "backend/glide/canvas.h"
#include "backend/glide/library/ask_board.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/recreate.h"
#include "backend/glide/state/saved_state.h"
#include "format/base/error.h"
#include "format/base/float_mode.h"

namespace glidetrace {
namespace {

bool is_for_driver(const Call& call) {
  switch (call.kind()) {
    case Kind::kQuery: return function_of(call) == Function::grSstQueryHardware;  // Wrappers start up in it.
    case Kind::kUtility:
    case Kind::kIgnored: return false;
    case Kind::kLfb: return !call.refused() || function_of(call) == Function::grLfbUnlock;
    default: return function_of(call) != Function::carryOver && (call.role() != Role::kOpens || !call.refused());
  }
}

bool is_black(const PixelBuffer& buffer, const Rect& area) {
  const uint32_t color_bits = buffer.format().pixel_format().pack({255, 255, 255, 0});
  for (int y = area.top; y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      if ((buffer.at(x, y) & color_bits) != 0) return false;
    }
  }
  return true;
}

}  // namespace

DriverDevice::DriverDevice(Api api, const Board& board, const LibraryOptions& options)
    : library_(api, options.library), options_(options), shadow_(api, board, kNoDrawing) {
  shadow_.diagnostics().keep_out_of_log();
}

void DriverDevice::execute(const Call& call) {
  if (!is_for_driver(call)) return;
  const Function function = function_of(call);
  if (function == Function::grGlideSetState || function == Function::grGlideSetVertexLayout) return restore_saved(call);
  const Machine& machine = shadow_.state();
  // Nothing that is done to the buffers of a closed window is ever shown, and a wrapper may have freed them.
  if (call.kind() == Kind::kLfb && !machine.open) return;
  if (shadow_.changes_screen(call) || call.role() == Role::kOpens) swapped_ = {};
  const bool accepted = follow(call);
  if (function == Function::grLfbLock) {
    if (accepted) lock(call);
  } else if (function == Function::lfbWrite) {
    library_.write_runs(lock_named_by(call), call.data[0]);
  } else if (call.role() != Role::kOpens || accepted) {
    send(call, accepted);
  }
  library_.note_call(function, machine);
}

// The floating-point mode is the driver's to choose, so ours lasts only for our own arithmetic.
bool DriverDevice::follow(const Call& call) {
  const DefaultFloatMode float_mode;
  return shadow_.execute(call).result != 0;
}

// The bytes in a trace are ours, and mean nothing to another driver.
void DriverDevice::restore_saved(const Call& call) {
  const CallSink sink = [this](const Call& each) { send(each, true); };
  if (function_of(call) == Function::grGlideSetVertexLayout) {
    if (const auto layout = load_layout(call.data[0])) recreate_layout(*layout, sink);
  } else if (const auto state = load_state(library_.api(), call.data[0])) {
    recreate_state(shadow_.state(), *state, sink);
  }
  follow(call);
}

// Asks for what the title was granted, since that is what its writes are in.
void DriverDevice::lock(const Call& call) {
  const LockType type = lock_type_of(call);
  const std::optional<Lock>& granted = shadow_.state().locks[static_cast<size_t>(type)];
  if (!granted) return;
  Lock asked = *granted;
  if (type == LockType::kRead) asked.mode = LfbMode::kAny;
  if (const std::optional<GrLfbInfo> info = library_.lock(call.named("type"), asked)) {
    library_.note_lock(type, *granted, *info);
  } else {
    diagnostics_.warn("the driver refuses an LFB lock that the title was given");
  }
}

void DriverDevice::send(const Call& call, bool accepted) {
  if (library_.is_kept_from_it(*call.signature)) return;
  if (call.role() == Role::kOpens && !library_.has(function_of(call)))
    throw Error("lacks {}, and so cannot open the window", call.signature->name);
  if (!library_.has(function_of(call))) {
    diagnostics_.warn("the driver lacks {}, so it is left out", call.signature->name);
    return;
  }
  std::optional<Slots> slots = builder_.build(shadow_.state(), call, accepted);
  if (!slots) return;
  adapt_scalars(call, *slots);
  note_result(call, library_.invoke(function_of(call), *slots));
}

void DriverDevice::adapt_scalars(const Call& call, Slots& slots) const {
  if (call.kind() == Kind::kSwap && !options_.paced) slots[0] = 0;
  if (call.role() == Role::kOpens && call.signature->argument("window"))
    slots[0] = options_.window(shadow_.state().buffers.size());
  for (size_t i = 0; i < call.signature->parameters.size(); ++i) {
    const Parameter& parameter = call.signature->parameters[i];
    if (type_of(parameter) == Type::kHandle && parameter.name == "context") slots[i] = context_;
    if (type_of(parameter) != Type::kMipmapId) continue;
    const auto id = mipmap_ids_.find(static_cast<uint32_t>(slots[i]));
    slots[i] = id != mipmap_ids_.end() ? id->second : kNoMipmap;
  }
}

void DriverDevice::note_result(const Call& call, Slot result) {
  switch (function_of(call)) {
    case Function::grSstOpen:
    case Function::grSstWinOpen:
    case Function::grSstWinOpenExt:
      if (recorded_word(library_.api(), result_type(*call.signature), result) == 0)
        throw Error("refused to open the window");
      context_ = result;
      break;
    case Function::guTexAllocateMemory:
      if (call.answer && call.answer->result != kNoMipmap)
        mipmap_ids_[call.answer->result] = static_cast<uint32_t>(result);
      break;
    default: break;
  }
}

std::string DriverDevice::board() {
  if (!shadow_.state().open) return "";
  const Board said = ask_board(library_, Asking::kQuietly);
  const Board& recorded = shadow_.state().board;
  // What a pool leaves for textures depends on the window.
  const bool is_alike = said.chip == recorded.chip && said.tmu_count == recorded.tmu_count &&
                        (said.has_one_pool() || said.tmu_bytes == recorded.tmu_bytes);
  return (is_alike ? recorded : said).phrase();
}

void DriverDevice::keep_if_lost_by(const Call& call, SurfaceName surface) {
  if (call.kind() == Kind::kSwap && surface == SurfaceName::kFront) {
    if (!front_has_shown_) refresh(BufferName::kFront);
    if (!front_has_shown_ && refresh(BufferName::kBack)) swapped_ = buffers_[static_cast<size_t>(BufferName::kBack)];
  }
  if (call.role() != Role::kCloses && call.role() != Role::kStops) return;
  const BufferName name = shadow_.state().buffer_of(surface);
  refresh(name);
  if (name < BufferName::kAux) refresh(name == BufferName::kFront ? BufferName::kBack : BufferName::kFront);
}

bool DriverDevice::refresh(BufferName name, const Rect& area) {
  const auto index = static_cast<size_t>(name);
  const Machine& machine = shadow_.state();
  if (!machine.open) return !unreadable_[index];
  const Size size = buffer_size(machine, name);
  const BufferFormat format{machine.buffers.format().bits};
  if (buffers_[index].size() != size || buffers_[index].format() != format) buffers_[index] = PixelBuffer(size, format);
  const Rect within = area & buffers_[index].bounds();
  unreadable_[index] = !within.empty() && !library_.read_buffer(name, within, buffers_[index]);
  if (name == BufferName::kFront && !front_has_shown_ && !unreadable_[index]) stand_in_for_black_front(within);
  return !unreadable_[index];
}

// A wrapper on OpenGL may read its front buffer as black, whatever it shows.
void DriverDevice::stand_in_for_black_front(const Rect& area) {
  PixelBuffer& front = buffers_[static_cast<size_t>(BufferName::kFront)];
  front_has_shown_ = !is_black(front, area);
  if (front_has_shown_ || swapped_.size() != front.size() || swapped_.format() != front.format() ||
      is_black(swapped_, area))
    return;
  diagnostics_.warn("the driver's front buffer reads as black, so its back buffer is read before each swap instead");
  front = swapped_;
}

Surface DriverDevice::read(SurfaceName surface, const Rect& area) {
  const BufferName name = shadow_.state().buffer_of(surface);
  if (!refresh(name, area)) throw Error("refused to let its {} buffer be read", is_aux(name) ? "auxiliary" : "colour");
  return buffers_[static_cast<size_t>(name)].as_surface(surface);
}

}  // namespace glidetrace
