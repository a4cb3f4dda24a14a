// Glide 2.11's calls on a later library, and the later calls on one of 2.11.
#include <algorithm>

#include "backend/glide/library/glide_library.h"
#include "format/glide/pixel_runs.h"

namespace glidetrace {

bool GlideLibrary::can_translate(Function function) {
  using enum Function;
  if (api_ != Api::kGlide2) return false;
  switch (function) {
    case grSstOpen: return find(grSstWinOpen) != nullptr;
    case grSstPassthruMode: return find(grSstControl) != nullptr;
    case grSstWinOpen:
    case grSstWinClose: return find(grSstOpen) != nullptr;
    case grLfbLock:
    case grLfbUnlock:
    case grLfbWriteRegion: return find(grLfbBegin) != nullptr;
    default: return false;
  }
}

Slot GlideLibrary::translate(Function function, const Slots& slots) {
  using enum Function;
  constexpr uint32_t kActivate = 1, kDeactivate = 2, kAuxBuffers = 1, kNoSmoothing = 0;
  switch (function) {
    case grSstOpen: return call(grSstWinOpen, 0, slots[0], slots[1], slots[2], slots[3], slots[5], kAuxBuffers);
    case grSstPassthruMode: return call(grSstControl, uint32_t(slots[0]) != 0 ? kActivate : kDeactivate);
    case grSstWinOpen: return call(grSstOpen, slots[1], slots[2], slots[3], slots[4], kNoSmoothing, slots[5]);
    case grLfbLock: return lock_through_state(slots);
    case grLfbUnlock:
      if (lfb_depth_ > 0 && --lfb_depth_ == 0) call(grLfbEnd);
      return 1;
    case grLfbWriteRegion: return write_region_through_lock(slots);
    default: return 0;
  }
}

Slot GlideLibrary::lock_through_state(const Slots& slots) {
  const bool reads = static_cast<LockType>(slots[0] & 1) == LockType::kRead;
  const auto buffer = static_cast<BufferName>(slots[1]);
  const auto asked = static_cast<LfbMode>(slots[2]);
  const LfbMode mode = reads || asked == LfbMode::kAny ? own_mode(ColorBits::k565, buffer) : asked;
  const Origin origin = static_cast<Origin>(slots[3]) == Origin::kLowerLeft ? Origin::kLowerLeft : Origin::kUpperLeft;
  call(Function::grLfbOrigin, origin);
  if (!reads) {
    call(Function::grLfbWriteMode, mode);
    call(Function::grLfbBypassMode, uint32_t(slots[4]) == 0);
  }
  if (lfb_depth_++ == 0) call(Function::grLfbBegin);
  auto& info = *from_slot<GrLfbInfo*>(slots[5]);
  info = {info.size,
          from_slot<std::byte*>(call(reads ? Function::grLfbGetReadPtr : Function::grLfbGetWritePtr, buffer)), 0,
          uint32_t(mode), uint32_t(origin)};
  return 1;
}

Slot GlideLibrary::write_region_through_lock(const Slots& slots) {
  const Lock view{static_cast<BufferName>(slots[0]), static_cast<LfbMode>(slots[3])};
  const auto [x, y, width, height] =
      std::array{uint32_t(slots[1]), uint32_t(slots[2]), uint32_t(slots[4]), uint32_t(slots[5])};
  if (view.mode == LfbMode::kRle || std::max({x, y, width, height}) > kMaxScreenSide) return 0;
  Buffer runs;
  for (uint32_t row = 0; row < height; ++row) {
    append_value(runs, PixelRun{uint16_t(x), uint16_t(y + row), uint16_t(width)});
    append(runs, {from_slot<const std::byte*>(slots[7]) + ptrdiff_t{int32_t(slots[6])} * int(row),
                  width * pixel_size(view.mode)});
  }
  write_runs(view, runs);
  return 1;
}

}  // namespace glidetrace
