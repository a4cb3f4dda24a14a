// Locks, reads and writes of the linear frame buffer.
#include "backend/glide/calls/context.h"
#include "backend/glide/calls/downloads.h"
#include "backend/glide/calls/lfb_writer.h"
#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/calls/rle.h"
#include "backend/glide/lock_answer.h"
#include "backend/glide/memory_map.h"
#include "format/glide/extents.h"
#include "format/glide/pixel_runs.h"
#include "format/limits.h"

namespace glidetrace {
namespace {

// Settles what ANY stands for, and refuses a mode that does not suit the buffer.
std::optional<Lock> resolved(const Machine& machine, Lock lock, LockType type) {
  if (!can_be_locked(lock.buffer)) return std::nullopt;
  const bool aux = is_aux(lock.buffer);
  const LfbMode own = own_mode(machine.buffers.format().bits, lock.buffer);
  if (type == LockType::kRead || lock.mode == LfbMode::kAny) lock.mode = own;
  if (lock.origin == Origin::kAny) lock.origin = Origin::kUpperLeft;
  lock.pipeline &= type == LockType::kWrite && !aux;
  const bool suits = aux ? lock.mode == LfbMode::kAux || lock.mode == own : is_color_mode(uint32_t(lock.mode));
  return suits ? std::optional(lock) : std::nullopt;
}

std::optional<LockType> lock_type(Arguments& in) {
  const std::optional<uint32_t> type = in.take<uint32_t>();
  return type ? std::optional(static_cast<LockType>(*type & ~kLockNoIdle)) : std::nullopt;
}

bool lock(const Context& context, Call call) {
  Arguments in(context, call);
  const std::optional<LockType> type = lock_type(in);
  uint32_t& mode = call.arguments[call.signature->argument("mode").value()];
  // A driver's own answer says what it granted, which for some wrappers is not what was asked for.
  if (call.answer && call.answer->output.size() == sizeof(LockAnswer)) {
    const auto answer = load<LockAnswer>(call.answer->output.data());
    const Lock granted =
        believable_lock(lock_named_by(call), answer.mode, answer.origin, context.machine.buffers.format().bits);
    mode = uint32_t(granted.mode);
    call.arguments[call.signature->argument("origin").value()] = uint32_t(granted.origin);
  }
  if (type == LockType::kRead) mode = uint32_t(LfbMode::kAny);
  Lock wanted;
  if (!in.read(wanted.buffer, wanted.mode, wanted.origin, wanted.pipeline) || !type) return false;
  std::optional<Lock>& held = context.machine.locks[static_cast<size_t>(*type)];
  const std::optional<Lock> granted = resolved(context.machine, wanted, *type);
  if (!granted || (held && !call.answer)) return false;
  held = granted;
  append_value(context.output,
               LockAnswer{lfb_stride(context.machine, *type, *held), uint32_t(held->mode), uint32_t(held->origin)});
  return true;
}

bool unlock(const Context& context, const Call& call) {
  Arguments in(context, call);
  const std::optional<LockType> type = lock_type(in);
  if (!type) return false;
  std::optional<Lock>& held = context.machine.locks[static_cast<size_t>(*type)];
  // Some wrappers take no notice of the buffer, and some give no result.
  const bool driver_agreed = call.answer && call.answer->result != 0;
  if (!held || (held->buffer != in.take<BufferName>() && !driver_agreed)) return false;
  held.reset();
  return true;
}

bool read_region(const Context& context, const Call& call) {
  const std::optional<BufferName> name = Arguments(context, call).take<BufferName>();
  const Extent extent = extent_of(context.machine.api, call, Type::kRegionOut, size_facts(context.machine, call));
  if (!name || !can_be_locked(*name) || extent.size() > kMaxDataBytes) return false;
  if (call.answer) return true;  // Nobody is waiting for the pixels.
  const uint32_t x = call.named("x");
  const uint32_t y = call.named("y");
  const PixelBuffer& buffer = context.renderer.read(*name, region_named_by(call));
  context.output.resize(static_cast<size_t>(extent.size()));
  if (x >= uint32_t(buffer.size().width) || extent.row_bytes == 0) return true;
  for (size_t row = 0; row < extent.rows && uint64_t{y} + row < uint64_t(buffer.size().height); ++row) {
    const Bytes pixels = buffer.bytes(static_cast<int>(y + row)).subspan(x * buffer.format().pixel_size());
    std::memcpy(&context.output[row * extent.row_bytes], pixels.data(), std::min(pixels.size(), extent.row_bytes));
  }
  return true;
}

bool write_region(const Context& context, const Call& call) {
  Lock view{.pipeline = call.signature->argument("pipeline") && call.named("pipeline") != 0};
  uint32_t x = 0;
  uint32_t y = 0;
  if (!Arguments(context, call).read(view.buffer, x, y, view.mode)) return false;
  const Extent extent = extent_of(context.machine.api, call, Type::kRegionPixels);
  if (extent.size() > kMaxDataBytes) return false;
  Buffer expanded;
  Bytes pixels = call.data[0];
  if (view.mode == LfbMode::kRle) {
    if (!has_size(context, call, pixels, rle_image_size(call, pixels).value_or(pixels.size() + 1))) return false;
    pixels = expanded = decode_rle16(pixels, static_cast<size_t>(extent.size() / 2));
    view.mode = LfbMode::k565;
  }
  const std::optional<Lock> usable = resolved(context.machine, view, LockType::kWrite);
  if (!usable || !has_size(context, call, pixels, extent.size())) return false;
  if (is_in_texture(usable->buffer)) list_canvases(context.machine);
  if (!context.renderer.draws() || x >= kMaxScreenSide || y >= kMaxScreenSide) return true;
  LfbWriter writer(context, *usable);
  for (size_t row = 0; row < extent.rows; ++row) {
    writer.write(static_cast<int>(x), static_cast<int>(y + row),
                 pixels.subspan(row * extent.row_bytes, extent.row_bytes));
  }
  return true;
}

void write_runs(const Context& context, const Call& call) {
  Lock view;
  if (!Arguments(context, call).read(view.buffer, view.mode, view.origin, view.pipeline)) return;
  const std::optional<Lock> usable = resolved(context.machine, view, LockType::kWrite);
  if (usable && is_in_texture(usable->buffer)) list_canvases(context.machine);
  if (!usable || !context.renderer.draws()) return;
  LfbWriter writer(context, *usable);
  for_each_run(call.data[0], pixel_size(usable->mode),
               [&](PixelRun run, Bytes pixels) { writer.write(run.x, run.y, pixels); });
}

// Returns whether it gives a pointer.
bool run_glide211_call(const Context& context, const Call& call) {
  LfbAccess& access = context.machine.lfb_access;
  std::optional<BufferName> buffer;
  if (call.signature->argument_count == 0) {
    access.begun = function_of(call) == Function::grLfbBegin;
  } else if (buffer = Arguments(context, call).take<BufferName>(); buffer) {
    // The depth buffer and the alpha buffer are names of the auxiliary one.
    const LockType type = function_of(call) == Function::grLfbGetReadPtr ? LockType::kRead : LockType::kWrite;
    access.buffers[static_cast<size_t>(type)] = std::min(*buffer, BufferName::kAux);
  }
  follow_lfb_state(context.machine);
  return buffer.has_value();
}

}  // namespace

uint32_t run_lfb_call(const Context& context, const Call& call) {
  // The buffers outlive their window, and the driver never asks whether it is open.
  if (context.machine.buffers.size() == Size() && !context.require_window(call)) return 0;
  if (call.refused() && function_of(call) != Function::grLfbUnlock) return 0;
  switch (function_of(call)) {
    case Function::grLfbLock: return lock(context, call) ? 1 : 0;
    case Function::grLfbUnlock: return unlock(context, call) ? 1 : 0;
    case Function::grLfbReadRegion: return read_region(context, call) ? 1 : 0;
    case Function::grLfbWriteRegion: return write_region(context, call) ? 1 : 0;
    case Function::lfbWrite: write_runs(context, call); return 0;
    default: return run_glide211_call(context, call) ? 1 : 0;
  }
}

}  // namespace glidetrace
